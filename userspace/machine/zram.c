// SPDX-License-Identifier: GPL-2.0
/* The zram devices, through their files in /sys. */
#include <ctype.h>
#include <dirent.h>
#include <unistd.h>

#include "huffcomp_codec.h"
#include "zram.h"

/* Whatever the size of a page. */
#define BD_STAT_UNIT	4096

static int read_level(const struct zram_device *device, unsigned int priority, const char *name)
{
	char line[64], *rest = line, *word;

	if (device->shares_level) {
		if (is_huffcomp_max(name))
			return HC_LEVEL_MAX;
		/* The device has the module's level, and keeps it from changing. */
		read_line(line, sizeof(line), "/sys/module/huffcomp/parameters/level");
		priority = 0;
	} else {
		read_line(line, sizeof(line), "/sys/block/%s/huffcomp_levels", device->name);
	}
	do
		word = strsep(&rest, " ");
	while (priority--);
	return word && isdigit(word[0]) ? atoi(word) : LEVEL_UNKNOWN;
}

/* @choices is a list of names, with the selected one in square brackets. */
static void parse_algorithm(struct zram_device *device, unsigned int priority, const char *choices)
{
	struct zram_algorithm *algorithm = priority ? &device->secondary[priority] :
						      &device->primary;
	const char *selected = strchr(choices, '[');

	if (selected)
		snprintf(algorithm->name, sizeof(algorithm->name), "%.*s",
			 (int)strcspn(selected + 1, "]"), selected + 1);
	algorithm->level = LEVEL_NONE;
	if (device->sizes[ZRAM_DISKSIZE] && is_huffcomp(algorithm->name))
		algorithm->level = read_level(device, priority, algorithm->name);
}

/* Each has a line such as "#1: lz4 [zstd]". Linux 7.3 pads between them with NULs. */
static void read_secondaries(struct zram_device *device)
{
	FILE *file = fopen(rooted(formatted("/sys/block/%s/recomp_algorithm", device->name)), "re");
	char *entry = NULL;
	size_t room;

	device->can_recompress = file;
	if (!file)
		return;
	while (getdelim(&entry, &room, '#', file) > 0) {
		unsigned long priority = strtoul(entry, NULL, 10);

		if (priority >= 1 && priority <= MAX_PRIORITY)
			parse_algorithm(device, priority, entry);
	}
	free(entry);
	fclose(file);
}

/**
 * zram_read_sizes() - bring a device's sizes up to date
 * @device: the device
 *
 * Return: false if it has just been removed.
 */
bool zram_read_sizes(struct zram_device *device)
{
	char line[512];
	char *next = line;

	if (!read_line(line, sizeof(line), "/sys/block/%s/disksize", device->name))
		return false;
	device->sizes[ZRAM_DISKSIZE] = strtoull(line, NULL, 10);
	read_line(line, sizeof(line), "/sys/block/%s/mm_stat", device->name);
	for (int size = ZRAM_DATA; size <= ZRAM_TOTAL; size++)
		device->sizes[size] = strtoull(next, &next, 10);
	device->memory_limit = strtoull(next, &next, 10);
	if (sscanf(next, "%*u %llu", &device->same_filled) == 1)
		device->same_filled *= getpagesize();
	return true;
}

/* Until device_inspect() has looked inside, more than a swap header counts as somebody's data. */
static void read_use(struct zram_device *device, const struct swap_list *swaps)
{
	const struct swap_area *area = swap_on_zram(swaps, device->name);

	if (area) {
		device->role = area->role;
		device->priority = area->priority;
	} else if (device->sizes[ZRAM_DISKSIZE]) {
		device->mount = find_mount(device->name);
		device->is_taken = device->mount.path || device->sizes[ZRAM_DATA] > getpagesize();
	}
}

static void read_io(struct zram_device *device)
{
	char line[128];

	read_line(device->backing, sizeof(device->backing), "/sys/block/%s/backing_dev",
		  device->name);
	if (device->backing[0] != '/')
		device->backing[0] = '\0';
	read_line(line, sizeof(line), "/sys/block/%s/bd_stat", device->name);
	device->written_back = strtoull(line, NULL, 10) * BD_STAT_UNIT;
	read_line(line, sizeof(line), "/sys/block/%s/io_stat", device->name);
	if (sscanf(line, "%llu %llu", &device->failed_reads, &device->failed_writes) != 2)
		device->failed_reads = 0;
}

static bool read_device(struct zram_device *device, const char *name, const struct swap_list *swaps)
{
	memset(device, 0, sizeof(*device));
	snprintf(device->name, sizeof(device->name), "%.31s", name);
	if (!zram_read_sizes(device))
		return false;
	/* This file came with the change that cut zram off from the crypto API. */
	device->shares_level = !exists("/sys/block/%s/algorithm_params", name);
	device->choices = line_of("/sys/block/%s/comp_algorithm", name);
	parse_algorithm(device, 0, device->choices);
	device->refuses_huffcomp = !device->shares_level && !strstr(device->choices, ALGORITHM) &&
				   !exists("/sys/block/%s/huffcomp_levels", name);
	read_secondaries(device);
	read_use(device, swaps);
	read_io(device);
	return true;
}

/**
 * zram_read() - read one device
 * @device: the result
 * @name: its name
 *
 * Return: false if there is no such device.
 */
bool zram_read(struct zram_device *device, const char *name)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	return read_device(device, name, &swaps);
}

/**
 * zram_list_read() - read every zram device
 * @swaps: the areas, as they are now
 *
 * Return: the devices, in the order of their numbers.
 */
struct zram_list zram_list_read(const struct swap_list *swaps)
{
	struct dirent **entries = NULL;
	int count = scandir(rooted("/sys/block"), &entries, NULL, versionsort);
	struct zram_list list = {};
	struct zram_device device;

	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;

		if (is_zram_name(name) && read_device(&device, name, swaps))
			zram_append(&list, &device);
		free(entries[i]);
	}
	free(entries);
	return list;
}

/**
 * zram_find() - look a device up by its name
 * @list: the devices
 * @name: the name
 *
 * Return: the device, or NULL.
 */
struct zram_device *zram_find(const struct zram_list *list, const char *name)
{
	for_each_device(device, list)
		if (!strcmp(device->name, name))
			return device;
	return NULL;
}

/**
 * zram_with_role() - pick devices out of a list
 * @list: the devices
 * @role: what they are to be used for
 *
 * Return: a new list.
 */
struct zram_list zram_with_role(const struct zram_list *list, enum role role)
{
	struct zram_list picked = {};

	for_each_device(device, list)
		if (device->role == role)
			zram_append(&picked, device);
	return picked;
}
