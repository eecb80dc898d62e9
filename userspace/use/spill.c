// SPDX-License-Identifier: GPL-2.0
/* The swap file of --spill: a bridge on a disk, which must leave no page behind. */
#include <fcntl.h>
#include <linux/f2fs.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cli/text.h"
#include "header.h"
#include "pages/sample.h"
#include "record.h"
#include "report.h"
#include "spill.h"

/* Names the file for as long as that exists, so that it is found after a kill or a crash. */
#define SPILL_RECORD	RECORD_FOLDER "/spill"

/**
 * spill_check_folder() - check a folder before spill_start() takes room there
 * @size: the file's size
 * @folder: where it is to be
 *
 * Return: 0, or an exit code once the error is reported.
 */
int spill_check_folder(u64 size, const char *folder)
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

static void change_flags(int fd, int clear, int set)
{
	int flags;

	if (ioctl(fd, FS_IOC_GETFLAGS, &flags))
		return;
	flags = (flags & ~clear) | set;
	ioctl(fd, FS_IOC_SETFLAGS, &flags);
}

/*
 * Btrfs and f2fs swap only on a file that they overwrite in place, as erasing it needs too.
 * Btrfs takes the two changes only one at a time. Other file systems refuse what they lack.
 */
static void keep_in_place(int fd)
{
	u32 pinned = true;

	change_flags(fd, FS_COMPR_FL | FS_NOCOMP_FL, 0);
	change_flags(fd, 0, FS_NOCOW_FL);
	ioctl(fd, F2FS_IOC_SET_PIN_FILE, &pinned);
}

static int swap_on_new_file(int fd, const char *path, u64 size)
{
	int error;

	keep_in_place(fd);
	error = posix_fallocate(fd, 0, size);
	if (!error)
		return start_swap(fd, path, size, BRIDGE_PRIORITY, &(struct swap_traits){});
	close(fd);
	return fail_errno(error, "%s: cannot make a file of %s", path, size_text(size));
}

static int forget_file(void)
{
	int ret = save_text(SPILL_RECORD, NULL);

	rmdir(RECORD_FOLDER);
	return ret;
}

/* Returns a path to free(). */
static char *file_in(const char *folder)
{
	char resolved[PATH_MAX];

	return xasprintf("%s/" SPILL_FILE, realpath(folder, resolved) ?: folder);
}

/**
 * spill_start() - swap on a new file
 * @size: its size, in whole MiB
 * @folder: where to put it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int spill_start(u64 size, const char *folder)
{
	char *path = file_in(folder);
	int ret = save_text(SPILL_RECORD, path);
	int fd = ret ? -1 : open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	ret = ret ?: fd < 0 ? fail_errno(errno, "%s: cannot create", path) :
			      swap_on_new_file(fd, path, size);
	if (ret && fd >= 0)
		unlink(path);
	if (ret)
		forget_file();
	free(path);
	return ret;
}

/* Returns 0 or a positive errno. Each part is flushed, since memory may be short. */
static int overwrite(int fd, off_t size)
{
	void *zeros = map_buffer(SIZE_UNIT);
	int error = 0;

	for (off_t done = 0; done < size && !error;) {
		ssize_t written = write(fd, zeros, min_t(off_t, size - done, SIZE_UNIT));

		error = written < 0 || sync_file_range(fd, 0, 0, SYNC_FILE_RANGE_WRITE_AND_WAIT) ?
			errno : 0;
		done += written;
	}
	unmap_buffer(zeros, SIZE_UNIT);
	return error ?: fsync(fd) ? errno : 0;
}

/* The folder may be one that anybody can write to. */
static bool is_ours(const struct stat *file)
{
	return S_ISREG(file->st_mode) && file->st_uid == geteuid() && file->st_nlink == 1;
}

/**
 * spill_erase() - overwrite the file, and then remove it
 * @path: the file, which is no longer swap
 *
 * Return: 0, or an exit code once the error is reported.
 */
int spill_erase(const char *path)
{
	int fd = open(path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	struct stat file;
	int error = fd < 0 || fstat(fd, &file) ? errno :
		    is_ours(&file) ? overwrite(fd, file.st_size) : EPERM;

	close(fd);
	if (error)
		return fail_errno(error, "%s: cannot overwrite", path);
	return save_text(path, NULL) ?: forget_file();
}

static bool is_swap(const char *path)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	return find_area(&swaps, path);
}

static void erase_if_left(char *path)
{
	struct stat file;

	if (path && !lstat(path, &file) && is_ours(&file) && !is_swap(path) &&
	    (is_dry_run() || !spill_erase(path)))
		report_change("%s: overwritten and removed", path);
	free(path);
}

/**
 * spill_clean_up() - erase a file that an earlier run has left, unless that is still swap
 * @folder: where to look besides the place on record, or NULL
 */
void spill_clean_up(const char *folder)
{
	char *recorded = read_text(SPILL_RECORD), *named = folder ? file_in(folder) : NULL;

	if (recorded && access(recorded, F_OK) && !is_dry_run())
		forget_file();
	if (recorded && named && !strcmp(recorded, named))
		recorded[0] = '\0';
	erase_if_left(recorded);
	erase_if_left(named);
}
