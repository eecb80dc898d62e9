// SPDX-License-Identifier: GPL-2.0
/* The zram devices and the swap that each owner's settings ask for. */
#include "wish.h"

/* Our own settings come after the owner's, but for a level that it gives the device itself. */
static void add_our_settings(struct wish *wish, const struct asked *asked)
{
	bool is_ours = wish->device.swap && asked->choice.target == TARGET_ZRAM;

	if (is_ours && asked->choice.secondary) {
		strcpy(wish->device.secondary[1].name, ALGORITHM_MAX);
		wish->lines[ASPECT_SECONDARIES] = conf_find(&asked->choice_lines, "", "secondary");
	}
	if (wish->lines[ASPECT_LEVEL])
		return;
	if (is_ours && asked->choice.level != LEVEL_NONE) {
		wish->device.primary.level = asked->choice.level;
		wish->lines[ASPECT_LEVEL] = conf_find(&asked->choice_lines, "", "level");
	} else if (asked->defaults.level_line) {
		wish->device.primary.level = asked->defaults.level;
		wish->lines[ASPECT_LEVEL] = asked->defaults.level_line;
	}
}

static bool is_wished_for(const struct asked *asked, const char *name)
{
	if (is_script(&asked->owner) && !strcmp(name, "zram0"))
		return true;
	return generator_runs() && generator_sets_up(&asked->generator, name);
}

/* Swap that was moved to another device by hand stands in for the one that was asked for. */
static const struct zram_device *device_for(const struct status *status, const struct asked *asked,
					    const struct wish *wish)
{
	const struct zram_device *named = layout_find(&status->zram, wish->device.name);

	if (!wish->device.swap)
		return named && named->sizes[ZRAM_DISKSIZE] ? named : NULL;
	if (named && named->swap && !named->is_reserve)
		return named;
	for_each_device(device, &status->zram)
		if (device->swap && !device->is_reserve && !is_wished_for(asked, device->name))
			return device;
	return NULL;
}

static void check_wish(struct status *status, const struct asked *asked, struct wish *wish)
{
	const struct zram_device *device = device_for(status, asked, wish);
	bool is_retired = wish->device.swap && asked->live.target == TARGET_ZSWAP &&
			  status->swap.size;

	add_our_settings(wish, asked);
	/* The boot has had the last word on a size of ours, and diagnose_sizes() looks at it. */
	if (wish->device.swap && asked->choice.target == TARGET_ZRAM && !asked->choice.size &&
	    !admins_size_counts(&asked->owner, &asked->choice))
		wish->lines[ASPECT_SIZE] = NULL;
	if (device)
		wish_compare(status, asked, wish, device);
	else if (!is_retired)
		wish_unmet(status, wish);
	free(wish->place);
}

static bool size_is_admins(const struct asked *asked)
{
	return asked->choice.target == TARGET_ZRAM &&
	       admins_size_counts(&asked->owner, &asked->choice);
}

static void check_generators_device(struct status *status, const struct asked *asked,
				    const struct conf_line *section)
{
	const struct conf *conf = &asked->generator;
	const struct conf *sizes = size_is_admins(asked) ? &asked->owner.before : conf;
	const char *name = section->section;
	struct wish wish = {
		.place = conf_place(section),
		.lines[ASPECT_ALGORITHM] = conf_find(conf, name, ALGORITHM_KEY),
		.lines[ASPECT_SECONDARIES] = conf_find(conf, name, ALGORITHM_KEY),
		.lines[ASPECT_SIZE] = generator_size_line(sizes, name),
		.lines[ASPECT_LIMIT] = conf_find(conf, name, LIMIT_KEY),
		.lines[ASPECT_PRIORITY] = conf_find(conf, name, PRIORITY_KEY),
		.lines[ASPECT_BACKING] = conf_find(conf, name, BACKING_KEY),
		.changed = conf->changed,
	};
	struct zram_device sized;

	generator_device(conf, name, &wish.device);
	generator_device(sizes, name, &sized);
	wish.device.sizes[ZRAM_DISKSIZE] = sized.sizes[ZRAM_DISKSIZE];
	if (wish.device.primary.level != LEVEL_NONE)
		wish.lines[ASPECT_LEVEL] = wish.lines[ASPECT_ALGORITHM];
	snprintf(wish.unit, sizeof(wish.unit), SETUP_UNIT, wish.device.name);
	check_wish(status, asked, &wish);
}

static void check_scripts_device(struct status *status, const struct asked *asked)
{
	const struct owner *owner = &asked->owner;
	const struct conf_line *algorithm = conf_find(&owner->settings, "", "ALGO");
	struct wish wish = {
		.place = conf_place(algorithm) ?: xasprintf("%s", owner->name),
		.changed = owner->settings.changed,
		.unit = "zramswap.service",
	};
	bool with_ours = !size_is_admins(asked);
	struct zram_device sized;

	if (script_device(owner, true, &wish.device) && script_device(owner, with_ours, &sized)) {
		wish.device.sizes[ZRAM_DISKSIZE] = sized.sizes[ZRAM_DISKSIZE];
		wish.lines[ASPECT_SIZE] = script_size_line(owner, with_ours ? &owner->settings :
									      &owner->before);
		if (owner->kind == OWNER_ZRAM_TOOLS)
			wish.lines[ASPECT_PRIORITY] = conf_find(&owner->settings, "", "PRIORITY");
		/* A line that the shell reads in another way has been named, if it matters. */
		if (algorithm && (strchr(algorithm->value, '$') ||
				  !strcmp(algorithm->value, wish.device.primary.name)))
			wish.lines[ASPECT_ALGORITHM] = algorithm;
	}
	wish.device.swap = true;
	check_wish(status, asked, &wish);
}

static void check_our_device(struct status *status, const struct asked *asked)
{
	const struct conf *conf = &asked->choice_lines;
	struct wish wish = {
		.device = { "zram0", { ALGORITHM }, .swap = true },
		.place = conf_place(conf_find(conf, "", "use")),
		.lines[ASPECT_ALGORITHM] = conf_find(conf, "", "use"),
		.lines[ASPECT_SIZE] = conf_find(conf, "", "size"),
	};

	wish.device.sizes[ZRAM_DISKSIZE] = asked->choice.size;
	check_wish(status, asked, &wish);
}

/* A device that was made by hand may have been given any level, so this is never a problem. */
static void check_other_levels(struct status *status, const struct asked *asked)
{
	for_each_device(device, &status->zram) {
		struct wish wish = {};

		add_our_settings(&wish, asked);
		if (!is_wished_for(asked, device->name) && !device->shares_level &&
		    asked->choice.target != TARGET_ZRAM)
			wish_compare(status, asked, &wish, device);
	}
}

/* Returns the number of the first line that asks for swap at boot, or 0. */
static unsigned int swap_in_fstab(void)
{
	char *text = read_text("/etc/fstab"), *rest = text, *line;
	unsigned int found = 0;

	for (unsigned int number = 1; !found && (line = strsep(&rest, "\n")); number++) {
		char source[2], type[8], options[256] = "";

		if (sscanf(line, " %1[^#]%*s %*s %7s %255s", source, type, options) >= 2 &&
		    !strcmp(type, "swap") && !strstr(options, "noauto"))
			found = number;
	}
	free(text);
	return is_masked("/etc/systemd/system/swap.target") ? 0 : found;
}

/* For owners whose settings we do not read. A script that failed leaves a device unused. */
static void check_any_swap(struct status *status, const struct owner *owner)
{
	const struct zram_device *first = status->zram.count ? status->zram.devices : NULL;
	unsigned int number = swap_in_fstab();

	if (number)
		problem_add(&status->problems, SWAP_MISSING,
			    "run 'sudo swapon -a', which says what is wrong; or remove that line",
			    "there is no swap, though /etc/fstab:%u asks for some", number);
	if (!first || first->sizes[ZRAM_DISKSIZE] || status->problems.of[SWAP_MISSING].cause)
		return;
	if (owner->kind == OWNER_OTHER)
		problem_add(&status->problems, SWAP_MISSING,
			    "run 'sudo huffctl use zram' for swap now, and give that set-up a second try with another algorithm",
			    "there is no swap, though %s is to set some up; see %s", owner->name,
			    owner->file);
	else if (first->refuses_huffcomp)
		problem_add(&status->problems, SWAP_MISSING, GET_SWAP,
			    "there is no swap, and %s is not set up, as when a script asks this zram for huffcomp",
			    first->name);
}

/**
 * diagnose_devices() - name each way in which zram and swap are not as they were asked for
 * @status: the machine as it runs, which gains what is found
 * @asked: the settings
 */
void diagnose_devices(struct status *status, const struct asked *asked)
{
	const struct conf *conf = &asked->generator;

	for_each_line(line, conf)
		if (line == conf_find(conf, line->section, "") && generator_runs() &&
		    generator_sets_up(conf, line->section))
			check_generators_device(status, asked, line);
	if (is_script(&asked->owner))
		check_scripts_device(status, asked);
	else if (asked->owner.kind == OWNER_NONE && asked->choice.target == TARGET_ZRAM)
		check_our_device(status, asked);
	check_other_levels(status, asked);
	if (!status->swap.size)
		check_any_swap(status, &asked->owner);
}
