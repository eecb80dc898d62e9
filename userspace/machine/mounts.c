// SPDX-License-Identifier: GPL-2.0
/* What is mounted, and what /etc/fstab says of swap. */
#include <libgen.h>
#include <libmount.h>
#include <stdlib.h>
#include <sys/sysmacros.h>

#include "conf.h"
#include "mounts.h"

#define FSTAB	"/etc/fstab"

static bool has_option(const char *options, const char *name)
{
	return options && !mnt_optstr_get_option(options, name, NULL, NULL);
}

/*
 * After an error a file system changes its own options, and not the mount's. Some releases
 * of ext4 refuse writes and change neither.
 */
static bool has_failed(const char *device, struct libmnt_fs *mount)
{
	const char *options = mnt_fs_get_fs_options(mount);

	return has_option(mnt_fs_get_vfs_options(mount), "rw") &&
	       (atoi(line_of("/sys/fs/ext4/%s/errors_count", device)) ||
		has_option(options, "ro") || has_option(options, "emergency_ro") ||
		has_option(options, "shutdown"));
}

/**
 * find_mount() - find the file system that is on a block device
 * @device: the device's name
 *
 * Return: the mount, which has no path if there is none in our namespace.
 */
struct mount find_mount(const char *device)
{
	struct libmnt_table *table = mnt_new_table_from_file(rooted("/proc/self/mountinfo"));
	struct libmnt_fs *found = NULL;
	unsigned int major, minor;
	struct mount mount = {};

	if (table &&
	    sscanf(line_of("/sys/class/block/%s/dev", device), "%u:%u", &major, &minor) == 2)
		found = mnt_table_find_devno(table, makedev(major, minor), MNT_ITER_FORWARD);
	if (found)
		mount = (struct mount){ formatted("%s", mnt_fs_get_target(found)),
					has_failed(device, found) };
	mnt_unref_table(table);
	return mount;
}

/**
 * device_under() - find the block device that a file's file system was mounted from
 * @file: its whole path, without links
 *
 * Return: the device's path, or NULL.
 */
const char *device_under(const char *file)
{
	struct libmnt_table *table = mnt_new_table_from_file(rooted("/proc/self/mountinfo"));
	char *folder = formatted("%s", file);
	struct libmnt_fs *found = NULL;
	const char *source;

	while (table && !found && strlen(folder) > 1) {
		folder = dirname(folder);
		found = mnt_table_find_target(table, folder, MNT_ITER_BACKWARD);
	}
	source = formatted("%s", mnt_fs_get_srcpath(found) ?: "");
	mnt_unref_table(table);
	return starts_with(source, "/dev/") ? source : NULL;
}

/**
 * fstab_read() - read the lines for swap in /etc/fstab
 *
 * Return: what they ask for.
 */
struct fstab fstab_read(void)
{
	struct libmnt_table *table = mnt_new_table_from_file(rooted(FSTAB));
	struct libmnt_iter *position = mnt_new_iter(MNT_ITER_FORWARD);
	struct fstab fstab = {};
	struct libmnt_fs *entry;

	while (!mnt_table_next_fs(table, position, &entry)) {
		const char *options = mnt_fs_get_options(entry);

		if (!mnt_fs_is_swaparea(entry))
			continue;
		fstab.asks_for_discard |= has_option(options, "discard");
		if (!fstab.place && !has_option(options, "noauto"))
			fstab.place = find_mention(FSTAB, mnt_fs_get_source(entry) ?: "",
						   "\\sswap") ?: FSTAB;
	}
	mnt_free_iter(position);
	mnt_unref_table(table);
	return fstab;
}
