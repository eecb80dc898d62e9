// SPDX-License-Identifier: GPL-2.0
/* Starting and stopping one swap area, through zram-generator where it is that one's. */
#include <fcntl.h>
#include <unistd.h>

#include "admin/module.h"
#include "admin/netlink.h"
#include "backing.h"
#include "cli/spawn.h"
#include "device.h"
#include "drop_in.h"
#include "header.h"

/* It is there only while a device starts, and sorts after our other drop-in. */
#define STARTING_DROP_IN	"/run" DROP_INS "/z" OUR_DROP_IN

#define SIZE_TRIES	20
#define SIZE_PAUSE_US	100000

/**
 * device_holds_data() - find out whether a zram device is somebody's disk
 * @name: its name
 *
 * Return: false if it is missing, not set up, empty and unclaimed, or is or was swap.
 */
bool device_holds_data(const char *name)
{
	struct zram_device device;
	bool holds;
	int fd;

	if (!zram_read(&device, name) || !device.sizes[ZRAM_DISKSIZE] || device.swap)
		return false;
	fd = zram_open(zram_number(&device), O_RDONLY);
	if (fd < 0)
		return true;
	holds = device.sizes[ZRAM_DATA] && !has_swap_header(fd);
	close(fd);
	return holds;
}

/**
 * module_level() - read the module's level, without loading it
 *
 * Return: the level, or %LEVEL_NONE.
 */
int module_level(void)
{
	struct module_info info;
	bool loaded;

	if (netlink_probe(&loaded) || !loaded || module_get_info(&info, false))
		return LEVEL_NONE;
	return info.level;
}

/**
 * set_module_level() - set the level that zswap and new devices get
 * @level: the level, or a negative one to leave it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int set_module_level(int level)
{
	const struct module_changes changes = {
		.given[HUFFCOMP_A_LEVEL] = true,
		.value[HUFFCOMP_A_LEVEL] = level,
	};

	return level < 0 || level == module_level() ? 0 : module_set(&changes);
}

/**
 * set_secondaries() - give a device that is not set up those secondaries that zram takes
 * @device: the device as it is to be
 */
void set_secondaries(const struct zram_device *device)
{
	for_each_secondary(priority, device) {
		char *setting = xasprintf("algo=%s priority=%u", device->secondary[priority].name,
					  priority);

		zram_write(device, "recomp_algorithm", setting);
		free(setting);
	}
}

static int load_driver(void)
{
	if (access(ZRAM_CONTROL, F_OK) && !run_program(ARGV("modprobe", "zram")))
		return fail(EXIT_ERROR, "cannot load zram");
	return 0;
}

/**
 * make_device() - see to it that a device exists, with its node
 * @device: the device, by its name
 *
 * Return: 0, or an exit code once the error is reported.
 */
int make_device(const struct zram_device *device)
{
	struct zram_device found;
	int added = -1, ret = load_driver();

	if (ret)
		return ret;
	/* Each new one takes the lowest free number. */
	while (!zram_read(&found, device->name)) {
		added = added < zram_number(device) ? zram_add() : -ENODEV;
		if (added < 0)
			return zram_fail(device, -added, "add it");
	}
	zram_restore_node(device->name);
	return 0;
}

static int write_size(const struct zram_device *device, const char *attribute, u64 bytes)
{
	char text[24];

	snprintf(text, sizeof(text), "%llu", bytes);
	return zram_write(device, attribute, text);
}

/**
 * device_set_limit() - change the most memory that a device may use
 * @device: the device, by its name
 * @limit: the bytes, or 0 for no limit
 */
void device_set_limit(const struct zram_device *device, u64 limit)
{
	write_size(device, "mem_limit", limit);
}

/* zstd allocates without waiting for swap, and says EINVAL if that fails. kswapd catches up. */
static int set_disk_size(const struct zram_device *device)
{
	unsigned int tries = SIZE_TRIES;
	int error;

	while ((error = write_size(device, "disksize", device->sizes[ZRAM_DISKSIZE])) &&
	       (error == EINVAL || error == ENOMEM) && tries--)
		usleep(SIZE_PAUSE_US);
	return error;
}

/* Any other algorithm is a way back, and there zram's default is better than no swap. */
static int start_directly(const struct zram_device *device)
{
	u64 size = device->sizes[ZRAM_DISKSIZE];
	int error = zram_write(device, "comp_algorithm", device->primary.name);
	char path[64];
	int fd, ret;

	if (error && is_huffcomp(device->primary.name))
		return zram_fail(device, error, "give it huffcomp");
	ret = backing_attach(device);
	if (ret)
		return ret;
	error = set_disk_size(device);
	if (error)
		return zram_fail(device, error, "set its size");
	fd = zram_open(zram_number(device), O_WRONLY);
	if (fd < 0)
		return zram_fail(device, -fd, "open it");
	snprintf(path, sizeof(path), "/dev/%s", device->name);
	if (device->is_reserve)
		size -= (RESERVE_SPARE_PAGES - 1) * getpagesize();
	return start_swap(fd, path, size, device->priority, &device->traits);
}

static bool reload_units(void)
{
	return run_program(ARGV("systemctl", "daemon-reload"));
}

/* The priority is in the unit, which the generator writes only when systemd reloads. */
static bool start_unit(const struct zram_device *device, bool has_other_priority)
{
	char *text = drop_in_for_start(device);
	char unit[64], pattern[64];
	bool started;

	snprintf(unit, sizeof(unit), SWAP_UNIT, device->name);
	/* systemd refuses a unit that it has started five times in ten seconds. */
	snprintf(pattern, sizeof(pattern), "*%s.s*", device->name);
	run_program(ARGV("systemctl", "reset-failed", pattern));
	started = !save_text(STARTING_DROP_IN, text) && (!has_other_priority || reload_units()) &&
		  run_program(ARGV("systemctl", "start", unit));
	unlink(STARTING_DROP_IN);
	if (has_other_priority)
		reload_units();
	free(text);
	return started;
}

/* Where zram refuses an algorithm, the generator takes the default and reports success. */
static int start_through_generator(const struct zram_device *device, const struct conf *settings)
{
	struct zram_device asked, ours = *device, result;
	int ret;

	generator_device(settings, device->name, &asked);
	if (asked.backing[0])
		ours.backing[0] = '\0';
	ret = backing_attach(&ours);
	if (ret)
		return ret;
	if (!start_unit(device, max(asked.priority, -1) != max(device->priority, -1)) ||
	    !zram_read(&result, device->name) || !result.swap)
		return fail(EXIT_ERROR,
			    SWAP_UNIT " did not start; see 'journalctl -u " SETUP_UNIT "'",
			    device->name, device->name);
	if (is_huffcomp(device->primary.name) && !is_huffcomp(result.primary.name))
		return fail(EXIT_ERROR, "zram-generator gave %s %s instead of huffcomp",
			    device->name, result.primary.name);
	device_set_limit(device, 0);
	return 0;
}

/**
 * device_start() - set a device up and swap on it
 * @device: the device as it is to be, but that it gets no memory limit yet
 * @owner: zram's owner, or NULL to pass it by. zram-generator may make the device larger.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int device_start(const struct zram_device *device, const struct owner *owner)
{
	bool has_level = !strcmp(device->primary.name, ALGORITHM);
	int ret, error;

	if (device_holds_data(device->name))
		return fail(EXIT_BUSY, "%s: something else has taken it", device->name);
	ret = make_device(device) ?: has_level ? set_module_level(device->primary.level) : 0;
	if (ret)
		return ret;
	error = zram_reset(device);
	if (error)
		return zram_fail(device, error, "reset it");
	set_secondaries(device);
	if (owner && generator_swaps_on(owner, device->name))
		return start_through_generator(device, &owner->settings);
	return start_directly(device);
}

/**
 * device_start_new() - add a device, under whatever name is free, and swap on it
 * @wanted: the device as it is to be
 *
 * Return: 0, or an exit code once the error is reported.
 */
int device_start_new(const struct zram_device *wanted)
{
	struct zram_device device = *wanted;
	int number, ret = load_driver();

	if (ret)
		return ret;
	number = zram_add();
	if (number < 0)
		return fail_errno(-number, "cannot add a zram device");
	snprintf(device.name, sizeof(device.name), "zram%d", number);
	ret = device_start(&device, NULL);
	if (ret && !device_holds_data(device.name))
		zram_remove(number);
	return ret;
}

/**
 * device_remove() - undo device_start_new(), once the device is no longer swap
 * @name: its name
 *
 * Return: 0, or an exit code once the error is reported.
 */
int device_remove(const char *name)
{
	int error = zram_remove(atoi(name + strlen("zram")));

	return error ? fail_errno(error, "%s: cannot remove", name) : 0;
}

/* They may be running though the generator's settings are gone. A pattern needs no match. */
static bool stop_units(const char *name)
{
	char swap_unit[64], setup_unit[64];

	snprintf(swap_unit, sizeof(swap_unit), SWAP_UNIT "*", name);
	snprintf(setup_unit, sizeof(setup_unit), SETUP_UNIT "*", name);
	return run_program(ARGV("systemctl", "--quiet", "stop", swap_unit, setup_unit));
}

/**
 * device_stop() - reset a device that is no longer swap
 * @name: its name
 * @owner: zram's owner
 *
 * Return: 0, or an exit code once the error is reported.
 */
int device_stop(const char *name, const struct owner *owner)
{
	struct zram_device device;
	int error;

	/* systemd would stop them by itself, and reset the device at some later time. */
	if (systemd_is_running() && !stop_units(name) && generator_swaps_on(owner, name))
		return fail(EXIT_ERROR, "cannot stop " SETUP_UNIT, name);
	error = zram_read(&device, name) ? zram_reset(&device) : 0;
	return error ? zram_fail(&device, error, "reset it") : 0;
}
