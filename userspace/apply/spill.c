// SPDX-License-Identifier: GPL-2.0
/* The swap file of --spill: a bridge on a disk, which must leave no page behind. */
#include <fcntl.h>
#include <linux/f2fs.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "pages/sample.h"
#include "steps.h"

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

/* With the record, the file is found after a kill or a crash. */
static int record(const char *path, const struct plan *plan)
{
	return do_file(&(struct step){ .name = state_paths[FILE_SPILL], .value = path }, plan);
}

/**
 * do_spill() - take a %STEP_SPILL
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_spill(const struct step *step, const struct plan *plan)
{
	const char *path = step->name;
	int ret = record(path, plan);
	int fd = ret ? -1 : open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	ret = ret ?: fd < 0 ? fail_errno(errno, "%s: cannot create", path) :
			      swap_on_new_file(fd, path, step->device.sizes[ZRAM_DISKSIZE]);
	if (ret && fd >= 0)
		unlink(path);
	if (ret)
		record(NULL, plan);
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
 * do_erase() - take a %STEP_ERASE
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_erase(const struct step *step, const struct plan *plan)
{
	const char *path = step->name;
	int fd = open(path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	struct stat file;
	int error = fd < 0 || fstat(fd, &file) ? errno :
		    is_ours(&file) ? overwrite(fd, file.st_size) : EPERM;

	close(fd);
	if (error)
		return fail_errno(error, "%s: cannot overwrite", path);
	return save_text(path, NULL) ?: record(NULL, plan);
}
