// SPDX-License-Identifier: GPL-2.0
/*
 * Devices are added and removed within a session, during which the signals that
 * would end the program are held back. The work asks whether one is waiting and
 * unwinds as for an error; the signal then takes effect as the session ends.
 */
#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "apply/zram.h"
#include "cli/file.h"
#include "cli/signals.h"
#include "cli/spawn.h"
#include "scratch_zram.h"

#define ATTRIBUTE	"/sys/block/zram%d/%s"

static bool loaded_driver;

/* Returns 0 or a negative errno. */
static int set_attribute(const struct scratch_zram *device, const char *name, const char *value)
{
	return -write_line(value, ATTRIBUTE, device->number, name);
}

/* Without the zram0 that it makes by default, which would be nobody's. */
static void load_driver(void)
{
	run_program(ARGV("modprobe", "--quiet", "zram", "num_devices=0"));
	loaded_driver = !access(ZRAM_CONTROL, F_OK);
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
	if (access(ZRAM_CONTROL, F_OK))
		load_driver();
	if (access(ZRAM_CONTROL, F_OK))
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
	*device = (struct scratch_zram){ .number = zram_add(), .fd = -1 };
	return device->number < 0 ? fail_errno(-device->number, "cannot add a zram device") : 0;
}

static int open_node(struct scratch_zram *device)
{
	device->fd = zram_open(device->number, O_RDWR | O_DIRECT);
	return min(device->fd, 0);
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
	int error;

	if (device->fd >= 0)
		close(device->fd);
	error = device->taken ? 0 : zram_remove(device->number);
	if (error)
		return fail_errno(error, "zram%d is ours, but cannot be removed", device->number);
	return 0;
}
