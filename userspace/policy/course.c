// SPDX-License-Identifier: GPL-2.0
/* What a replacement has to stop and start, and whether that is safe. */
#include <limits.h>

#include "parts.h"

/* What a bridge has beyond the old devices' size, as a fraction of RAM. */
#define BRIDGE_EXTRA	4
/* No machine could fill more of a bridge than so many times its RAM. */
#define BRIDGE_MOST	8
#define OR_SPILL	", or let them wait on a disk with '--spill FOLDER'"

static int by_rank(const void *first, const void *second)
{
	const struct zram_device *one = first, *other = second;

	return other->priority - one->priority ?: strverscmp(one->name, other->name);
}

static bool is_running(const struct machine *machine, const struct zram_device *wanted)
{
	return device_is(zram_find(&machine->zram, wanted->name), wanted);
}

/* The last area to be started ranks last, so those without a priority are started together. */
static bool find_coming(struct zram_list *coming, const struct machine *machine,
			const struct replacement *change)
{
	bool reranks = false;

	for_each_device(device, &change->wanted)
		reranks |= is_ranked_by_age(device->priority) && !is_running(machine, device);
	for_each_device(device, &change->wanted)
		if (change->reload || !is_running(machine, device) ||
		    (reranks && is_ranked_by_age(device->priority)))
			zram_append(coming, device);
	if (coming->count)
		qsort(coming->devices, coming->count, sizeof(*coming->devices), by_rank);
	return reranks;
}

static bool must_leave(const struct swap_area *area, const struct replacement *change,
		       const struct course *course, const char *kept_reserve)
{
	if (!area->zram[0] || change->reload)
		return area->zram[0];
	if (area->role == ROLE_RESERVE)
		return strcmp(area->zram, kept_reserve);
	return area->role == ROLE_FRONT && (!zram_find(&change->wanted, area->zram) ||
					    zram_find(&course->coming, area->zram));
}

/* Before Linux 6.12, a bridge on huffcomp would keep the level from changing. */
static const char *bridge_algorithm(const struct machine *machine, const struct course *course)
{
	int level = course->coming.count ? course->coming.devices->primary.level : LEVEL_NONE;

	return machine->is_loaded && driver_takes_huffcomp(machine) &&
	       (level < 0 || level == machine->module.level || !machine->zram.count ||
		!machine->zram.devices->shares_level) ? ALGORITHM : STAND_IN;
}

/* A boot must never have less swap than without us, not even while a disk gets its rank. */
static u64 disks_to_cover(const struct plan *plan, const struct replacement *change,
			  const struct course *course)
{
	const struct machine *machine = plan->machine;
	bool restarts = course->starts_reserve &&
			disks_between(machine, SHARED_PRIORITY, SHARED_PRIORITY).count;

	for_each_device(device, &course->coming)
		restarts |= !!overtaking_disks(machine, &change->wanted, device).count;
	return restarts && plan->request.at_boot && !change->reload ?
	       min(swap_with_role(machine, ROLE_DISK), machine->memory.ram * BRIDGE_MOST) : 0;
}

static void find_bridge(struct course *course, const struct plan *plan,
			const struct replacement *change)
{
	const struct machine *machine = plan->machine;
	u64 size = disks_to_cover(plan, change, course);

	if ((!course->has_gap && !size) ||
	    (change->reload ? !machine->spill.folder : swap_with_role(machine, ROLE_BRIDGE)))
		return;
	size += machine->memory.ram / BRIDGE_EXTRA;
	for_each_area(area, &course->leaving)
		size += area->size;
	course->bridge = (struct zram_device){
		.primary.level = LEVEL_NONE,
		.sizes[ZRAM_DISKSIZE] = round_up(size, SIZE_UNIT),
		.role = ROLE_BRIDGE,
		.priority = BRIDGE_PRIORITY,
	};
	strcpy(course->bridge.primary.name, bridge_algorithm(machine, course));
}

/**
 * course_find() - compare a replacement with the swap that there is
 * @course: the result
 * @plan: the plan
 * @change: the replacement
 */
void course_find(struct course *course, const struct plan *plan, const struct replacement *change)
{
	const struct machine *machine = plan->machine;
	struct zram_device reserve = reserve_in(&machine->zram);
	bool wants_reserve = change->reserve.sizes[ZRAM_DISKSIZE], reranks;

	*course = (struct course){};
	reranks = find_coming(&course->coming, machine, change);
	course->starts_reserve = wants_reserve &&
				 (change->reload || reranks || disk_is_behind(machine, &reserve) ||
				  !device_is(&reserve, &change->reserve));
	if (course->starts_reserve || !wants_reserve)
		reserve.name[0] = '\0';
	for_each_area(area, &machine->swaps) {
		if (!must_leave(area, change, course, reserve.name))
			continue;
		course->leaving.areas[course->leaving.count++] = *area;
		course->has_gap |= change->reload || zram_find(&course->coming, area->zram);
	}
	find_bridge(course, plan, change);
}

static const char *device_obstacle(const struct machine *machine, const struct replacement *change,
				   const struct course *course)
{
	for_each_device(device, &machine->zram)
		if (change->reload && device->is_taken)
			return formatted(
				"the stock zram must be unloaded, but %s holds a file system or other data; unmount and reset it",
				device->name);
	for_each_device(device, &course->coming) {
		const struct swap_list disks = overtaking_disks(machine, &change->wanted, device);

		if (device->backing_is_lost)
			return formatted(
				"%s would lose its backing device, which is no longer at %s",
				device->name, device->backing);
		if (disks.count && priority_in_order(machine, &change->wanted, device) < 0)
			return formatted(
				"%s could not get its place in front of %s again; give both a priority",
				device->name, disks.areas[0].path);
	}
	return NULL;
}

/* While the old devices are gone, and the new ones are not there yet. */
static const char *crossing_obstacle(struct plan *plan, const struct replacement *change,
				     struct course *course)
{
	u64 size = course->bridge.sizes[ZRAM_DISKSIZE];
	const struct zram_list bridge = { &course->bridge, size && !change->reload };

	return course->has_gap ?
	       move_obstacle(plan, &course->leaving, change->reload ? size : 0, &bridge, NULL) :
	       NULL;
}

/* A bridge that an earlier run has left goes too. */
static const char *arrival_obstacle(struct plan *plan, const struct replacement *change,
				    struct course *course)
{
	struct swap_list *leaving = &course->leaving;

	for_each_area(area, &plan->machine->swaps)
		if (area->role == ROLE_BRIDGE && !find_area(leaving, area->path))
			leaving->areas[leaving->count++] = *area;
	if (course->starts_reserve)
		zram_append(&course->coming, &change->reserve);
	return leaving->count || course->coming.count ?
	       move_obstacle(plan, leaving, 0, &course->coming, &change->wanted) : NULL;
}

/**
 * reserve_obstacle() - find out whether the disks can make way for a replacement's reserve
 * @plan: the plan
 * @change: the replacement
 *
 * Return: NULL if they can, or need not; otherwise as for move_obstacle().
 */
const char *reserve_obstacle(struct plan *plan, const struct replacement *change)
{
	const struct swap_list disks = disks_between(plan->machine, SHARED_PRIORITY,
						     SHARED_PRIORITY);
	struct zram_device reserve = change->reserve;

	if (!disks.count || !reserve.sizes[ZRAM_DISKSIZE])
		return NULL;
	return move_obstacle(plan, &disks, 0, &(struct zram_list){ &reserve, 1 }, &change->wanted);
}

/**
 * replace_obstacle() - find out whether a replacement would lose or kill anything
 * @plan: the plan
 * @change: the replacement
 *
 * Return: NULL if not; otherwise why, and what would help.
 */
const char *replace_obstacle(struct plan *plan, const struct replacement *change)
{
	const char *obstacle;
	struct course course;

	course_find(&course, plan, change);
	obstacle = device_obstacle(plan->machine, change, &course);
	if (obstacle)
		return obstacle;
	obstacle = crossing_obstacle(plan, change, &course);
	if (obstacle && change->reload && !plan->machine->spill.folder)
		return formatted("%s" OR_SPILL, obstacle);
	return obstacle ?: arrival_obstacle(plan, change, &course) ?:
	       reserve_obstacle(plan, change);
}

/**
 * replace_check() - refuse a replacement that cannot be made safely
 * @plan: the plan
 * @change: the replacement
 * @or_reboot: how a reboot would help, to end the reason
 *
 * Return: as for refuse(), or 0.
 */
int replace_check(struct plan *plan, const struct replacement *change, const char *or_reboot)
{
	const struct spill *spill = &plan->machine->spill;
	const char *obstacle;
	struct course course;
	u64 size;

	course_find(&course, plan, change);
	size = change->reload ? course.bridge.sizes[ZRAM_DISKSIZE] : 0;
	if (size && spill->is_in_memory)
		return refuse(plan, EXIT_ERROR, "%s: its files are in memory; --spill needs a disk",
			      spill->folder);
	if (size > spill->room)
		return refuse(plan, EXIT_ERROR, "%s: --spill needs %s free there, and it has %s",
			      spill->folder, size_text(size), size_text(spill->room));
	obstacle = replace_obstacle(plan, change);
	return obstacle ? refuse(plan, EXIT_BUSY, "%s%s", obstacle, or_reboot) : 0;
}
