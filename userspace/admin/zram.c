// SPDX-License-Identifier: GPL-2.0
/* The zram devices, as /sys shows them to any user. */
#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "zram.h"

const struct zram_field zram_fields[NR_ZRAM_SIZES] = {
	[ZRAM_DISKSIZE] = { "disksize", "DISKSIZE", "Capacity of the zram device" },
	[ZRAM_DATA] = { "data", "DATA", "Data stored, before compression" },
	[ZRAM_COMPRESSED] = { "compressed", "COMPR", "Data stored, after compression" },
	[ZRAM_TOTAL] = { "total", "TOTAL", "Memory used, with the allocator's overhead" },
};

static bool is_swap(const char *name)
{
	char *word = xasprintf("/%s ", name);
	char *line = find_line("/proc/swaps", word);
	bool found = line;

	free(line);
	free(word);
	return found;
}

static bool has_attribute(const struct zram_device *device, const char *attribute)
{
	char *path = xasprintf("/sys/block/%s/%s", device->name, attribute);
	bool found = !access(path, F_OK);

	free(path);
	return found;
}

/* algorithm_params came with the change that cut zram off from the crypto API. */
static bool uses_crypto_api(const struct zram_device *device)
{
	return !has_attribute(device, "algorithm_params");
}

static int read_level(const struct zram_device *device)
{
	char line[64];

	/* Through the crypto API, a device has the module's level and keeps it from changing. */
	if (uses_crypto_api(device))
		read_line(line, sizeof(line), "/sys/module/huffcomp/parameters/level");
	else
		read_line(line, sizeof(line), "/sys/block/%s/huffcomp_levels", device->name);
	return isdigit(line[0]) ? atoi(line) : LEVEL_UNKNOWN;
}

/* @choices is a list of names, with the selected one in square brackets. */
static void parse_algorithm(struct zram_device *device, const char *choices)
{
	struct zram_algorithm *algorithm = &device->primary;
	const char *selected = strchr(choices, '[');

	if (selected)
		snprintf(algorithm->name, sizeof(algorithm->name), "%.*s",
			 (int)strcspn(selected + 1, "]"), selected + 1);
	algorithm->level = LEVEL_NONE;
	if (device->sizes[ZRAM_DISKSIZE] && is_huffcomp(algorithm->name))
		algorithm->level = read_level(device);
}

/* Returns false for a device that has just been removed. */
static bool read_device(struct zram_device *device, const char *name)
{
	char line[512];
	char *next = line;

	memset(device, 0, sizeof(*device));
	snprintf(device->name, sizeof(device->name), "%.31s", name);
	if (!read_line(line, sizeof(line), "/sys/block/%s/disksize", name))
		return false;
	device->sizes[ZRAM_DISKSIZE] = strtoull(line, NULL, 10);
	read_line(line, sizeof(line), "/sys/block/%s/mm_stat", name);
	for (int size = ZRAM_DATA; size <= ZRAM_TOTAL; size++)
		device->sizes[size] = strtoull(next, &next, 10);
	read_line(line, sizeof(line), "/sys/block/%s/comp_algorithm", name);
	parse_algorithm(device, line);
	device->refuses_huffcomp = !uses_crypto_api(device) && !strstr(line, ALGORITHM);
	device->swap = is_swap(name);
	return true;
}

static int is_zram(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "zram", strlen("zram"));
}

/**
 * zram_list_read() - read every zram device
 *
 * Return: the devices in the order of their numbers, in an array to free().
 */
struct zram_list zram_list_read(void)
{
	struct dirent **entries = NULL;
	int count = scandir("/sys/block", &entries, is_zram, versionsort);
	struct zram_list list = { xcalloc(max(count, 0), sizeof(*list.devices)) };

	for (int i = 0; i < count; i++) {
		list.count += read_device(&list.devices[list.count], entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return list;
}
