// SPDX-License-Identifier: GPL-2.0
/* The zram devices, through their files in /sys. */
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "huffcomp_codec.h"
#include "zram.h"

/* udev makes a device's node and looks inside it, each in its own time. */
#define RETRIES		1000
#define RETRY_US	10000
/* Whatever the size of a page. */
#define BD_STAT_UNIT	4096

const struct zram_field zram_fields[NR_ZRAM_SIZES] = {
	[ZRAM_DISKSIZE] = { "disksize", "DISKSIZE", "Capacity of the zram device" },
	[ZRAM_DATA] = { "data", "DATA", "Data stored, before compression" },
	[ZRAM_COMPRESSED] = { "compressed", "COMPR", "Data stored, after compression" },
	[ZRAM_TOTAL] = { "total", "TOTAL", "Memory used, with the allocator's overhead" },
};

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

static int read_level(const struct zram_device *device, unsigned int priority, const char *name)
{
	char line[64], *rest = line, *word;

	if (uses_crypto_api(device)) {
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
	char *path = xasprintf("/sys/block/%s/recomp_algorithm", device->name);
	FILE *file = fopen(path, "re");
	char *entry = NULL;
	size_t room;

	free(path);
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

static void read_swap(struct zram_device *device)
{
	const struct swap_area *area;
	struct swap_list swaps;

	swap_list_read(&swaps);
	area = swap_on_zram(&swaps, device->name);
	device->swap = area;
	device->is_reserve = area && area->is_reserve;
	device->priority = area ? area->priority : 0;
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

/**
 * zram_read() - read one device
 * @device: the result
 * @name: its name
 *
 * Return: false if there is no such device.
 */
bool zram_read(struct zram_device *device, const char *name)
{
	char line[512];

	memset(device, 0, sizeof(*device));
	snprintf(device->name, sizeof(device->name), "%.31s", name);
	if (!zram_read_sizes(device))
		return false;
	read_line(line, sizeof(line), "/sys/block/%s/comp_algorithm", name);
	parse_algorithm(device, 0, line);
	device->shares_level = uses_crypto_api(device);
	device->refuses_huffcomp = !uses_crypto_api(device) && !strstr(line, ALGORITHM) &&
				   !has_attribute(device, "huffcomp_levels");
	read_secondaries(device);
	read_swap(device);
	read_io(device);
	return true;
}

/**
 * zram_takes() - find out whether a device's driver has an algorithm
 * @device: the device
 * @algorithm: the name
 *
 * Return: the answer. Before Linux 6.12, huffcomp counts whether or not it can be loaded.
 */
bool zram_takes(const struct zram_device *device, const char *algorithm)
{
	char line[512], *rest = line, *name;

	if (!strcmp(algorithm, ALGORITHM) || !strcmp(algorithm, ALGORITHM_MAX))
		return !device->refuses_huffcomp;
	read_line(line, sizeof(line), "/sys/block/%s/comp_algorithm", device->name);
	while ((name = strsep(&rest, " []")))
		if (name[0] && !strcmp(name, algorithm))
			return true;
	return false;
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
		list.count += zram_read(&list.devices[list.count], entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);
	return list;
}

/**
 * zram_write() - write to one of a device's files
 * @device: the device
 * @attribute: the file's name
 * @value: what to write
 *
 * Return: 0 or a positive errno.
 */
int zram_write(const struct zram_device *device, const char *attribute, const char *value)
{
	return write_line(value, "/sys/block/%s/%s", device->name, attribute);
}

/**
 * zram_add() - have the driver make a new device
 *
 * Return: its number, or a negative errno.
 */
int zram_add(void)
{
	char line[16];

	/* Reading this file is what adds the device. */
	if (!read_line(line, sizeof(line), ZRAM_CONTROL "/hot_add") || !line[0])
		return -errno;
	return atoi(line);
}

/**
 * zram_remove() - remove a device, and with it all that it holds
 * @number: the device's
 *
 * Return: 0 or a positive errno, which is %EBUSY if the device stays open.
 */
int zram_remove(int number)
{
	unsigned int tries = RETRIES;
	char text[16];
	int error;

	snprintf(text, sizeof(text), "%d", number);
	while ((error = write_line(text, ZRAM_CONTROL "/hot_remove")) == EBUSY && tries--)
		usleep(RETRY_US);
	return error;
}

/**
 * zram_reset() - drop all that a device holds, and its settings
 * @device: the device
 *
 * Return: as for zram_remove().
 */
int zram_reset(const struct zram_device *device)
{
	unsigned int tries = RETRIES;
	int error;

	while ((error = zram_write(device, "reset", "1")) == EBUSY && tries--)
		usleep(RETRY_US);
	return error;
}

/**
 * zram_restore_node() - make a device's usual node again, if that was renamed or removed
 * @name: the device's name
 *
 * An error shows when the node is opened.
 */
void zram_restore_node(const char *name)
{
	char *path = xasprintf("/dev/%s", name);
	unsigned int major, minor;
	char number[32];

	read_line(number, sizeof(number), "/sys/block/%s/dev", name);
	if (sscanf(number, "%u:%u", &major, &minor) == 2)
		mknod(path, S_IFBLK | 0600, makedev(major, minor));
	free(path);
}

/**
 * zram_open() - open a device that nothing else has mounted or claimed
 * @number: the device's
 * @flags: as for open()
 *
 * Return: the descriptor, or a negative errno.
 */
int zram_open(int number, int flags)
{
	char path[32];
	int fd;

	snprintf(path, sizeof(path), "/dev/zram%d", number);
	for (unsigned int tries = 0; tries < RETRIES && access(path, F_OK); tries++)
		usleep(RETRY_US);
	fd = open(path, flags | O_EXCL | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

/**
 * zram_fail() - report an error from zram_write()
 * @device: the device
 * @error: the error
 * @action: what the write was for, to follow "cannot"
 *
 * Return: the exit code.
 */
int zram_fail(const struct zram_device *device, int error, const char *action)
{
	if (is_denial(error))
		return fail(EXIT_DENIED, "%s: cannot %s: " DENIAL, device->name, action);
	if (error == EAGAIN)
		return fail(EXIT_BUSY, "%s: cannot %s: it is being recompressed or written back",
			    device->name, action);
	return fail_errno(error, "%s: cannot %s", device->name, action);
}
