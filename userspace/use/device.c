// SPDX-License-Identifier: GPL-2.0
/* Starting and stopping one swap area, through zram-generator where it is that one's. */
#include <fcntl.h>
#include <sys/swap.h>
#include <unistd.h>

#include "admin/module.h"
#include "admin/netlink.h"
#include "cli/spawn.h"
#include "device.h"
#include "drop_in.h"

/* It is there only while a device starts, and sorts after our other drop-in. */
#define STARTING_DROP_IN	"/run" DROP_INS "/z" OUR_DROP_IN

/* The first page of a swap area ends with this, and has these fields in host order. */
#define SWAP_MAGIC		"SWAPSPACE2"
#define SWAP_MAGIC_SIZE		(sizeof(SWAP_MAGIC) - 1)
#define SWAP_VERSION_AT		1024
#define SWAP_LAST_PAGE_AT	1028

static bool has_swap_header(int fd)
{
	char magic[SWAP_MAGIC_SIZE];

	return pread(fd, magic, sizeof(magic), getpagesize() - sizeof(magic)) == sizeof(magic) &&
	       !memcmp(magic, SWAP_MAGIC, sizeof(magic));
}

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

/**
 * make_device() - see to it that a device exists, with its node
 * @device: the device, by its name
 *
 * Return: 0, or an exit code once the error is reported.
 */
int make_device(const struct zram_device *device)
{
	struct zram_device found;
	int added = -1;

	if (access(ZRAM_CONTROL, F_OK) && !run_program(ARGV("modprobe", "zram")))
		return fail(EXIT_ERROR, "cannot load zram");
	/* Each new one takes the lowest free number. */
	while (!zram_read(&found, device->name)) {
		added = added < zram_number(device) ? zram_add() : -ENODEV;
		if (added < 0)
			return zram_fail(device, -added, "add it");
	}
	zram_restore_node(device->name);
	return 0;
}

/**
 * start_swap() - do the work of mkswap and swapon
 * @fd: the device or file, open for writing; this closes it
 * @path: its name
 * @size: its size
 * @priority: its priority, or a negative one to leave that to the kernel
 *
 * Return: 0, or an exit code once the error is reported.
 */
int start_swap(int fd, const char *path, u64 size, int priority)
{
	const size_t page_size = getpagesize();
	const u32 version = 1, last_page = min_t(u64, size / page_size - 1, U32_MAX);
	char *header = xcalloc(page_size, 1);
	int error;

	memcpy(header + SWAP_VERSION_AT, &version, sizeof(version));
	memcpy(header + SWAP_LAST_PAGE_AT, &last_page, sizeof(last_page));
	memcpy(header + page_size - SWAP_MAGIC_SIZE, SWAP_MAGIC, SWAP_MAGIC_SIZE);
	error = pwrite(fd, header, page_size, 0) < 0 || fsync(fd) ? errno : 0;
	close(fd);
	free(header);
	if (!error && swapon(path, priority < 0 ? 0 : SWAP_FLAG_PREFER | priority))
		error = errno;
	return error ? fail_errno(error, "%s: cannot swap on it", path) : 0;
}

static int write_size(const struct zram_device *device, const char *attribute, u64 bytes)
{
	char text[24];

	snprintf(text, sizeof(text), "%llu", bytes);
	return zram_write(device, attribute, text);
}

static void set_backing(const struct zram_device *device)
{
	int error = device->backing[0] ? zram_write(device, "backing_dev", device->backing) : 0;

	if (error)
		notice("%s: cannot write back to %s: %s", device->name, device->backing,
		       strerror(error));
}

/* Any other algorithm is a way back, and there zram's default is better than no swap. */
static int start_directly(const struct zram_device *device)
{
	int error = zram_write(device, "comp_algorithm", device->primary.name);
	char path[64];
	int fd;

	if (error && is_huffcomp(device->primary.name))
		return zram_fail(device, error, "give it huffcomp");
	set_backing(device);
	error = write_size(device, "mem_limit", device->memory_limit) ?:
		write_size(device, "disksize", device->sizes[ZRAM_DISKSIZE]);
	if (error)
		return zram_fail(device, error, "set its size");
	fd = zram_open(zram_number(device), O_WRONLY);
	if (fd < 0)
		return zram_fail(device, -fd, "open it");
	snprintf(path, sizeof(path), "/dev/%s", device->name);
	return start_swap(fd, path, device->sizes[ZRAM_DISKSIZE], device->priority);
}

static bool start_unit(const struct zram_device *device)
{
	char *text = drop_in_for_start(device);
	char unit[64], pattern[64];
	bool started;

	snprintf(unit, sizeof(unit), SWAP_UNIT, device->name);
	/* systemd refuses a unit that it has started five times in ten seconds. */
	snprintf(pattern, sizeof(pattern), "*%s.s*", device->name);
	run_program(ARGV("systemctl", "reset-failed", pattern));
	started = !save_text(STARTING_DROP_IN, text) &&
		  run_program(ARGV("systemctl", "start", unit));
	unlink(STARTING_DROP_IN);
	free(text);
	return started;
}

/* Where zram refuses an algorithm, the generator takes the default and reports success. */
static int start_through_generator(const struct zram_device *device, const struct conf *settings)
{
	struct zram_device result;

	if (!conf_find(settings, device->name, BACKING_KEY))
		set_backing(device);
	if (!start_unit(device) || !zram_read(&result, device->name) || !result.swap)
		return fail(EXIT_ERROR,
			    SWAP_UNIT " did not start; see 'journalctl -u " SETUP_UNIT "'",
			    device->name, device->name);
	if (is_huffcomp(device->primary.name) && !is_huffcomp(result.primary.name))
		return fail(EXIT_ERROR, "zram-generator gave %s %s instead of huffcomp",
			    device->name, result.primary.name);
	if (device->memory_limit && !conf_find(settings, device->name, LIMIT_KEY))
		write_size(device, "mem_limit", device->memory_limit);
	return 0;
}

/**
 * device_start() - set a device up and swap on it
 * @device: the device as it is to be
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
