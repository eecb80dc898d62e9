// SPDX-License-Identifier: GPL-2.0
/* Putting our state into words, which state.c reads. */
#include "state.h"

#define HEADING	"# Written by \"huffctl use\", and removed by \"huffctl use previous\".\n" \
		"version = %d\n"
/* Without it, a file was cut short. */
#define ENDING	"\n[end]\n"

/**
 * wish_text() - write a wish down
 * @wish: the wish
 *
 * Return: the text of its file.
 */
const char *wish_text(const struct wish *wish)
{
	return formatted(HEADING "use = %s\nsize = %llu\npool = %d\nlevel = %d\nsecondary = %d\n"
			 "timer = %d\nkeep-zram = %d\ngrowth = %s\ndisks = %d\n", STATE_VERSION,
			 target_names[wish->target], wish->size, wish->pool, wish->level,
			 wish->secondary, wish->timer, wish->keep_zram,
			 growth_names[wish->growth], wish->disks);
}

static void append_device(char **text, const struct zram_device *device)
{
	xappend(text, "\n[%s]\nalgorithm = %s\nlevel = %d\nsize = %llu\nlimit = %llu\n",
		device->name, device->primary.name, device->primary.level,
		device->sizes[ZRAM_DISKSIZE], device->memory_limit);
	xappend(text, "priority = %d\ndiscard = %d\nidentity = ", device->priority,
		device->traits.discard);
	for (size_t i = 0; i < sizeof(device->traits.identity); i++)
		xappend(text, "%02x", device->traits.identity[i]);
	xappend(text, "\n");
	for_each_secondary(priority, device)
		xappend(text, "%u = %s\n", priority, device->secondary[priority].name);
}

/**
 * baseline_text() - write a baseline down
 * @baseline: the baseline
 * @lasts: beyond this boot. A later kernel may lack zswap's allocator.
 *
 * Return: the text of its file. It has no backing device, whose name may become another's.
 */
const char *baseline_text(const struct baseline *baseline, bool lasts)
{
	const struct zswap_state *zswap = &baseline->zswap;
	char *text = xasprintf(HEADING "level = %d\nreserve = %llu\nhad-driver = %d\n",
			       STATE_VERSION, baseline->level, baseline->reserve,
			       baseline->had_driver);

	for (int id = 0; id < NR_SYSCTLS; id++)
		xappend(&text, "%s = %d\n", sysctl_names[id], baseline->sysctls[id]);
	for (int id = 0; id < UNIT_DEFAULTS; id++)
		xappend(&text, "%s = %d\n", unit_names[id], baseline->enabled[id]);
	xappend(&text, "\n[zswap]\nenabled = %d\ncompressor = %s\nallocator = %s\n", zswap->enabled,
		zswap->compressor, lasts ? "" : zswap->allocator);
	xappend(&text, "pool = %u\n", zswap->max_percent);
	if (zswap->has_shrinker)
		xappend(&text, "shrinker = %d\n", zswap->shrinks);
	for_each_device(device, &baseline->layout) {
		append_device(&text, device);
		xappend(&text, "by-hand = %d\n", device->is_by_hand);
	}
	xappend(&text, ENDING);
	return arena_adopt(text);
}

/**
 * traffic_text() - write counts down
 * @traffic: the counts
 *
 * Return: the text of their file.
 */
const char *traffic_text(const struct traffic *traffic)
{
	return formatted("%llu %llu %llu %llu %llu\n", traffic->stored, traffic->loaded,
			 traffic->written_back, traffic->swapped_in, traffic->from_zram);
}

/**
 * journal_text() - write a journal down
 * @journal: the journal
 *
 * Return: the text of its file, to which a line "temporary = DEVICE" may be added.
 */
const char *journal_text(const struct journal *journal)
{
	char *text = xasprintf("version = %d\n", STATE_VERSION);

	for_each_device(device, &journal->devices) {
		append_device(&text, device);
		xappend(&text, "reserve = %d\nbacking = %s\nbacking-id = %llu\n",
			device->role == ROLE_RESERVE, device->backing, device->backing_id);
		for (size_t i = 0; i < NR_WRITEBACK_SETTINGS; i++)
			xappend(&text, "%s = %s\n", writeback_settings[i],
				device->writeback[i] ?: "");
	}
	xappend(&text, ENDING);
	for_each_area(disk, &journal->disks)
		xappend(&text, "disk = %d %d %s\n", disk->priority, disk->traits.discard,
			disk->path);
	for_each_path(name, journal->temporary)
		xappend(&text, "temporary = %s\n", name);
	return arena_adopt(text);
}
