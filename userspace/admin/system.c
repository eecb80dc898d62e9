// SPDX-License-Identifier: GPL-2.0
/* zram and zswap, as /sys and /proc show them to any user. */
#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "system.h"

const struct zram_field zram_fields[NR_ZRAM_SIZES] = {
	[ZRAM_DISKSIZE] = { "disksize", "DISKSIZE", "Capacity of the zram device" },
	[ZRAM_DATA] = { "data", "DATA", "Data stored, before compression" },
	[ZRAM_COMPRESSED] = { "compressed", "COMPR", "Data stored, after compression" },
	[ZRAM_TOTAL] = { "total", "TOTAL", "Memory used, with the allocator's overhead" },
};

/**
 * read_line() - read the first line of a file, without its newline
 * @line: the result; empty if there is none
 * @size: the room at @line
 * @path_format: the file, as for printf()
 * @...: its arguments
 *
 * Return: whether the file could be opened.
 */
bool read_line(char *line, size_t size, const char *path_format, ...)
{
	char path[PATH_MAX];
	va_list args;
	FILE *file;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);

	line[0] = '\0';
	file = fopen(path, "re");
	if (!file)
		return false;
	if (fgets(line, size, file))
		line[strcspn(line, "\n")] = '\0';
	fclose(file);
	return true;
}

/**
 * find_line() - search the first words of a file's lines
 * @path: the file
 * @text: what the first word must contain; a final space anchors it to the end
 *
 * Return: the first such line, to free(); or NULL.
 */
char *find_line(const char *path, const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t room;

	if (!file)
		return NULL;
	while (!found && getline(&line, &room, file) > 0)
		found = memmem(line, strcspn(line, " ") + 1, text, strlen(text));
	fclose(file);
	if (found)
		return line;
	free(line);
	return NULL;
}

static bool is_swap(const char *name)
{
	char *word = xasprintf("/%s ", name);
	char *line = find_line("/proc/swaps", word);
	bool found = line;

	free(line);
	free(word);
	return found;
}

/* comp_algorithm lists the choices, with the selected one in square brackets. */
static void read_algorithm(struct zram_device *device)
{
	char *params = xasprintf("/sys/block/%s/algorithm_params", device->name);
	const char *selected;
	char line[512];

	read_line(line, sizeof(line), "/sys/block/%s/comp_algorithm", device->name);
	selected = strchr(line, '[');
	if (selected)
		snprintf(device->algorithm, sizeof(device->algorithm), "%.*s",
			 (int)strcspn(selected + 1, "]"), selected + 1);
	/* algorithm_params came with the change that cut zram off from the crypto API. */
	device->refuses_huffcomp = !access(params, F_OK) && !strstr(line, ALGORITHM);
	free(params);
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
	read_algorithm(device);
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

static u64 meminfo_bytes(const char *label)
{
	char *line = find_line("/proc/meminfo", label);
	u64 kib = line ? strtoull(line + strlen(label), NULL, 10) : 0;

	free(line);
	return kib * 1024;
}

/**
 * zswap_read() - read zswap's state
 * @zswap: the result
 */
void zswap_read(struct zswap_state *zswap)
{
	char enabled[4];

	zswap->present = read_line(enabled, sizeof(enabled), ZSWAP_PARAMETERS "enabled");
	zswap->enabled = enabled[0] == 'Y';
	read_line(zswap->compressor, sizeof(zswap->compressor), ZSWAP_PARAMETERS "compressor");
	zswap->data = meminfo_bytes("Zswapped:");
	zswap->total = meminfo_bytes("Zswap:");
}
