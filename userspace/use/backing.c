// SPDX-License-Identifier: GPL-2.0
/*
 * Carrying a zram device's backing device over to its successor.
 *
 * zram takes it by name, and overwrites it. A name is good only while the device stays open:
 * a loop that was detached goes away on its last close, and the next image gets its name.
 * So a name always comes from the running device, and never from a record.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backing.h"

/* The first two spare a flash card. Older kernels lack the third. */
static const char *const settings[NR_WRITEBACK_SETTINGS] = {
	"writeback_limit", "writeback_limit_enable", "compressed_writeback",
};

/**
 * backing_read() - read the settings of a device's backing device
 * @device: the device
 */
void backing_read(struct zram_device *device)
{
	for (size_t i = 0; device->backing[0] && i < ARRAY_SIZE(settings); i++)
		read_line(device->writeback[i], sizeof(device->writeback[i]), "/sys/block/%s/%s",
			  device->name, settings[i]);
}

/* zram has claimed its device, so one that we can claim is another. */
static bool leads_to_claimed_device(const char *path)
{
	struct stat node;
	int fd;

	if (stat(path, &node) || !S_ISBLK(node.st_mode))
		return false;
	fd = open(path, O_RDONLY | O_EXCL | O_CLOEXEC);
	if (fd >= 0)
		close(fd);
	return fd < 0 && (errno == EBUSY || (errno == EACCES && geteuid()));
}

/**
 * backing_check() - check that a running device's backing device can be carried over
 * @device: the device
 *
 * Return: 0, or %EXIT_BUSY once the reason is reported.
 */
int backing_check(const struct zram_device *device)
{
	if (!device->backing[0] || leads_to_claimed_device(device->backing))
		return 0;
	return fail(EXIT_BUSY, "%s would lose its backing device, which is no longer at %s",
		    device->name, device->backing);
}

/**
 * backing_hold() - keep a running device's backing device open until we exit
 * @device: one that has passed backing_check()
 */
void backing_hold(const struct zram_device *device)
{
	if (device->backing[0])
		open(device->backing, O_RDONLY | O_CLOEXEC);
}

/**
 * backing_attach() - give a device that is not set up its backing device
 * @device: the device as it is to be, after backing_hold()
 *
 * Return: 0, or an exit code once the error is reported.
 */
int backing_attach(const struct zram_device *device)
{
	int error = device->backing[0] ? zram_write(device, "backing_dev", device->backing) : 0;

	for (size_t i = 0; !error && i < ARRAY_SIZE(settings); i++)
		if (device->writeback[i][0])
			error = zram_write(device, settings[i], device->writeback[i]);
	return error ? fail_errno(error, "%s: cannot write back to %s", device->name,
				  device->backing) : 0;
}
