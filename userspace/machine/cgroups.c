// SPDX-License-Identifier: GPL-2.0
/* The cgroups that have a limit on memory or on swap. */
#include <fts.h>

#include "machine.h"

#define CGROUPS		"/sys/fs/cgroup"

static u64 statistic(const char *text, const char *label)
{
	u64 bytes = count_after(text, label);

	return bytes == COUNT_UNKNOWN ? 0 : bytes;
}

static void read_cgroup(struct cgroups *cgroups, const char *folder)
{
	struct cgroup group = {
		.memory_max = number_of("%s/memory.max", folder),
		.swap_max = number_of("%s/memory.swap.max", folder),
	};
	u64 cache, unclean;
	const char *text;

	if (group.memory_max == COUNT_UNKNOWN && group.swap_max == COUNT_UNKNOWN)
		return;
	text = text_of("%s/memory.stat", folder);
	cache = statistic(text, "active_file ") + statistic(text, "inactive_file ");
	unclean = statistic(text, "file_dirty ") + statistic(text, "file_writeback ");
	group.path = formatted("%s", folder);
	group.limits_zswap = number_of("%s/memory.zswap.max", folder) != COUNT_UNKNOWN;
	group.used = number_of("%s/memory.current", folder);
	group.used -= min(group.used, cache - min(cache, unclean));
	group.swapped = number_of("%s/memory.swap.current", folder);
	group.resident = statistic(text, "anon ") + statistic(text, "shmem ");
	*arena_push(cgroups->of, cgroups->count) = group;
}

/**
 * cgroups_read() - read the cgroups that have a limit
 *
 * Return: those, each before its descendants.
 */
struct cgroups cgroups_read(void)
{
	struct cgroups cgroups = { .are_v1 = exists(CGROUPS "/memory/memory.limit_in_bytes") };
	FTS *walk = fts_open((char *[]){ (char *)rooted(CGROUPS), NULL },
			     FTS_PHYSICAL | FTS_NOCHDIR | FTS_NOSTAT, NULL);
	const FTSENT *entry;

	if (!walk)
		die(EXIT_ERROR, "out of memory");
	while (!cgroups.are_v1 && (entry = fts_read(walk)))
		if (entry->fts_info == FTS_D)
			read_cgroup(&cgroups, entry->fts_path + strlen(rooted("")));
	fts_close(walk);
	return cgroups;
}
