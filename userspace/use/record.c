// SPDX-License-Identifier: GPL-2.0
/*
 * What "use" keeps on file: the admin's choice, and how the machine was before.
 *
 * Each has a copy that lasts until the next boot, which comes first, and one for
 * --permanent. A later release must go on reading them.
 */
#include <unistd.h>

#include "cli/text.h"
#include "huffcomp_codec.h"
#include "device.h"
#include "record.h"
#include "report.h"

#define LIVE_BASELINE	STATE_FOLDER "/previous"
#define BASELINE_FILE	RECORD_FOLDER "/previous"
#define HEADING		"# Written by \"huffctl use\", and removed by \"huffctl use previous\".\n"

const char *const sysctl_names[NR_SYSCTLS] = {
	[SYSCTL_SWAPPINESS] = "swappiness",
	[SYSCTL_PAGE_CLUSTER] = "page-cluster",
};

const char *const unit_names[NR_UNITS] = {
	[UNIT_BOOT] = "huffcomp-swap.service",
	[UNIT_ZSWAP] = ZSWAP_UNIT,
	[UNIT_TIMER] = "huffcomp-recompress.timer",
};

static const char *const growth_names[NR_GROWTHS] = { "any", "behind", "none" };

/**
 * sysctl_value() - read one of the kernel's settings
 * @id: which
 *
 * Return: its value.
 */
int sysctl_value(enum sysctl_id id)
{
	char line[16];

	read_line(line, sizeof(line), "/proc/sys/vm/%s", sysctl_names[id]);
	return atoi(line);
}

static s64 number_or(const struct conf *conf, const char *section, const char *key, s64 otherwise)
{
	const char *value = conf_value(conf, section, key);

	return value[0] ? strtoll(value, NULL, 10) : otherwise;
}

#define copy_value(to, conf, section, key) \
	snprintf(to, sizeof(to), "%s", conf_value(conf, section, key))

static bool take_target(enum target *target, const char *value)
{
	if (strcmp(value, "zram") && strcmp(value, "zswap"))
		return false;
	*target = strcmp(value, "zram") ? TARGET_ZSWAP : TARGET_ZRAM;
	return true;
}

static bool take_size(u64 *size, const char *value)
{
	u64 bytes;

	if (!parse_size(value, &bytes) || (bytes && bytes < SIZE_UNIT))
		return false;
	*size = round_up(bytes, SIZE_UNIT);
	return true;
}

static bool take_level(int *level, const char *value)
{
	u64 number;

	if (!parse_number(value, &number) || number > HC_LEVEL_MAX)
		return !strcmp(value, "-1");
	*level = number;
	return true;
}

static bool take_flag(bool *flag, const char *value)
{
	*flag = !strcmp(value, "1");
	return *flag || !strcmp(value, "0");
}

static bool take_growth(enum growth *growth, const char *value)
{
	for (enum growth known = 0; known < NR_GROWTHS; known++) {
		if (!strcmp(value, growth_names[known])) {
			*growth = known;
			return true;
		}
	}
	return false;
}

/**
 * choice_take() - take in one line of a choice's file
 * @choice: the choice so far
 * @line: the line
 *
 * Return: whether it is understood.
 */
bool choice_take(struct choice *choice, const struct conf_line *line)
{
	const char *key = line->key, *value = line->value;

	if (!strcmp(key, "use"))
		return take_target(&choice->target, value);
	if (!strcmp(key, "size"))
		return take_size(&choice->size, value);
	if (!strcmp(key, "level"))
		return take_level(&choice->level, value);
	if (!strcmp(key, "secondary"))
		return take_flag(&choice->secondary, value);
	if (!strcmp(key, "timer"))
		return take_flag(&choice->timer, value);
	if (!strcmp(key, "growth"))
		return take_growth(&choice->growth, value);
	return !strcmp(key, "keep-zram") && take_flag(&choice->keep_zram, value);
}

/**
 * choice_read() - read a choice
 * @choice: the result, with %TARGET_NONE if there is none
 * @permanent: the one for later boots, and not the one that is in force. The admin may
 *	have edited that one, so a line that is skipped is named.
 */
void choice_read(struct choice *choice, bool permanent)
{
	struct conf conf = { .is_shell = true };

	if (permanent || !conf_read(&conf, LIVE_CHOICE))
		conf_read(&conf, CHOICE_FILE);
	*choice = (struct choice){ .level = LEVEL_NONE };
	for_each_line(line, &conf)
		if (!choice_take(choice, line) && permanent)
			advise("%s:%u: '%s = %s' is not understood, and has no effect", line->file,
			       line->number, line->key, line->value);
	conf_free(&conf);
}

/**
 * admins_size_counts() - find out whether the admin's size for the owner overrides ours
 * @owner: zram's owner
 * @choice: the choice
 *
 * Return: the answer, even for a size that was written after our settings, which come last.
 */
bool admins_size_counts(const struct owner *owner, const struct choice *choice)
{
	char *place = choice->size ? NULL : admins_size_place(owner);
	bool counts = place;

	free(place);
	return counts;
}

/**
 * choice_save() - put a choice in force
 * @choice: the choice
 * @permanent: for later boots too, which is reported as a change
 *
 * Return: 0, or an exit code once the error is reported.
 */
int choice_save(const struct choice *choice, bool permanent)
{
	char *text = xasprintf(HEADING "use = %s\nsize = %llu\nlevel = %d\nsecondary = %d\n"
			       "timer = %d\nkeep-zram = %d\ngrowth = %s\n",
			       choice->target == TARGET_ZRAM ? "zram" : "zswap", choice->size,
			       choice->level, choice->secondary, choice->timer, choice->keep_zram,
			       growth_names[choice->growth]);
	int ret = permanent ? change_file(CHOICE_FILE, text) : 0;

	if (!ret && !is_dry_run())
		ret = save_text(LIVE_CHOICE, permanent ? NULL : text);
	free(text);
	return ret;
}

/**
 * baseline_take() - note how the machine is now
 * @baseline: the result
 */
void baseline_take(struct baseline *baseline)
{
	baseline->layout = layout_read_whole();
	baseline->reserve = reserve_read().sizes[ZRAM_DISKSIZE];
	baseline->had_driver = !access(ZRAM_CONTROL, F_OK);
	zswap_read(&baseline->zswap);
	for (int id = 0; id < NR_SYSCTLS; id++)
		baseline->sysctls[id] = sysctl_value(id);
	for (int id = 0; id < NR_UNITS; id++)
		baseline->enabled[id] = unit_is_enabled(unit_names[id]);
	baseline->level = module_level();
}

/**
 * baseline_update() - take in the swap on zram that the admin has set up since
 * @baseline: the baseline, which is then saved for this boot
 *
 * Return: 0, or an exit code once the error is reported.
 */
int baseline_update(struct baseline *baseline)
{
	struct zram_list now = layout_read_whole();

	for_each_device(device, &now) {
		struct zram_device *old = layout_find(&baseline->layout, device->name);

		if (!is_huffcomp(device->primary.name))
			*(old ?: layout_add(&baseline->layout, device)) = *device;
	}
	free(now.devices);
	return baseline_save(baseline, false);
}

static void print_device(FILE *out, const struct zram_device *device)
{
	fprintf(out, "\n[%s]\nalgorithm = %s\nlevel = %d\nsize = %llu\nlimit = %llu\n",
		device->name, device->primary.name, device->primary.level,
		device->sizes[ZRAM_DISKSIZE], device->memory_limit);
	fprintf(out, "priority = %d\ndiscard = %d\nidentity = ", device->priority,
		device->traits.discard);
	for (size_t i = 0; i < sizeof(device->traits.identity); i++)
		fprintf(out, "%02x", device->traits.identity[i]);
	fputc('\n', out);
	for_each_secondary(priority, device)
		fprintf(out, "%u = %s\n", priority, device->secondary[priority].name);
}

static void read_device(struct zram_list *layout, const struct conf *conf, const char *name)
{
	struct zram_device device = {
		.primary.level = number_or(conf, name, "level", LEVEL_NONE),
		.sizes[ZRAM_DISKSIZE] = number_or(conf, name, "size", 0),
		.memory_limit = number_or(conf, name, "limit", 0),
		.priority = number_or(conf, name, "priority", DEFAULT_PRIORITY),
		.traits.discard = number_or(conf, name, "discard", 0),
	};
	const char *identity = conf_value(conf, name, "identity");

	snprintf(device.name, sizeof(device.name), "%s", name);
	copy_value(device.primary.name, conf, name, "algorithm");
	for (size_t i = 0; i < min(strlen(identity) / 2, sizeof(device.traits.identity)); i++)
		if (sscanf(identity + 2 * i, "%2hhx", &device.traits.identity[i]) != 1)
			break;
	for (int priority = 1; priority <= MAX_PRIORITY; priority++) {
		const char key[] = { '0' + priority, '\0' };

		copy_value(device.secondary[priority].name, conf, name, key);
	}
	if (device.sizes[ZRAM_DISKSIZE])
		layout_add(layout, &device);
}

/**
 * baseline_save() - keep a baseline for "use previous"
 * @baseline: the baseline
 * @permanent: beyond the next boot
 *
 * Return: 0, or an exit code once the error is reported.
 */
int baseline_save(const struct baseline *baseline, bool permanent)
{
	const struct zswap_state *zswap = &baseline->zswap;
	char *text;
	size_t size;
	FILE *out = open_memstream(&text, &size);
	int ret;

	if (!out)
		die(EXIT_ERROR, "out of memory");
	fprintf(out, HEADING "level = %d\nreserve = %llu\nhad-driver = %d\n", baseline->level,
		baseline->reserve, baseline->had_driver);
	for (int id = 0; id < NR_SYSCTLS; id++)
		fprintf(out, "%s = %d\n", sysctl_names[id], baseline->sysctls[id]);
	for (int id = 0; id < NR_UNITS; id++)
		fprintf(out, "%s = %d\n", unit_names[id], baseline->enabled[id]);
	/* A later kernel may lack the allocator. */
	fprintf(out, "\n[zswap]\nenabled = %d\ncompressor = %s\nallocator = %s\n", zswap->enabled,
		zswap->compressor, permanent ? "" : zswap->allocator);
	if (zswap->has_shrinker)
		fprintf(out, "shrinker = %d\n", zswap->shrinks);
	for_each_device(device, &baseline->layout)
		print_device(out, device);
	fputs("\n[end]\n", out);
	fclose(out);
	ret = is_dry_run() ? 0 : save_text(permanent ? BASELINE_FILE : LIVE_BASELINE, text);
	free(text);
	return ret;
}

/**
 * baseline_read() - read the baseline that was kept
 * @baseline: the result, which is cleared if there is none
 *
 * Return: whether there is a whole one.
 */
bool baseline_read(struct baseline *baseline)
{
	struct conf conf = {};
	bool is_whole;

	if (!conf_read(&conf, LIVE_BASELINE))
		conf_read(&conf, BASELINE_FILE);
	is_whole = conf_find(&conf, "end", "");
	if (!is_whole)
		conf_free(&conf);

	*baseline = (struct baseline){
		.level = number_or(&conf, "", "level", LEVEL_NONE),
		.reserve = number_or(&conf, "", "reserve", 0),
		.had_driver = number_or(&conf, "", "had-driver", true),
		.zswap.has_shrinker = conf_find(&conf, "zswap", "shrinker"),
		.zswap.shrinks = number_or(&conf, "zswap", "shrinker", false),
	};
	for (int id = 0; id < NR_SYSCTLS; id++)
		baseline->sysctls[id] = number_or(&conf, "", sysctl_names[id], sysctl_value(id));
	for (int id = 0; id < NR_UNITS; id++)
		baseline->enabled[id] = number_or(&conf, "", unit_names[id], false);
	baseline->zswap.enabled = number_or(&conf, "zswap", "enabled", false);
	copy_value(baseline->zswap.compressor, &conf, "zswap", "compressor");
	copy_value(baseline->zswap.allocator, &conf, "zswap", "allocator");
	for_each_line(line, &conf)
		if (!line->key[0] && is_zram_name(line->section))
			read_device(&baseline->layout, &conf, line->section);
	conf_free(&conf);
	return is_whole;
}

/**
 * records_forget_permanent() - remove the records for later boots
 * @baseline: if not NULL, it is kept until the next boot
 *
 * Return: 0, or an exit code once the error is reported.
 */
int records_forget_permanent(const struct baseline *baseline)
{
	int ret = change_file(CHOICE_FILE, NULL);

	if (ret || is_dry_run())
		return ret;
	ret = (baseline ? baseline_save(baseline, false) : 0) ?: save_text(BASELINE_FILE, NULL);
	rmdir(CHOICE_FOLDER);
	rmdir(RECORD_FOLDER);
	return ret;
}

/**
 * records_forget_live() - remove the records for this boot
 *
 * Return: 0, or an exit code once the error is reported.
 */
int records_forget_live(void)
{
	return is_dry_run() ? 0 : save_text(LIVE_CHOICE, NULL) ?: save_text(LIVE_BASELINE, NULL);
}
