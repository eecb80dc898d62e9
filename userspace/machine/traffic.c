// SPDX-License-Identifier: GPL-2.0
/* How many pages have gone through zswap, and what kind of disk is behind it. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "machine.h"

#define SECTOR_SIZE	512
/* Encryption on a logical volume on a partition, and more. */
#define MAX_STACKING	4

/**
 * traffic_read() - read the kernel's counts since the boot
 * @machine: a snapshot with %OBSERVE_RUNNING
 *
 * Return: the counts.
 */
struct traffic traffic_read(const struct machine *machine)
{
	const char *counts = text_of("/proc/vmstat");
	struct traffic traffic = {
		.stored = count_after(counts, "zswpout "),
		.loaded = count_after(counts, "zswpin "),
		.written_back = machine->zswap.counters[ZSWAP_WRITTEN_BACK],
		.swapped_in = count_after(counts, "pswpin "),
	};
	u64 sectors;

	/* There zsmalloc writes nothing back. */
	if (traffic.written_back == COUNT_UNKNOWN && kernel_is_before(&machine->kernel, "6.2"))
		traffic.written_back = 0;
	for_each_device(device, &machine->zram)
		if (device->role &&
		    sscanf(line_of("/sys/block/%s/stat", device->name), "%*u %*u %llu",
			   &sectors) == 1)
			traffic.from_zram += sectors * SECTOR_SIZE / machine->kernel.page_size;
	return traffic;
}

static bool is_card(const char *device, int depth)
{
	const char *real = arena_adopt(realpath(rooted(device), NULL));
	const struct paths below = find_paths("%s/slaves/*", device);

	for_each_path(other, below)
		if (depth && is_card(other, depth - 1))
			return true;
	/* A partition has that file in its disk's folder. */
	return (real && strstr(real, "/mmcblk")) || number_of("%s/removable", device) == 1 ||
	       number_of("%s/../removable", device) == 1;
}

static bool lies_on_card(const char *path)
{
	struct stat file;
	dev_t number;

	if (starts_with(path, "/dev/mmcblk"))
		return true;
	if (stat(rooted(path), &file))
		return false;
	number = S_ISBLK(file.st_mode) ? file.st_rdev : file.st_dev;
	return is_card(formatted("/sys/dev/block/%u:%u", major(number), minor(number)),
		       MAX_STACKING);
}

/**
 * is_on_card() - find out whether swap is on a memory card or a stick
 * @path: its partition or file
 *
 * A file on Btrfs does not have its device's number, and a root may be mounted from a
 * /dev/root that does not exist. So both the file and its mount are asked.
 *
 * Return: false if it is not, or we cannot tell.
 */
bool is_on_card(const char *path)
{
	const char *device = device_under(path);

	return lies_on_card(path) || (device && lies_on_card(device));
}
