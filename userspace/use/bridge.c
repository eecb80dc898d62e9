// SPDX-License-Identifier: GPL-2.0
/* The swap that stands in while zram devices are replaced. */
#include <fcntl.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "bridge.h"
#include "cli/text.h"
#include "device.h"
#include "drain.h"
#include "layout.h"

/**
 * bridge_exists() - look for a bridge, which an earlier run may have had to leave
 *
 * Return: whether there is one.
 */
bool bridge_exists(void)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (is_bridge(area))
			return true;
	return false;
}

/**
 * bridge_on_zram() - swap on a new zram device
 * @size: its size
 * @may_use_huffcomp: otherwise it gets zstd, or zram's default
 *
 * Return: 0, or an exit code once the error is reported.
 */
int bridge_on_zram(u64 size, bool may_use_huffcomp)
{
	struct zram_device device = {
		.primary = { "zstd", LEVEL_NONE },
		.sizes[ZRAM_DISKSIZE] = size,
		.priority = BRIDGE_PRIORITY,
	};
	int number = zram_add(), ret;

	if (number < 0)
		return fail_errno(-number, "cannot add a zram device");
	snprintf(device.name, sizeof(device.name), "zram%d", number);
	if (may_use_huffcomp && !zram_write(&device, "comp_algorithm", ALGORITHM))
		strcpy(device.primary.name, ALGORITHM);
	ret = device_start(&device, NULL);
	if (ret && !device_holds_data(device.name))
		zram_remove(number);
	return ret;
}

/**
 * bridge_check_folder() - check a folder before bridge_on_disk() takes room there
 * @size: the bridge's size
 * @folder: where it is to be
 *
 * Return: 0, or an exit code once the error is reported.
 */
int bridge_check_folder(u64 size, const char *folder)
{
	struct statfs disk;
	u64 room;

	if (statfs(folder, &disk))
		return fail_errno(errno, "%s", folder);
	if (disk.f_type == TMPFS_MAGIC || (u32)disk.f_type == RAMFS_MAGIC)
		return fail(EXIT_ERROR, "%s: its files are in memory; --spill needs a disk",
			    folder);
	room = (u64)disk.f_bavail * disk.f_bsize;
	if (room < size)
		return fail(EXIT_ERROR, "%s: --spill needs %s free there, and it has %s", folder,
			    size_text(size), size_text(room));
	return 0;
}

/* Btrfs swaps only on a file that it overwrites in place. Others need not know the flag. */
static void disable_copy_on_write(int fd)
{
	int flags;

	if (ioctl(fd, FS_IOC_GETFLAGS, &flags))
		return;
	flags |= FS_NOCOW_FL;
	ioctl(fd, FS_IOC_SETFLAGS, &flags);
}

static int swap_on_new_file(int fd, const char *path, u64 size)
{
	int error;

	disable_copy_on_write(fd);
	error = posix_fallocate(fd, 0, size);
	if (!error)
		return start_swap(fd, path, size, BRIDGE_PRIORITY);
	close(fd);
	return fail_errno(error, "%s: cannot make a file of %s", path, size_text(size));
}

/**
 * bridge_on_disk() - swap on a new file
 * @size: its size
 * @folder: where to put it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int bridge_on_disk(u64 size, const char *folder)
{
	char *path = xasprintf("%s/" SPILL_FILE, folder);
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	int ret = fd < 0 ? fail_errno(errno, "%s: cannot create", path) :
			   swap_on_new_file(fd, path, size);

	if (ret && fd >= 0)
		unlink(path);
	free(path);
	return ret;
}

static int remove_area(const struct swap_area *area)
{
	int ret = drain(area), error;

	if (ret)
		return ret;
	if (!area->zram[0])
		return save_text(area->path, NULL);
	error = zram_remove(atoi(area->zram + strlen("zram")));
	return error ? fail_errno(error, "%s: cannot remove", area->zram) : 0;
}

/**
 * bridge_remove() - drain the bridge and remove it, if there is one
 *
 * Return: 0, or an exit code once the error is reported.
 */
int bridge_remove(void)
{
	struct swap_list swaps;
	int ret = 0;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (!ret && is_bridge(area))
			ret = remove_area(area);
	return ret;
}
