// SPDX-License-Identifier: GPL-2.0
/*
 * Devices are added and removed within a session, during which the signals that
 * would end the program are held back. The work asks whether one is waiting and
 * unwinds as for an error; the signal then takes effect as the session ends.
 */
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "admin/system.h"
#include "cli/signals.h"
#include "scratch_zram.h"

#define CONTROL		"/sys/class/zram-control"
#define ATTRIBUTE	"/sys/block/zram%d/%s"
/* udev makes the device's node and looks inside it, each in its own time. */
#define RETRIES		1000
#define RETRY_US	10000

static bool loaded_driver;

/* Returns 0 or a negative errno, as does the next. */
static int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int ret = fd < 0 || write(fd, text, strlen(text)) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return ret;
}

static int set_attribute(const struct scratch_zram *device, const char *name, const char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), ATTRIBUTE, device->number, name);
	return write_file(path, value);
}

/* Without the zram0 that it makes by default, which would be nobody's. */
static void load_driver(void)
{
	char *const argv[] = { "modprobe", "--quiet", "zram", "num_devices=0", NULL };
	pid_t pid;

	if (!posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ) ||
	    !posix_spawn(&pid, "/sbin/modprobe", NULL, NULL, argv, environ))
		waitpid(pid, NULL, 0);
	loaded_driver = !access(CONTROL, F_OK);
}

/* A driver that someone has since added a device to stays. */
static void unload_driver(void)
{
	glob_t devices;

	if (glob("/sys/block/zram*", 0, NULL, &devices) == GLOB_NOMATCH)
		syscall(SYS_delete_module, "zram", O_NONBLOCK);
	globfree(&devices);
}

/**
 * zram_session_begin() - get ready to add devices, loading the driver if need be
 *
 * Return: 0, or an exit code once the error is reported. Either way, call
 * zram_session_end().
 */
int zram_session_begin(void)
{
	signals_hold();
	if (geteuid())
		return fail(EXIT_DENIED, "only root may add a zram device; try again with sudo");
	if (access(CONTROL, F_OK))
		load_driver();
	if (access(CONTROL, F_OK))
		return fail(EXIT_ERROR, "this kernel has no zram; 'modprobe zram' may say why");
	return 0;
}

/**
 * zram_session_end() - leave the driver as it was; after an interrupt, never return
 */
void zram_session_end(void)
{
	if (loaded_driver)
		unload_driver();
	loaded_driver = false;
	signals_release();
}

/**
 * scratch_add() - have the driver make a new device
 * @device: filled in, until scratch_remove()
 *
 * Return: 0, or an exit code once the error is reported.
 */
int scratch_add(struct scratch_zram *device)
{
	char line[16];

	/* Reading this file is what adds the device. */
	if (!read_line(line, sizeof(line), CONTROL "/hot_add") || !line[0])
		return fail_errno(errno, "cannot add a zram device");
	*device = (struct scratch_zram){ .number = atoi(line), .fd = -1 };
	return 0;
}

static int open_node(struct scratch_zram *device)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/zram%d", device->number);
	for (unsigned int tries = 0; tries < RETRIES && access(path, F_OK); tries++)
		usleep(RETRY_US);
	device->fd = open(path, O_RDWR | O_DIRECT | O_EXCL | O_CLOEXEC);
	return device->fd < 0 ? -errno : 0;
}

/**
 * scratch_start() - set a new device up, and open it
 * @device: from scratch_add()
 * @algorithm: its compressor
 * @size: its capacity
 *
 * Return: 0 or a negative errno, which is -EINVAL for an unknown algorithm.
 */
int scratch_start(struct scratch_zram *device, const char *algorithm, u64 size)
{
	char text[24];
	int ret;

	snprintf(text, sizeof(text), "%llu", size);
	ret = set_attribute(device, "comp_algorithm", algorithm) ?:
	      set_attribute(device, "disksize", text);
	/* zramctl --find takes any device that is not yet set up. */
	device->taken = ret == -EBUSY;
	return ret ?: open_node(device);
}

/**
 * scratch_memory() - read the memory that a device uses
 * @device: a started one
 * @bytes: receives the kernel's mem_used_total
 *
 * Return: 0, or an exit code once the error is reported.
 */
int scratch_memory(const struct scratch_zram *device, u64 *bytes)
{
	char line[256];

	read_line(line, sizeof(line), ATTRIBUTE, device->number, "mm_stat");
	if (sscanf(line, "%*u %*u %llu", bytes) != 1)
		return fail(EXIT_ERROR, "zram%d: cannot read its mm_stat", device->number);
	return 0;
}

/**
 * scratch_remove() - remove a device, and with it all that it holds
 * @device: from scratch_add()
 *
 * Return: 0, or an exit code once the error is reported.
 */
int scratch_remove(struct scratch_zram *device)
{
	char text[16];
	int ret;

	if (device->fd >= 0)
		close(device->fd);
	if (device->taken)
		return 0;
	snprintf(text, sizeof(text), "%d", device->number);
	ret = write_file(CONTROL "/hot_remove", text);
	for (unsigned int tries = 0; ret == -EBUSY && tries < RETRIES; tries++) {
		usleep(RETRY_US);
		ret = write_file(CONTROL "/hot_remove", text);
	}
	if (ret)
		return fail_errno(-ret, "zram%d is ours, but cannot be removed", device->number);
	return 0;
}
