// SPDX-License-Identifier: GPL-2.0
/* The devices that zram-generator sets up, also for Raspberry Pi OS's rpi-swap on top of it. */
#include <math.h>

#include "cli/spawn.h"
#include "cli/text.h"
#include "formula.h"
#include "generator.h"
#include "script.h"

#define FOLDERS		"{/run,/etc,/usr/local/lib,/usr/lib}"
#define OUR_DROP_INS	"@(zzz-huffctl|~huffctl-*).conf"
#define DEFAULT_SIZE	"min(ram / 2, 4096)"
#define RPI_FILE	"/etc/rpi/swap.conf"
#define RPI_DROP_IN	"/run" DROP_INS "/20-rpi-swap-zram0-ctrl.conf"

static void read_settings(struct conf *conf, const struct kernel *kernel)
{
	const struct paths main_files = find_paths(FOLDERS "/systemd/zram-generator.conf");
	/* A file that was removed is a change too. But we have our own files in /run. */
	const struct paths folders =
		find_paths("{/etc/systemd,{/etc,/usr/local/lib,/usr/lib}" DROP_INS "}");

	if (boot_option(kernel, "systemd.zram"))
		conf_parse(conf, "/proc/cmdline", "[zram0]");
	if (main_files.count)
		conf_read(conf, main_files.of[0]);
	conf_read_drop_ins(conf, FOLDERS DROP_INS, OUR_DROP_INS);
	for_each_path(folder, folders)
		conf->changed = max(conf->changed, file_changed(folder));
}

static void find_program_of(struct generator *generator)
{
	const struct paths files = find_paths(SYSTEMD_FOLDERS "system-generators/zram-generator");
	const char *option = boot_option(&generator->machine->kernel, "systemd.zram");
	char *answer;

	generator->is_on = generator->machine->has_systemd && files.count &&
			   line_of("%s", files.of[0])[0] &&
			   !(option && strstr(" 0 no false off ", formatted(" %s ", option)));
	if (!generator->is_on)
		return;
	answer = arena_adopt(program_output(ARGV(rooted(files.of[0]), "--version"), true));
	generator->version = answer ? strpbrk(strsep(&answer, "\n"), "0123456789") : NULL;
}

/**
 * generator_lacks() - find out whether a key came after the generator that is installed
 * @generator: the generator
 * @key: the key
 *
 * Return: the release that it came with if so, or NULL.
 */
const char *generator_lacks(const struct generator *generator, const char *key)
{
	const char *since = !strcmp(key, LIMIT_KEY) ? "1.2" :
			    !strcmp(key, SIZE_KEY) || !strcmp(key, BACKING_KEY) ? "1.1" : NULL;

	return since && generator->version && strverscmp(generator->version, since) < 0 ? since :
											    NULL;
}

static const struct conf_line *find_line(const struct generator *generator, const char *device,
					 const char *key)
{
	return generator_lacks(generator, key) ? NULL :
	       conf_find(&generator->owner->settings, device, key);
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
 * generator_value() - work out a size
 * @generator: the generator
 * @formula: for a number of MiB
 *
 * Return: the bytes, or NaN if we cannot tell.
 */
double generator_value(const struct generator *generator, const char *formula)
{
	return formula_value(formula, generator->machine->memory.ram / SIZE_UNIT) * SIZE_UNIT;
}

static u64 whole_pages(const struct generator *generator, double bytes)
{
	return bytes >= 0 ? round_up((u64)fmin(bytes, BIT_ULL(62)),
				     generator->machine->kernel.page_size) : 0;
}

static double read_size(const struct generator *generator, struct asked *asked)
{
	const struct conf *conf = &generator->owner->settings;
	const char *name = asked->device.name, *fraction = conf_value(conf, name, FRACTION_KEY);
	const struct conf_line *line = generator_size_line(conf, name);

	if (line && generator_lacks(generator, line->key))
		line = NULL;
	asked->lines[ASPECT_SIZE] = line;
	asked->is_share[ASPECT_SIZE] = fraction[0] || (line && strstr(line->value, "ram"));
	asked->needs_dated_keys = generator_lacks(generator, SIZE_KEY) ||
				  (line && strcmp(line->key, SIZE_KEY));
	if (!line || !asked->needs_dated_keys)
		return generator_value(generator, line ? line->value : DEFAULT_SIZE);
	return fmin(generator_value(generator,
				    formatted("int(ram * %s)", fraction[0] ? fraction : "0.5")),
		    generator_value(generator, conf_value(conf, name, MAX_SIZE_KEY)));
}

/* Each word is a name, with any parameters in brackets. Only the first one's level is set. */
static void read_algorithms(struct asked *asked, const struct conf_line *line)
{
	char *rest = formatted("%s", line ? line->value : ""), *word;
	struct zram_device *device = &asked->device;
	unsigned int priority = 0;

	asked->lines[ASPECT_ALGORITHM] = line;
	asked->lines[ASPECT_SECONDARIES] = line;
	while ((word = strsep(&rest, " \t")) && !is_comment(word) && priority <= MAX_PRIORITY) {
		const char *name = strsep(&word, "("), *level = strstr(word ?: "", "level=");

		if (!name[0])
			continue;
		if (!priority && level && !strcmp(name, ALGORITHM)) {
			int given = atoi(level + strlen("level="));

			/* As our backend for zram takes it. */
			device->primary.level = given < 0 ? 1 : min_t(int, given, HC_LEVEL_MAX);
			asked->lines[ASPECT_LEVEL] = line;
		}
		snprintf(priority ? device->secondary[priority].name : device->primary.name,
			 ALGORITHM_NAME_SIZE, "%s", name);
		priority++;
	}
}

static void read_details(const struct generator *generator, struct asked *asked)
{
	struct zram_device *device = &asked->device;
	const struct conf_line *limit = find_line(generator, device->name, LIMIT_KEY);
	const struct conf_line *priority = find_line(generator, device->name, PRIORITY_KEY);
	const struct conf_line *backing = find_line(generator, device->name, BACKING_KEY);

	asked->lines[ASPECT_LIMIT] = limit;
	asked->lines[ASPECT_PRIORITY] = priority;
	asked->lines[ASPECT_BACKING] = backing;
	device->priority = priority ? atoi(priority->value) : DEFAULT_PRIORITY;
	if (limit) {
		asked->is_share[ASPECT_LIMIT] = strstr(limit->value, "ram");
		device->memory_limit = whole_pages(generator,
						   generator_value(generator, limit->value));
	}
	/* The kernel shows it with its links resolved. */
	if (backing)
		snprintf(device->backing, sizeof(device->backing), "%s",
			 (is_copy() ? NULL : (char *)arena_adopt(realpath(backing->value, NULL))) ?:
			 backing->value);
}

static bool is_left_out(const struct generator *generator, const char *name)
{
	const struct conf_line *limit = find_line(generator, name, "host-memory-limit") ?:
					find_line(generator, name, "memory-limit");
	u64 mib;

	return (limit && parse_number(limit->value, &mib) &&
		mib < generator->machine->memory.ram / SIZE_UNIT) ||
	       unit_is_masked(formatted(SETUP_UNIT, name)) ||
	       (unit_is_masked(formatted(SWAP_UNIT, name)) &&
		exists("/etc/systemd/system/" SWAP_UNIT, name));
}

static void read_device(const struct generator *generator, const struct conf_line *section)
{
	struct owner *owner = generator->owner;
	const char *name = section->section, *type = conf_value(&owner->settings, name, "fs-type");
	struct asked asked = {
		.device.primary.level = LEVEL_NONE,
		.place = conf_place(section),
		.started = unit_read(formatted(SETUP_UNIT, name),
				     generator->machine->kernel.booted).active,
		.earlier = earlier_algorithm(&owner->settings, name, ALGORITHM_KEY),
		.is_held_off = unit_is_masked(formatted(SWAP_UNIT, name)),
	};
	double size;

	snprintf(asked.device.name, ZRAM_NAME_SIZE, "%.31s", name);
	if (!find_line(generator, name, "mount-point") && (!type[0] || !strcmp(type, "swap")))
		asked.device.role = ROLE_FRONT;
	size = read_size(generator, &asked);
	asked.device.sizes[ZRAM_DISKSIZE] = whole_pages(generator, size);
	read_algorithms(&asked, find_line(generator, name, ALGORITHM_KEY));
	read_details(generator, &asked);
	if (size != 0 && !is_left_out(generator, name))
		*arena_push(owner->asked, owner->nr_asked) = asked;
}

/* Swap comes first, and then the lowest number. */
static int by_use(const void *first, const void *second)
{
	const struct zram_device *one = &((const struct asked *)first)->device;
	const struct zram_device *other = &((const struct asked *)second)->device;

	return !one->role - !other->role ?: strverscmp(one->name, other->name);
}

static const struct conf_line *find_admins_size(const struct conf *conf, const char *section)
{
	const struct conf_line *last = NULL;

	for_each_line(line, conf)
		if (is_under_etc(line->file) && !strcmp(line->section, section) &&
		    strstr(" " SIZE_KEY " " FRACTION_KEY " " MAX_SIZE_KEY
			   " RamMultiplier MaxSizeMiB FixedSizeMiB ", formatted(" %s ", line->key)))
			last = line;
	return last;
}

/* rpi-swap hands the generator only a size, so its own settings tell whose that is. */
static void find_who_sizes(struct owner *owner)
{
	const struct conf_line *line;
	struct conf rpi = {};

	if (exists(RPI_DROP_IN)) {
		owner->name = "rpi-swap";
		conf_read(&rpi, RPI_FILE);
		conf_read_drop_ins(&rpi, RPI_FILE ".d", "");
	}
	line = find_admins_size(&rpi, "Zram") ?:
	       find_admins_size(&owner->settings, owner->asked->device.name);
	owner->keeps_size = line ? formatted("%s sets it", conf_place(line)) : NULL;
}

static void read_generator(struct owner *owner, const struct machine *machine)
{
	struct generator generator = { owner, machine };
	const struct conf *conf = &owner->settings;

	read_settings(&owner->settings, &machine->kernel);
	if (conf->count)
		find_program_of(&generator);
	for_each_line(line, conf)
		if (generator.is_on && !line->key[0] && is_zram_name(line->section) &&
		    line == conf_find(conf, line->section, ""))
			read_device(&generator, line);
	owner->runs = owner->nr_asked;
	if (owner->runs) {
		qsort(owner->asked, owner->nr_asked, sizeof(*owner->asked), by_use);
		find_who_sizes(owner);
	}
	generator_check_lines(&generator);
}

const struct owner_type generator_type = { "zram-generator", NULL, read_generator };
