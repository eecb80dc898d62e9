// SPDX-License-Identifier: GPL-2.0
/* The settings of zram-generator, and of Raspberry Pi OS's rpi-swap on top of it. */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/text.h"
#include "huffcomp_codec.h"
#include "formula.h"
#include "owner.h"

#define MAIN_FILE	"/systemd/zram-generator.conf"
#define PROGRAM		"/systemd/system-generators/zram-generator"
#define RPI_FILE	"/etc/rpi/swap.conf"
#define RPI_DROP_IN	"/run" DROP_INS "/20-rpi-swap-zram0-ctrl.conf"

/**
 * generator_read_settings() - read zram-generator's files, in its order
 * @conf: gains their lines. A file that was removed counts as a change too.
 * @but: a pattern for the paths of drop-ins to do without, or an empty one
 */
void generator_read_settings(struct conf *conf, const char *but)
{
	static const char *const main_files[] = {
		"/run" MAIN_FILE, "/etc" MAIN_FILE,
		"/usr/local/lib" MAIN_FILE, "/usr/lib" MAIN_FILE,
	};
	static const char *const folders[] = {
		"/run" DROP_INS, "/etc" DROP_INS,
		"/usr/local/lib" DROP_INS, "/usr/lib" DROP_INS, NULL
	};
	char unused[8];

	if (boot_option("systemd.zram", unused, sizeof(unused)))
		conf_parse(conf, "/proc/cmdline", "[zram0]");
	for (size_t i = 0; i < ARRAY_SIZE(main_files); i++) {
		if (!access(main_files[i], F_OK)) {
			conf_read(conf, main_files[i]);
			break;
		}
	}
	conf_read_drop_ins(conf, folders, but);
	/* Not the folder in /run, where "use" has a file while it starts a device. */
	for (size_t i = 1; folders[i]; i++)
		conf->changed = max(conf->changed, file_changed(folders[i]));
	conf->changed = max(conf->changed, file_changed("/etc/systemd"));
}

/* It hands the generator only a size, so its own settings tell whose that is. */
static void read_rpi_swap(struct owner *owner)
{
	owner->name = "rpi-swap";
	conf_read(&owner->before, RPI_FILE);
	conf_read_drop_ins(&owner->before, (const char *const[]){ RPI_FILE ".d", NULL }, "");
}

static bool is_turned_off(void)
{
	char value[8];

	boot_option("systemd.zram", value, sizeof(value));
	return !strcmp(value, "0") || !strcmp(value, "no") || !strcmp(value, "false") ||
	       !strcmp(value, "off");
}

/**
 * generator_runs() - find out whether zram-generator runs at boot
 *
 * Return: the answer.
 */
bool generator_runs(void)
{
	return systemd_is_running() && !is_turned_off() && !is_masked("/etc" PROGRAM) &&
	       (!access("/usr/lib" PROGRAM, X_OK) || !access("/lib" PROGRAM, X_OK) ||
		!access("/usr/local/lib" PROGRAM, X_OK));
}

/**
 * generator_read() - find out whether zram-generator is the owner
 * @owner: a cleared one, which is filled in if so
 *
 * Return: whether it sets up some device for swap.
 */
bool generator_read(struct owner *owner)
{
	if (!generator_runs())
		return false;
	generator_read_settings(&owner->settings, "");
	if (!generator_first_swap(owner)) {
		conf_free(&owner->settings);
		return false;
	}
	generator_read_settings(&owner->before, "*/" OUR_DROP_IN);
	owner->kind = OWNER_GENERATOR;
	owner->name = "zram-generator";
	if (!access(RPI_DROP_IN, F_OK))
		read_rpi_swap(owner);
	return true;
}

static bool is_left_out(const struct conf *conf, const char *device)
{
	const struct conf_line *limit = conf_find(conf, device, "host-memory-limit") ?:
					conf_find(conf, device, "memory-limit");
	u64 mib;

	if (limit && parse_number(limit->value, &mib) && mib < meminfo_bytes("MemTotal:") >> 20)
		return true;
	return !strcmp(conf_value(conf, device, SIZE_KEY), "0");
}

/* A swap unit that is masked only until the next boot is the work of "use zswap". */
static bool has_masked_unit(const char *device)
{
	return is_masked("/etc/systemd/system/" SWAP_UNIT, device) ||
	       is_masked("/etc/systemd/system/" SETUP_UNIT, device) ||
	       is_masked("/run/systemd/system/" SETUP_UNIT, device);
}

/**
 * generator_sets_up() - find out whether settings have zram-generator set a device up
 * @conf: the settings
 * @device: the device's name
 *
 * Return: the answer, for swap or for a file system.
 */
bool generator_sets_up(const struct conf *conf, const char *device)
{
	return is_zram_name(device) && conf_find(conf, device, "") && !is_left_out(conf, device) &&
	       !has_masked_unit(device);
}

static bool is_for_swap(const struct conf *conf, const char *device)
{
	const char *type = conf_value(conf, device, "fs-type");

	return !conf_find(conf, device, "mount-point") && (!type[0] || !strcmp(type, "swap"));
}

/**
 * generator_swaps_on() - find out whether zram-generator sets a device up for swap
 * @owner: the owner, of any kind
 * @device: the device's name
 *
 * Return: the answer.
 */
bool generator_swaps_on(const struct owner *owner, const char *device)
{
	return generator_sets_up(&owner->settings, device) && is_for_swap(&owner->settings, device);
}

/**
 * generator_first_swap() - find the first device that zram-generator sets up for swap
 * @owner: the owner
 *
 * Return: its name, or NULL.
 */
const char *generator_first_swap(const struct owner *owner)
{
	const char *first = NULL;

	for_each_line(line, &owner->settings)
		if (generator_swaps_on(owner, line->section) &&
		    (!first || strverscmp(line->section, first) < 0))
			first = line->section;
	return first;
}

static bool sets_size(const struct conf_line *line, const char *device)
{
	static const char *const keys[] = {
		SIZE_KEY, FRACTION_KEY, MAX_SIZE_KEY, "RamMultiplier", "MaxSizeMiB", "FixedSizeMiB",
	};

	if (strcmp(line->section, device) && strcmp(line->section, "Zram"))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcmp(line->key, keys[i]))
			return true;
	return false;
}

/**
 * generator_admins_size() - find a size that the admin gave a device
 * @owner: zram-generator
 * @device: the device's name
 *
 * Return: the line, or NULL.
 */
const struct conf_line *generator_admins_size(const struct owner *owner, const char *device)
{
	const struct conf_line *last = NULL;

	for_each_line(line, &owner->before)
		if (is_under_etc(line->file) && sets_size(line, device))
			last = line;
	return last;
}

/**
 * generator_size_line() - find the line that gives a device its size
 * @conf: zram-generator's settings
 * @device: the device's name
 *
 * Return: the line, or NULL. Where a deprecated key is set, zram-size counts for nothing.
 */
const struct conf_line *generator_size_line(const struct conf *conf, const char *device)
{
	return conf_find(conf, device, FRACTION_KEY) ?: conf_find(conf, device, MAX_SIZE_KEY) ?:
	       conf_find(conf, device, SIZE_KEY);
}

/**
 * generator_bytes() - work out a size
 * @formula: for a number of MiB
 *
 * Return: the bytes, or 0 if we cannot tell.
 */
u64 generator_bytes(const char *formula)
{
	double bytes = formula_value(formula, meminfo_bytes("MemTotal:") >> 20) * BIT_ULL(20);

	return bytes >= 0 ? round_up((u64)fmin(bytes, BIT_ULL(63)), getpagesize()) : 0;
}

static u64 size_of(const struct conf *conf, const char *device)
{
	const struct conf_line *line = generator_size_line(conf, device);
	const struct conf_line *fraction = conf_find(conf, device, FRACTION_KEY);
	char *formula;
	u64 size, most;

	if (!line || !strcmp(line->key, SIZE_KEY))
		return generator_bytes(line ? line->value : DEFAULT_SIZE);
	formula = xasprintf("int(ram * %s)", fraction ? fraction->value : "0.5");
	size = generator_bytes(formula);
	free(formula);
	most = generator_bytes(conf_value(conf, device, MAX_SIZE_KEY));
	return most ? min(size, most) : size;
}

/* As our backend for zram takes it. */
static int nearest_level(int level)
{
	return level < 0 ? 1 : min_t(int, level, HC_LEVEL_MAX);
}

/* Each word is a name, with any parameters in brackets. Only the first one's level is set. */
static void take_algorithms(struct zram_device *device, const char *value)
{
	char *words = xasprintf("%s", value), *rest = words, *word;
	unsigned int priority = 0;

	while ((word = strsep(&rest, " \t")) && !is_comment(word) && priority <= MAX_PRIORITY) {
		const char *name = strsep(&word, "("), *level = strstr(word ?: "", "level=");

		if (!name[0])
			continue;
		if (!priority && level && !strcmp(name, ALGORITHM))
			device->primary.level = nearest_level(atoi(level + strlen("level=")));
		snprintf(priority ? device->secondary[priority].name : device->primary.name,
			 ALGORITHM_NAME_SIZE, "%s", name);
		priority++;
	}
	free(words);
}

/**
 * generator_device() - work out the device that zram-generator is told to set up
 * @conf: its settings
 * @name: the device's
 * @device: the result. An algorithm that is left to zram has no name, and a size that
 *	we cannot work out is 0.
 */
void generator_device(const struct conf *conf, const char *name, struct zram_device *device)
{
	const struct conf_line *priority = conf_find(conf, name, PRIORITY_KEY);

	*device = (struct zram_device){
		.primary.level = LEVEL_NONE,
		.sizes[ZRAM_DISKSIZE] = size_of(conf, name),
		.memory_limit = generator_bytes(conf_value(conf, name, LIMIT_KEY)),
		.priority = priority ? atoi(priority->value) : DEFAULT_PRIORITY,
		.swap = is_for_swap(conf, name),
	};
	snprintf(device->name, sizeof(device->name), "%.31s", name);
	snprintf(device->backing, sizeof(device->backing), "%s",
		 conf_value(conf, name, BACKING_KEY));
	take_algorithms(device, conf_value(conf, name, ALGORITHM_KEY));
}
