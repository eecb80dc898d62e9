// SPDX-License-Identifier: GPL-2.0
/* Reading what we keep on file. */
#include <limits.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "cli/text.h"
#include "huffcomp_codec.h"
#include "machine.h"

#define RECORD_FOLDER	"/var/lib/huffcomp"
#define ASK_AGAIN	"run your 'huffctl use --permanent' command again, or 'sudo huffctl use previous'"

/* zram-generator reads its drop-ins in the order of their names, and "~" comes last. */
const char *const state_paths[NR_FILES] = {
	[FILE_WISH]		= "/etc/huffcomp/use.conf",
	[FILE_BASELINE]		= RECORD_FOLDER "/previous",
	[FILE_LIVE_WISH]	= STATE_FOLDER "/use.conf",
	[FILE_LIVE_BASELINE]	= STATE_FOLDER "/previous",
	[FILE_JOURNAL]		= STATE_FOLDER "/journal",
	[FILE_RAISED]		= STATE_FOLDER "/raised",
	[FILE_SPILL]		= RECORD_FOLDER "/spill",
	[FILE_DRIVER]		= RECORD_FOLDER "/enabled-new-zram",
	[FILE_CONVERGED]	= STATE_FOLDER "/converged",
	[FILE_TRAFFIC]		= STATE_FOLDER "/zswap-traffic",
	[FILE_EXTRA_COST]	= STATE_FOLDER "/zswap-estimate",
	[FILE_ZSWAP_SLEEPS]	= STATE_FOLDER "/zswap-sleeps",
	[FILE_ZRAM_SLEEPS]	= STATE_FOLDER "/zram-sleeps",
	[FILE_FALLBACK]		= "/run" DROP_INS "/~huffctl-fallback.conf",
	[FILE_STARTING]		= "/run" DROP_INS "/~huffctl-starting.conf",
	[FILE_OLD_DROP_IN]	= "/etc" DROP_INS "/zzz-huffctl.conf",
	[FILE_OLD_LIVE_DROP_IN]	= "/run" DROP_INS "/zzz-huffctl.conf",
};

const char *const target_names[NR_TARGETS] = { "previous", "zram", "zswap" };
const char *const growth_names[NR_GROWTHS] = { "any", "behind", "none" };

#define copy_value(to, conf, section, key) \
	snprintf(to, sizeof(to), "%s", conf_value(conf, section, key))

/* Sets @field if @value is one from @least to @most, and gives whether it is. */
#define take(field, value, least, most) ({			\
	s64 taken = (value);					\
	bool is_valid = taken >= (least) && taken <= (most);	\
								\
	if (is_valid)						\
		(field) = taken;				\
	is_valid;						\
})

static s64 number_or(const struct conf *conf, const char *section, const char *key, s64 otherwise)
{
	const char *value = conf_value(conf, section, key);

	return value[0] ? strtoll(value, NULL, 10) : otherwise;
}

static int index_of(const char *name, const char *const names[], int count)
{
	while (count-- && strcmp(name, names[count]))
		;
	return count;
}

static bool take_wish_line(struct wish *wish, const char *key, const char *value)
{
	s64 number = strcmp(value, "-1") ? INT_MIN : -1;
	u64 parsed;

	if (parse_number(value, &parsed))
		number = min_t(u64, parsed, INT_MAX);
	if (!strcmp(key, "use"))
		return take(wish->target, index_of(value, target_names, NR_TARGETS), 1, NR_TARGETS);
	if (!strcmp(key, "growth"))
		return take(wish->growth, index_of(value, growth_names, NR_GROWTHS), 0, NR_GROWTHS);
	if (!strcmp(key, "size"))
		return parse_size(value, &parsed) && (!parsed || parsed >= SIZE_UNIT) &&
		       take(wish->size, round_up(parsed, SIZE_UNIT), 0, LLONG_MAX);
	if (!strcmp(key, "pool"))
		return take(wish->pool, number, 0, 100);
	if (!strcmp(key, "level"))
		return take(wish->level, number, LEVEL_NONE, (int)HC_LEVEL_MAX);
	if (!strcmp(key, "secondary"))
		return take(wish->secondary, number, -1, 1);
	if (!strcmp(key, "timer"))
		return take(wish->timer, number, 0, 1);
	if (!strcmp(key, "keep-zram"))
		return take(wish->keep_zram, number, 0, 1);
	if (!strcmp(key, "disks"))
		return take(wish->disks, number, 0, MAX_SWAP_AREAS);
	return !strcmp(key, "version");
}

/* Returns whether the file can be gone by, and otherwise notes why not. */
static bool check_file(struct state *state, enum state_file id, const struct conf *conf,
		       bool is_whole, const char *remedy)
{
	s64 version = number_or(conf, "", "version", 0);

	if (conf->denied)
		return false;
	if (version > STATE_VERSION)
		return !flaw_add(&state->flaws, FLAW_INVALID, "install that release again",
				 "%s has version %lld, and is from a later release",
				 state_paths[id], version);
	if (!is_whole)
		return !flaw_add(&state->flaws, FLAW_INVALID, remedy, "%s is %s", state_paths[id],
				 state->texts[id] ? "damaged" : "missing");
	state->is_dated[id] = !conf_find(conf, "", "version");
	return true;
}

/* The admin may have edited it. */
static struct wish read_wish(struct state *state, enum state_file id, struct conf *conf)
{
	struct wish wish = NO_WISH;

	*conf = (struct conf){ .is_shell = true };
	if (!conf_read(conf, state_paths[id]))
		return wish;
	for_each_line(line, conf)
		if (line->is_stray || !take_wish_line(&wish, line->key, line->value))
			flaw_add(&state->flaws, FLAW_IGNORED, "correct that line, or remove it",
				 "%s: '%.60s%s%.60s' is not understood, and has no effect",
				 conf_place(line), line->key, line->is_stray ? "" : " = ",
				 line->value);
	if (!check_file(state, id, conf, wish.target, ASK_AGAIN))
		wish.target = TARGET_NONE;
	return wish;
}

static void read_device(struct zram_list *layout, const struct conf *conf, const char *name)
{
	const char *identity = conf_value(conf, name, "identity");
	struct zram_device device = {
		.primary.level = number_or(conf, name, "level", LEVEL_NONE),
		.sizes[ZRAM_DISKSIZE] = number_or(conf, name, "size", 0),
		.memory_limit = number_or(conf, name, "limit", 0),
		.role = number_or(conf, name, "reserve", false) ? ROLE_RESERVE : ROLE_FRONT,
		.priority = number_or(conf, name, "priority", -1),
		.traits.discard = number_or(conf, name, "discard", 0),
		.is_by_hand = number_or(conf, name, "by-hand", false),
		.backing_id = number_or(conf, name, "backing-id", 0),
	};

	snprintf(device.name, sizeof(device.name), "%s", name);
	copy_value(device.primary.name, conf, name, "algorithm");
	for (size_t i = 0; i < min(strlen(identity) / 2, sizeof(device.traits.identity)); i++)
		if (sscanf(identity + 2 * i, "%2hhx", &device.traits.identity[i]) != 1)
			break;
	for (int priority = 1; priority <= MAX_PRIORITY; priority++)
		copy_value(device.secondary[priority].name, conf, name, formatted("%d", priority));
	if (device.backing_id &&
	    device.backing_id == block_device_id(conf_value(conf, name, "backing")))
		copy_value(device.backing, conf, name, "backing");
	for (size_t i = 0; i < NR_WRITEBACK_SETTINGS; i++)
		device.writeback[i] = conf_value(conf, name, writeback_settings[i]);
	if (device.sizes[ZRAM_DISKSIZE])
		zram_append(layout, &device);
}

static struct zram_list read_devices(const struct conf *conf)
{
	struct zram_list layout = {};

	for_each_line(line, conf)
		if (!line->key[0] && is_zram_name(line->section))
			read_device(&layout, conf, line->section);
	return layout;
}

static void read_baseline(struct state *state, enum state_file id)
{
	struct baseline *baseline = &state->baseline;
	struct conf conf = {};

	if (!conf_read(&conf, state_paths[id]) && (id != FILE_BASELINE || !state->lasting.target))
		return;
	if (!check_file(state, id, &conf, conf_find(&conf, "end", ""),
			"run 'sudo huffctl use previous', reboot, and switch again")) {
		state->damaged = state_paths[id];
		return;
	}
	state->has_baseline = true;
	*baseline = (struct baseline){
		.layout = read_devices(&conf),
		.level = number_or(&conf, "", "level", LEVEL_NONE),
		.reserve = number_or(&conf, "", "reserve", 0),
		.had_driver = number_or(&conf, "", "had-driver", true),
		.zswap.enabled = number_or(&conf, "zswap", "enabled", false),
		.zswap.max_percent = number_or(&conf, "zswap", "pool", 0),
		.zswap.has_shrinker = conf_find(&conf, "zswap", "shrinker"),
		.zswap.shrinks = number_or(&conf, "zswap", "shrinker", false),
	};
	for (int sysctl = 0; sysctl < NR_SYSCTLS; sysctl++)
		baseline->sysctls[sysctl] = number_or(&conf, "", sysctl_names[sysctl], -1);
	for (int unit = 0; unit < UNIT_DEFAULTS; unit++)
		baseline->enabled[unit] = number_or(&conf, "", unit_names[unit], false);
	copy_value(baseline->zswap.compressor, &conf, "zswap", "compressor");
	copy_value(baseline->zswap.allocator, &conf, "zswap", "allocator");
}

static void read_journal(struct journal *journal, const char *text)
{
	struct swap_list *disks = &journal->disks;
	struct conf conf = {};

	conf_parse(&conf, state_paths[FILE_JOURNAL], text);
	journal->devices = read_devices(&conf);
	for_each_line(line, &conf) {
		struct swap_area disk = { .role = ROLE_DISK };

		if (!strcmp(line->key, "temporary"))
			*arena_push(journal->temporary.of, journal->temporary.count) = line->value;
		if (!strcmp(line->key, "disk") && disks->count < MAX_SWAP_AREAS &&
		    sscanf(line->value, "%d %d %255s", &disk.priority, &disk.traits.discard,
			   disk.path) == 3)
			disks->areas[disks->count++] = disk;
	}
}

/* From /proc/locks any user can tell, and cannot hold a run up. */
static bool is_locked(void)
{
	struct stat file;

	return !stat(rooted(LOCK_FILE), &file) &&
	       strstr(text_of("/proc/locks") ?: "",
		      formatted(" %02x:%02x:%llu ", major(file.st_dev), minor(file.st_dev),
				(u64)file.st_ino));
}

/**
 * state_read() - read all our files
 * @state: a cleared one
 */
void state_read(struct state *state)
{
	struct traffic *then = &state->traffic;
	struct conf live_lines;

	for (int id = 0; id < NR_FILES; id++)
		state->texts[id] = text_of("%s", state_paths[id]);
	state->lasting = read_wish(state, FILE_WISH, &state->lasting_lines);
	state->wish = read_wish(state, FILE_LIVE_WISH, &live_lines);
	if (!state->wish.target)
		state->wish = state->lasting;
	read_baseline(state, FILE_BASELINE);
	read_baseline(state, FILE_LIVE_BASELINE);
	read_journal(&state->journal, state->texts[FILE_JOURNAL] ?: "");
	if (sscanf(state->texts[FILE_TRAFFIC] ?: "", "%llu %llu %llu %llu %llu", &then->stored,
		   &then->loaded, &then->written_back, &then->swapped_in, &then->from_zram) != 5)
		*then = (struct traffic){};
	state->extra_cost = strtod(state->texts[FILE_EXTRA_COST] ?: "nan", NULL);
	state->is_busy = is_locked();
}
