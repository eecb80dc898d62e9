// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the order in which the kernel uses swap.
 *
 * A priority that is given is at least 0. An area without one ranks below all that are on
 * already, so a device that is set up again would fall behind a disk. From Linux 6.19 it
 * ranks beside the others without one, so nothing can be put behind such a disk. Either
 * way, the only means to move a disk is to switch it off and on.
 */
#include <limits.h>

#include "parts.h"

/* More than this fraction of RAM is not worth moving, only to get a number back. */
#define FEW_PAGES	16

static int by_rank(const void *one, const void *other)
{
	return ((const struct swap_area *)other)->priority -
	       ((const struct swap_area *)one)->priority;
}

/**
 * disks_between() - find the disks whose priority is in a range
 * @machine: the snapshot
 * @lowest: where that starts
 * @highest: its last
 *
 * Return: the disks, the highest first.
 */
struct swap_list disks_between(const struct machine *machine, int lowest, int highest)
{
	struct swap_list disks = {};

	for_each_area(area, &machine->swaps)
		if (area->role == ROLE_DISK && area->priority >= lowest &&
		    area->priority <= highest)
			disks.areas[disks.count++] = *area;
	qsort(disks.areas, disks.count, sizeof(*disks.areas), by_rank);
	return disks;
}

static bool can_restart(const struct swap_list *disks)
{
	for_each_area(disk, disks)
		if (!disk->has_path)
			return false;
	return true;
}

/* The kernel counts down from -2, so a priority tells how many areas without one were ahead. */
static int disks_ahead(const struct zram_list *wanted, const struct zram_device *device)
{
	int ahead = SHARED_PRIORITY - 1 - device->priority;

	for_each_device(other, wanted)
		ahead -= is_ranked_by_age(other->priority) && other->priority > device->priority;
	return ahead;
}

/**
 * overtaking_disks() - find the disks that a device would fall behind, if it were started now
 * @machine: the snapshot
 * @wanted: all the devices that are to be swap, with the priorities that they have or had
 * @device: one of those
 *
 * Return: the disks, the highest first.
 */
struct swap_list overtaking_disks(const struct machine *machine, const struct zram_list *wanted,
				  const struct zram_device *device)
{
	struct swap_list disks = disks_between(machine, INT_MIN, SHARED_PRIORITY - 1);
	size_t ahead = disks.count;

	if (is_ranked_by_age(device->priority))
		ahead = min_t(size_t, max(disks_ahead(wanted, device), 0), disks.count);
	disks.count -= ahead;
	memmove(disks.areas, disks.areas + ahead, disks.count * sizeof(*disks.areas));
	return disks;
}

/**
 * priority_in_order() - find a priority for a device that had none, which keeps its place
 * @machine: the snapshot
 * @wanted: as for overtaking_disks()
 * @device: one of those
 *
 * Return: the lowest such, or -1.
 */
int priority_in_order(const struct machine *machine, const struct zram_list *wanted,
		      const struct zram_device *device)
{
	int priority = 0;

	for_each_device(other, wanted)
		priority += other->priority < device->priority && disks_ahead(wanted, other) <= 0;
	for_each_device(other, wanted)
		if (other->priority >= 0 && other->priority <= priority)
			return -1;
	return disks_between(machine, 0, priority).count || disks_ahead(wanted, device) > 0 ?
	       -1 : priority;
}

/**
 * are_quick_to_restart() - find out whether to switch disks off and on, only for their rank
 * @plan: the plan
 * @disks: the disks
 * @more_pages: the bytes that may go there first
 *
 * Return: the answer.
 */
bool are_quick_to_restart(struct plan *plan, const struct swap_list *disks, u64 more_pages)
{
	u64 pages = 0;

	for_each_area(disk, disks)
		pages += disk->used;
	return can_restart(disks) && pages + more_pages <= plan->machine->memory.ram / FEW_PAGES &&
	       (!pages || !move_obstacle(plan, disks, 0, NULL, NULL));
}

/**
 * disk_is_behind() - find out whether a disk gets pages only beside or after a device
 * @machine: the snapshot
 * @device: the device, with the priority that it has or is to
 *
 * Return: the answer, which is false for a device that has no name.
 */
bool disk_is_behind(const struct machine *machine, const struct zram_device *device)
{
	return device->name[0] && disks_between(machine, INT_MIN, device->priority).count;
}

/**
 * can_rank_last() - find out whether a new area can be put behind all others
 * @machine: the snapshot
 * @devices: the swap on zram that there is to be besides
 *
 * Return: whether giving priority 0 to the disks that have none would keep the order.
 */
bool can_rank_last(const struct machine *machine, const struct zram_list *devices)
{
	const struct swap_list shared = disks_between(machine, SHARED_PRIORITY, SHARED_PRIORITY);

	for_each_device(device, devices)
		if (device->priority == SHARED_PRIORITY || (shared.count && !device->priority))
			return false;
	return !shared.count || (can_restart(&shared) && (!disks_between(machine, 0, 0).count ||
							  machine->state.texts[FILE_RAISED]));
}

/**
 * raised_disks() - find the disks that have priority 0 only for the sake of a reserve
 * @machine: the snapshot
 *
 * Return: the disks.
 */
struct swap_list raised_disks(const struct machine *machine)
{
	const char *paths = formatted("\n%s", machine->state.texts[FILE_RAISED] ?: "");
	struct swap_list raised = {};

	for_each_area(area, &machine->swaps)
		if (!area->priority && strstr(paths, formatted("\n%s\n", area->path)))
			raised.areas[raised.count++] = *area;
	return raised;
}
