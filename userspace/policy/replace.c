// SPDX-License-Identifier: GPL-2.0
/*
 * The steps from the swap on zram that there is to the one that is wanted.
 *
 * A device keeps its name, which its owner knows it by, and so has to be emptied and
 * set up anew. A bridge comes up first, and goes only when the devices are back.
 */
#include <limits.h>

#include "owners/generator.h"
#include "parts.h"

#define RESERVE_NAME	"zram behind the disk"
/* As a share of RAM, more than any size that is given in MiB. */
#define NO_FRACTION	"1000000"

/* The generator's settings may have been edited since the boot, or the device made by hand. */
static const char *generator_settings(const struct zram_device *device, const struct asked *asked)
{
	u64 size = device->sizes[ZRAM_DISKSIZE];
	char *text = xasprintf("[%s]\n" PRIORITY_KEY " = %d\n" SIZE_KEY " = %llu / %llu\n",
			       device->name, max(device->priority, -1), size, SIZE_UNIT);

	if (asked->needs_dated_keys)
		xappend(&text, FRACTION_KEY " = " NO_FRACTION "\n" MAX_SIZE_KEY " = %llu\n",
			DIV_ROUND_UP(size, SIZE_UNIT));
	/* A line that names another algorithm stays, for the parameters that may follow. */
	if (is_huffcomp(device->primary.name) ||
	    strcmp(asked->device.primary.name, device->primary.name))
		xappend(&text, ALGORITHM_KEY " = %s\n", device->primary.name);
	return arena_adopt(text);
}

/*
 * zram-generator resets a device whose swap unit stops, and systemd would try to set it up
 * again whenever any unit starts. So its devices have to come back through its units.
 */
static void add_start(struct plan *plan, const struct zram_device *device, const char *name)
{
	const struct asked *asked = find_asked(plan->machine, &generator_type, device->name);
	struct step *step;

	if (asked && (asked->is_broken || !asked->device.role))
		asked = NULL;
	if (asked && asked->is_held_off)
		add_unit(plan, formatted(SWAP_UNIT, device->name), "unmask", NULL);
	if (asked)
		add_file(plan, FILE_FALLBACK, NULL);
	step = add_step(plan, STEP_START, NULL, "%s: start %s, priority %d%s", name,
			describe_device(device, plan->machine), device->priority,
			asked ? ", through zram-generator" : "");
	step->device = *device;
	if (!asked)
		return;
	step->value = generator_settings(device, asked);
	/* The priority is in the unit, which the generator writes only when systemd reloads. */
	if (max(asked->device.priority, -1) != max(device->priority, -1))
		step->name = "daemon-reload";
	if (asked->device.backing[0])
		step->device.backing[0] = '\0';
}

/**
 * add_disk_on() - switch a disk on again
 * @plan: the plan
 * @disk: as it was
 * @priority: the one to give it, or a negative one for none
 */
void add_disk_on(struct plan *plan, const struct swap_area *disk, int priority)
{
	struct step *step = add_step(plan, STEP_SWAP_ON, disk->path, "%s: start, priority %d",
				     disk->path, priority);

	step->device.priority = priority;
	step->device.traits = disk->traits;
}

static void add_restart(struct plan *plan, const struct swap_area *disk, int priority)
{
	add_step(plan, STEP_DRAIN, disk->path, "%s: drain", disk->path);
	add_disk_on(plan, disk, priority);
	if (priority != disk->priority)
		add_step(plan, STEP_NOTE, NULL, "%s: priority %d -> %d", disk->path, disk->priority,
			 priority);
}

/* A reserve can rank behind a disk without a priority only if that gets one. */
static void add_raising(struct plan *plan)
{
	const struct swap_list disks = disks_between(plan->machine, SHARED_PRIORITY,
						     SHARED_PRIORITY);

	for_each_area(disk, &disks) {
		add_file(plan, FILE_RAISED, formatted("%s%s\n", plan->texts[FILE_RAISED] ?: "",
						      disk->path));
		add_restart(plan, disk, 0);
	}
}

static void add_starts(struct plan *plan, const struct replacement *change,
		       const struct course *course)
{
	const struct machine *machine = plan->machine;
	/* Without a bridge, the disks get what has to wait. */
	u64 waiting = change->reload && !machine->spill.folder ? machine->memory.swapped : 0;

	for_each_device(device, &course->coming) {
		struct swap_list disks = overtaking_disks(machine, &change->wanted, device);
		struct zram_device placed = *device;

		if (disks.count && !are_quick_to_restart(plan, &disks, waiting)) {
			placed.priority = priority_in_order(machine, &change->wanted, device);
			disks.count = 0;
		}
		add_start(plan, &placed, device->name);
		for_each_area(disk, &disks)
			add_restart(plan, disk, disk->priority);
	}
	if (course->starts_reserve) {
		add_start(plan, &change->reserve, RESERVE_NAME);
		add_raising(plan);
	}
}

static void add_stops(struct plan *plan, const struct swap_list *leaving)
{
	for_each_area(area, leaving) {
		add_step(plan, STEP_DRAIN, area->path, "%s: drain", area->path);
		if (area->role == ROLE_FRONT)
			add_step(plan, STEP_RESET, area->zram, "%s: reset", area->zram);
		else
			add_step(plan, STEP_REMOVE, area->zram, "%s: remove", area->zram);
	}
}

static void add_bridge(struct plan *plan, const struct replacement *change,
		       const struct zram_device *bridge)
{
	const char *file = plan->machine->spill.path;

	if (change->reload) {
		add_step(plan, STEP_SPILL, file, "%s: start %s of swap", file,
			 size_text(bridge->sizes[ZRAM_DISKSIZE]))->device = *bridge;
		return;
	}
	/* Or the bridge could get the name of one of them. */
	for_each_device(device, &change->wanted)
		if (!zram_find(&plan->machine->zram, device->name))
			add_step(plan, STEP_ADD, NULL, "%s: add", device->name)->device = *device;
	add_start(plan, bridge, "temporary swap");
}

static void add_limit(struct plan *plan, const struct zram_device *device, u64 limit)
{
	struct step *step = add_step(plan, STEP_LIMIT, NULL, "%s: %s memory limit", device->name,
				     limit ? formatted("%s of", size_text(limit)) : "no");

	step->device = *device;
	step->device.memory_limit = limit;
}

/**
 * add_limits() - give devices the memory limits that they are to have
 * @plan: the plan
 * @devices: the devices
 */
void add_limits(struct plan *plan, const struct zram_list *devices)
{
	for_each_device(device, devices)
		if (device->memory_limit)
			add_limit(plan, device, device->memory_limit);
}

/* A journal that is there already is being worked off, and stays until that is done. */
static void add_journal(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	struct journal journal = { .disks = disks_between(machine, INT_MIN, 0) };

	if (machine->state.texts[FILE_JOURNAL])
		return;
	for_each_device(device, &machine->zram) {
		if (device->role == ROLE_FRONT || device->role == ROLE_RESERVE)
			zram_append(&journal.devices, device);
		if (device->role > ROLE_FRONT)
			*arena_push(journal.temporary.of, journal.temporary.count) = device->name;
	}
	plan->texts[FILE_JOURNAL] = journal_text(&journal);
	add_step(plan, STEP_JOURNAL, NULL, "%s: written",
		 state_paths[FILE_JOURNAL])->value = plan->texts[FILE_JOURNAL];
}

static void add_note(struct plan *plan, const char *name, const struct zram_device *old,
		     const struct zram_device *new)
{
	if (old && new ? !device_is(old, new) : old != new)
		add_step(plan, STEP_NOTE, NULL, "%s: %s -> %s", name,
			 describe_device(old, plan->machine), describe_device(new, plan->machine));
}

static void add_notes(struct plan *plan, const struct replacement *change)
{
	const struct zram_device reserve = reserve_in(&plan->machine->zram);
	const struct zram_list old = front_of(plan->machine);
	bool wants_reserve = change->reserve.sizes[ZRAM_DISKSIZE];

	for_each_device(device, &change->wanted)
		add_note(plan, device->name, zram_find(&old, device->name), device);
	for_each_device(device, &old)
		if (!zram_find(&change->wanted, device->name))
			add_note(plan, device->name, device, NULL);
	add_note(plan, RESERVE_NAME, reserve.role ? &reserve : NULL,
		 wants_reserve ? &change->reserve : NULL);
	if (wants_reserve && disk_is_behind(plan->machine, &reserve))
		add_step(plan, STEP_NOTE, NULL, RESERVE_NAME ": ranks last again");
}

/* New swap comes up before the old goes, unless it has to wait for the name. */
static void add_course(struct plan *plan, const struct replacement *change,
		       const struct course *course)
{
	const struct driver *driver = &plan->machine->driver;

	if (course->bridge.sizes[ZRAM_DISKSIZE])
		add_bridge(plan, change, &course->bridge);
	if (course->has_gap)
		add_stops(plan, &course->leaving);
	/* The rule passes the admin's options for zram on. */
	if (change->reload)
		add_step(plan, STEP_RELOAD_DRIVER,
			 !driver->is_enabled && driver->has_own_name ? ZRAM_TOOL : "zram",
			 "zram: the new module is loaded")->is_change = true;
	add_starts(plan, change, course);
	if (!course->has_gap)
		add_stops(plan, &course->leaving);
}

/* The switch stands even if the bridge has to stay. */
static void add_bridge_end(struct plan *plan, bool was_there)
{
	struct step *step = add_step(plan, STEP_END_BRIDGE, NULL, "temporary swap: removed");

	step->is_change = was_there;
	step->is_optional = true;
}

/**
 * add_replacement() - add the steps of a replacement
 * @plan: the plan
 * @change: one that has passed replace_check()
 */
void add_replacement(struct plan *plan, const struct replacement *change)
{
	bool had_bridge = !change->keeps_bridge && swap_with_role(plan->machine, ROLE_BRIDGE);
	struct swap_list lowered = raised_disks(plan->machine);
	bool pauses = plan->zswap.enabled;
	struct course course;

	course_find(&course, plan, change);
	/* The order is the same either way. */
	if (change->reserve.sizes[ZRAM_DISKSIZE] || !are_quick_to_restart(plan, &lowered, 0))
		lowered.count = 0;
	if (!course.coming.count && !course.leaving.count && !course.starts_reserve &&
	    !had_bridge && !lowered.count)
		return;
	/* Or the pages that are moved would stay in zswap. */
	if (pauses)
		add_zswap_switch(plan, false)->is_change = false;
	add_journal(plan);
	/* A limit that was reached while pages move would stop the machine. */
	for_each_device(device, &plan->machine->zram)
		if (device->role == ROLE_FRONT && device->memory_limit)
			add_limit(plan, device, 0);
	add_course(plan, change, &course);
	add_notes(plan, change);
	for_each_area(disk, &lowered)
		add_restart(plan, disk, SHARED_PRIORITY);
	if (lowered.count)
		add_file(plan, FILE_RAISED, NULL);
	if (had_bridge || course.bridge.sizes[ZRAM_DISKSIZE])
		add_bridge_end(plan, had_bridge);
	add_limits(plan, &change->wanted);
	if (!plan->machine->state.texts[FILE_JOURNAL])
		add_file(plan, FILE_JOURNAL, NULL);
	if (pauses) {
		/* Somebody's rule may disable zswap when a device changes. */
		add_step(plan, STEP_SETTLE, NULL, "udev: wait");
		add_zswap_switch(plan, true)->is_change = false;
	}
}
