// SPDX-License-Identifier: GPL-2.0
/* The steps that set a zram device up, or take it down. */
#include <fcntl.h>
#include <unistd.h>

#include "owners/generator.h"
#include "steps.h"
#include "zram.h"

#define SIZE_TRIES	20
#define SIZE_PAUSE_US	100000
/* A device that ends up over its memory limit gets this fraction more than it uses. */
#define LIMIT_SLACK	8

/**
 * do_journal() - take a %STEP_JOURNAL
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_journal(const struct step *step, const struct plan *plan)
{
	/* A backing device's name stays its own only while it is open, so until we exit. */
	for_each_device(device, &plan->machine->zram)
		if (device->role && device->backing[0])
			open(device->backing, O_RDONLY | O_CLOEXEC);
	return save_text(state_paths[FILE_JOURNAL], step->value);
}

static int load_driver(void)
{
	if (!exists(ZRAM_CONTROL) && !run_program(ARGV("modprobe", "zram")))
		return fail(EXIT_ERROR, "cannot load zram");
	return 0;
}

/**
 * do_add() - take a %STEP_ADD
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_add(const struct step *step, const struct plan *plan)
{
	const struct zram_device *device = &step->device;
	int added = -1, ret = load_driver();

	/* Each new one takes the lowest free number. */
	while (!ret && !exists("/sys/block/%s", device->name)) {
		added = added < zram_number(device) ? zram_add() : -ENODEV;
		ret = added < 0 ? zram_fail(device, -added, "add it") : 0;
	}
	zram_restore_node(device->name);
	return ret;
}

/* The journal has the device removed again, if it does not become swap. */
static int note_as_temporary(int number)
{
	const char *journal = state_paths[FILE_JOURNAL];

	return save_text(journal, formatted("%stemporary = zram%d\n", text_of("%s", journal) ?: "",
					    number));
}

/* It gets the lowest free number, which is noted first in case this is killed. */
static int add_nameless(struct zram_device *device)
{
	int expected = 0, number, ret = load_driver();

	while (exists("/sys/block/zram%d", expected))
		expected++;
	ret = ret ?: note_as_temporary(expected);
	if (ret)
		return ret;
	number = zram_add();
	if (number < 0)
		return fail_errno(-number, "cannot add a zram device");
	snprintf(device->name, sizeof(device->name), "zram%d", number);
	zram_restore_node(device->name);
	return number == expected ? 0 : note_as_temporary(number);
}

static void name_secondaries(const struct zram_device *device)
{
	for_each_secondary(priority, device)
		zram_write(device, "recomp_algorithm",
			   formatted("algo=%s priority=%u", device->secondary[priority].name,
				     priority));
}

/*
 * zstd allocates without waiting for swap, and says EINVAL if that fails. kswapd catches up.
 * From Linux 6.12, such a failure also puts the device back on zram's default algorithm.
 */
static int set_disk_size(const struct zram_device *device)
{
	const char *size = formatted("%llu", device->sizes[ZRAM_DISKSIZE]);
	unsigned int tries = SIZE_TRIES;
	int error;

	while ((error = zram_write(device, "disksize", size)) &&
	       (error == EINVAL || error == ENOMEM) && tries--) {
		usleep(SIZE_PAUSE_US);
		zram_write(device, "comp_algorithm", device->primary.name);
		name_secondaries(device);
	}
	return error;
}

static int attach_backing(const struct zram_device *device)
{
	int error = device->backing[0] ? zram_write(device, "backing_dev", device->backing) : 0;

	for (size_t i = 0; !error && device->backing[0] && i < NR_WRITEBACK_SETTINGS; i++)
		if (device->writeback[i] && device->writeback[i][0])
			error = zram_write(device, writeback_settings[i], device->writeback[i]);
	return error ? fail_errno(error, "%s: cannot write back to %s", device->name,
				  device->backing) : 0;
}

/* On the way back, swap without its backing device is better than none. */
static int prepare(const struct zram_device *device, bool is_way_back)
{
	int error = zram_reset(device), ret;

	if (error)
		return zram_fail(device, error, "reset it");
	name_secondaries(device);
	ret = attach_backing(device);
	return is_way_back ? 0 : ret;
}

/* Any other algorithm is a way back, and there zram's default is better than no swap. */
static int start_directly(const struct zram_device *device)
{
	int error = zram_write(device, "comp_algorithm", device->primary.name), fd;
	u64 size = device->sizes[ZRAM_DISKSIZE];

	if (error && is_huffcomp(device->primary.name))
		return zram_fail(device, error, "give it huffcomp");
	error = set_disk_size(device);
	if (error)
		return zram_fail(device, error, "set its size");
	fd = zram_open(zram_number(device), O_WRONLY);
	if (fd < 0)
		return zram_fail(device, -fd, "open it");
	if (device->role == ROLE_RESERVE)
		size -= (RESERVE_SPARE_PAGES - 1) * getpagesize();
	return start_swap(fd, formatted("/dev/%s", device->name), size, device->priority,
			  &device->traits);
}

/* They may be running though the generator's settings are gone. A pattern needs no match. */
static bool stop_units(const char *name)
{
	return run_program(ARGV("systemctl", "--quiet", "stop", formatted(SWAP_UNIT "*", name),
				formatted(SETUP_UNIT "*", name)));
}

static void start_unit(const struct step *step, const struct plan *plan)
{
	const char *name = step->device.name;

	/* systemd refuses a unit that it has started five times in ten seconds. */
	run_program(ARGV("systemctl", "reset-failed", formatted(SWAP_UNIT, name),
			 formatted(SETUP_UNIT, name)));
	if (!save_text(state_paths[FILE_STARTING], step->value) &&
	    (!step->name || run_program(ARGV("systemctl", step->name))))
		run_program(ARGV("systemctl", "start", formatted(SWAP_UNIT, name)));
	do_file(&(struct step){ .name = state_paths[FILE_STARTING] }, plan);
	if (step->name)
		run_program(ARGV("systemctl", step->name));
}

/* Where zram refuses an algorithm, the generator takes the default and reports success. */
static int start_through_generator(const struct step *step, const struct plan *plan)
{
	const struct zram_device *device = &step->device;
	struct zram_device result;

	start_unit(step, plan);
	if (!zram_read(&result, device->name) || !result.role) {
		notice(SWAP_UNIT " did not start, so huffctl sets %s up by itself", device->name,
		       device->name);
		stop_units(device->name);
		return prepare(device, step->is_optional) ?: start_directly(device);
	}
	if (is_huffcomp(device->primary.name) && !is_huffcomp(result.primary.name))
		return fail(EXIT_ERROR, "zram-generator gave %s %s instead of huffcomp",
			    device->name, result.primary.name);
	zram_write(device, "mem_limit", "0");
	return 0;
}

/**
 * do_start() - take a %STEP_START, but give the device no memory limit yet
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_start(const struct step *step, const struct plan *plan)
{
	struct zram_device device = step->device, now;
	int ret = device.name[0] ? do_add(step, plan) : add_nameless(&device);

	if (ret)
		return ret;
	zram_read(&now, device.name);
	device_inspect(&now);
	/* On the way back, it may have proved impossible to drain. */
	if (now.role && step->is_optional)
		return 0;
	if (now.role || now.is_taken)
		return fail(EXIT_BUSY, "%s: something else has taken it", device.name);
	if (!strcmp(device.primary.name, ALGORITHM))
		ret = set_module_level(device.primary.level);
	return ret ?: prepare(&device, step->is_optional) ?:
	       step->value ? start_through_generator(step, plan) : start_directly(&device);
}

/**
 * do_reset() - take a %STEP_RESET
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_reset(const struct step *step, const struct plan *plan)
{
	struct zram_device device;
	int error;

	if (!zram_read(&device, step->name) || device.role)
		return 0;
	/* systemd would stop them by itself, and reset the device at some later time. */
	if (plan->machine->has_systemd && !stop_units(step->name) &&
	    find_asked(plan->machine, &generator_type, step->name))
		return fail(EXIT_ERROR, "cannot stop " SETUP_UNIT, step->name);
	error = zram_reset(&device);
	return error ? zram_fail(&device, error, "reset it") : 0;
}

/**
 * do_remove() - take a %STEP_REMOVE
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_remove(const struct step *step, const struct plan *plan)
{
	struct zram_device device;
	int error = zram_read(&device, step->name) && !device.role ?
		    zram_remove(zram_number(&device)) : 0;

	return error ? fail_errno(error, "%s: cannot remove", step->name) : 0;
}

/**
 * do_limit() - take a %STEP_LIMIT
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_limit(const struct step *step, const struct plan *plan)
{
	u64 limit = step->device.memory_limit, used;
	struct zram_device running;

	zram_read(&running, step->device.name);
	used = running.sizes[ZRAM_TOTAL];
	if (limit && used > limit) {
		limit = used + used / LIMIT_SLACK;
		notice("%s needs more than its memory limit, which is now %s", running.name,
		       size_text(limit));
	}
	zram_write(&running, "mem_limit", formatted("%llu", limit));
	return 0;
}
