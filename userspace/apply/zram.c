// SPDX-License-Identifier: GPL-2.0
/* Changing zram devices, through their files in /sys. */
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cli/file.h"
#include "zram.h"

/* udev makes a device's node and looks inside it, each in its own time. */
#define RETRIES		1000
#define RETRY_US	10000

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
	unsigned int major, minor;

	if (sscanf(line_of("/sys/block/%s/dev", name), "%u:%u", &major, &minor) == 2)
		mknod(formatted("/dev/%s", name), S_IFBLK | 0600, makedev(major, minor));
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
