// SPDX-License-Identifier: GPL-2.0
/* The settings of zram-generator, and of Raspberry Pi OS's rpi-swap on top of it. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/text.h"
#include "owner.h"

#define MAIN_FILE	"/systemd/zram-generator.conf"
#define PROGRAM		"/systemd/system-generators/zram-generator"
#define RPI_FILE	"/etc/rpi/swap.conf"
#define RPI_DROP_IN	"/run" DROP_INS "/20-rpi-swap-zram0-ctrl.conf"

static void read_settings(struct conf *conf, const char *but)
{
	static const char *const main_files[] = {
		"/run" MAIN_FILE, "/etc" MAIN_FILE,
		"/usr/local/lib" MAIN_FILE, "/usr/lib" MAIN_FILE,
	};
	static const char *const folders[] = {
		"/run" DROP_INS, "/etc" DROP_INS,
		"/usr/local/lib" DROP_INS, "/usr/lib" DROP_INS, NULL
	};

	for (size_t i = 0; i < ARRAY_SIZE(main_files); i++) {
		if (!access(main_files[i], F_OK)) {
			conf_read(conf, main_files[i]);
			break;
		}
	}
	conf_read_drop_ins(conf, folders, but);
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

static bool is_installed(void)
{
	return !is_masked("/etc" PROGRAM) &&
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
	char unused[8];

	if (!is_installed() || is_turned_off())
		return false;
	if (boot_option("systemd.zram", unused, sizeof(unused)))
		conf_parse(&owner->settings, "/proc/cmdline", "[zram0]");
	read_settings(&owner->settings, "");
	if (!generator_first_swap(owner)) {
		conf_free(&owner->settings);
		return false;
	}
	read_settings(&owner->before, OUR_DROP_IN);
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
	return !strcmp(conf_value(conf, device, "zram-size"), "0");
}

/* A swap unit that is masked only until the next boot is the work of "use zswap". */
static bool has_masked_unit(const char *device)
{
	return is_masked("/etc/systemd/system/" SWAP_UNIT, device) ||
	       is_masked("/etc/systemd/system/" SETUP_UNIT, device) ||
	       is_masked("/run/systemd/system/" SETUP_UNIT, device);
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
	const struct conf *conf = &owner->settings;
	const char *type = conf_value(conf, device, "fs-type");

	return is_zram_name(device) && conf_find(conf, device, "") &&
	       !conf_find(conf, device, "mount-point") && (!type[0] || !strcmp(type, "swap")) &&
	       !is_left_out(conf, device) && !has_masked_unit(device);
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
		"zram-size", "zram-fraction", "max-zram-size",
		"RamMultiplier", "MaxSizeMiB", "FixedSizeMiB",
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
