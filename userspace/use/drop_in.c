// SPDX-License-Identifier: GPL-2.0
/* The texts of our drop-ins for zram-generator. */
#include "drop_in.h"
#include "record.h"

#define HEADING		"# Written by \"huffctl use zram\". \"huffctl use previous\" removes it.\n"
/* As a share of RAM, more than any size that is given in MiB. */
#define NO_FRACTION	"1000000"

static bool has_dated_size(const struct conf *conf, const char *device)
{
	const struct conf_line *line = generator_size_line(conf, device);

	return line && strcmp(line->key, SIZE_KEY);
}

static void append_size(char **text, const struct conf *conf, const char *device,
			const struct sizing *sizing)
{
	bool is_dated = has_dated_size(conf, device);

	if (sizing->mib)
		xappend(text, is_dated ? "zram-fraction = " NO_FRACTION "\nmax-zram-size = %llu\n" :
					 SIZE_KEY " = %llu\n", sizing->mib);
	else if (sizing->percent_of_ram)
		xappend(text, is_dated ? "zram-fraction = %g\nmax-zram-size = none\n" :
					 SIZE_KEY " = ram * %g\n", sizing->percent_of_ram / 100.0);
}

/**
 * drop_in_text() - write the settings that put zram-generator's swap on huffcomp
 * @owner: zram's owner
 * @sizing: for its first device
 *
 * Return: the text, to free().
 */
char *drop_in_text(const struct owner *owner, const struct sizing *sizing)
{
	char *text = xasprintf(HEADING);
	const struct conf *conf = &owner->settings;

	for_each_line(line, conf) {
		if (line != conf_find(conf, line->section, "") ||
		    !generator_swaps_on(owner, line->section))
			continue;
		xappend(&text, "[%s]\n" ALGORITHM_KEY " = " ALGORITHM "\n", line->section);
		if (!strcmp(line->section, generator_first_swap(owner)))
			append_size(&text, conf, line->section, sizing);
	}
	return text;
}

static void append_least_size(char **text, const struct conf *conf, const char *device, u64 size)
{
	const struct conf_line *line = conf_find(conf, device, SIZE_KEY);

	if (has_dated_size(conf, device))
		append_size(text, conf, device,
			    &(struct sizing){ .mib = DIV_ROUND_UP(size, SIZE_UNIT) });
	else
		xappend(text, SIZE_KEY " = max(%s, %llu / %llu)\n",
			line ? line->value : DEFAULT_SIZE, size, SIZE_UNIT);
}

/**
 * drop_in_for_start() - write the settings that make zram-generator start a certain device
 * @device: the device, which gets its algorithm, its priority and at least its size
 *
 * The generator's settings need not describe the device that was running. They may have
 * been edited since the boot, or the device set up by hand.
 *
 * Return: the text, to free().
 */
char *drop_in_for_start(const struct zram_device *device)
{
	char *text = xasprintf("[%s]\n", device->name);
	struct zram_device asked;
	struct owner now = {};

	generator_read(&now);
	generator_device(&now.settings, device->name, &asked);
	/* A line that names it stays, for the parameters and secondaries that may follow. */
	if (strcmp(asked.primary.name, device->primary.name))
		xappend(&text, ALGORITHM_KEY " = %s\n", device->primary.name);
	xappend(&text, PRIORITY_KEY " = %d\n", max(device->priority, -1));
	append_least_size(&text, &now.settings, device->name, device->sizes[ZRAM_DISKSIZE]);
	owner_free(&now);
	return text;
}
