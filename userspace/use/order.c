// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the order in which the kernel uses swap.
 *
 * A priority that is given is at least 0. An area without one ranks below all that are on
 * already, so a device that is set up again would fall behind a disk. From Linux 6.19 it
 * ranks beside the others without one, so nothing can be put behind such a disk. Either
 * way, the only means to move a disk is to switch it off and on.
 */
#include <unistd.h>

#include "device.h"
#include "drain.h"
#include "header.h"
#include "move.h"
#include "order.h"
#include "report.h"

/* The paths of the disks that we gave a priority, a line each. */
#define RAISED_DISKS	STATE_FOLDER "/raised"
#define RAISED_PRIORITY	0
/* More than this fraction of RAM is not worth moving, only to get a number back. */
#define FEW_PAGES	16

static int by_rank(const void *one, const void *other)
{
	return ((const struct swap_area *)other)->priority -
	       ((const struct swap_area *)one)->priority;
}

/* Those with a priority in that range, the highest first. */
static void find_disks(struct swap_list *disks, int lowest, int highest)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	disks->count = 0;
	for_each_area(area, &swaps)
		if (is_disk(area) && area->priority >= lowest && area->priority <= highest)
			disks->areas[disks->count++] = *area;
	qsort(disks->areas, disks->count, sizeof(*disks->areas), by_rank);
}

static bool can_restart(const struct swap_list *disks)
{
	for_each_area(disk, disks)
		if (access(disk->path, F_OK))
			return false;
	return true;
}

static int restart_disk(const struct swap_area *disk, int priority)
{
	const struct swap_traits traits = traits_read(disk);

	return drain(disk) ?: swap_on(disk->path, priority, &traits);
}

/* The kernel counts down from -2, so a priority tells how many areas without one were ahead. */
static int disks_ahead(const struct zram_list *wanted, const struct zram_device *device)
{
	int ahead = SHARED_PRIORITY - 1 - device->priority;

	for_each_device(other, wanted)
		ahead -= is_ranked_by_age(other->priority) && other->priority > device->priority;
	return ahead;
}

/* Those that the device was ahead of, and would not be if it were switched on now. */
static void find_overtaking(struct swap_list *disks, const struct zram_list *wanted,
			    const struct zram_device *device)
{
	size_t ahead;

	disks->count = 0;
	if (!is_ranked_by_age(device->priority))
		return;
	find_disks(disks, INT_MIN, SHARED_PRIORITY - 1);
	ahead = min_t(size_t, max(disks_ahead(wanted, device), 0), disks->count);
	disks->count -= ahead;
	memmove(disks->areas, disks->areas + ahead, disks->count * sizeof(*disks->areas));
}

/* Returns the lowest priority that can be given and keeps the order, or -1. */
static int given_priority(const struct zram_list *wanted, const struct zram_device *device)
{
	struct swap_list clashing;
	int priority = 0;

	for_each_device(other, wanted)
		priority += other->priority < device->priority && disks_ahead(wanted, other) <= 0;
	for_each_device(other, wanted)
		if (other->priority >= 0 && other->priority <= priority)
			return -1;
	find_disks(&clashing, 0, priority);
	return clashing.count || disks_ahead(wanted, device) > 0 ? -1 : priority;
}

static bool are_quick_to_restart(const struct swap_list *disks)
{
	struct move move = move_survey(disks);
	char *obstacle;
	bool are;

	if (!can_restart(disks) || move.pages > meminfo_bytes("MemTotal:") / FEW_PAGES)
		return false;
	obstacle = move.pages ? move_obstacle(&move, NULL) : NULL;
	are = !obstacle;
	free(obstacle);
	return are;
}

/**
 * order_check() - check that a device can be set up again without losing its place
 * @wanted: all the devices that are to be swap, with the priorities that they have or had
 * @device: one of those
 *
 * Return: 0, or %EXIT_BUSY once the reason is reported.
 */
int order_check(const struct zram_list *wanted, const struct zram_device *device)
{
	struct swap_list disks;

	find_overtaking(&disks, wanted, device);
	if (!disks.count || given_priority(wanted, device) >= 0)
		return 0;
	return fail(EXIT_BUSY,
		    "%s could not get its place in front of %s again; give both a priority",
		    device->name, disks.areas[0].path);
}

/**
 * start_in_order() - set a device up, and swap on it in its old place
 * @wanted: as for order_check(). They must be started from the highest priority down.
 * @device: one of those
 * @owner: as for device_start()
 *
 * Return: 0, or an exit code once the error is reported.
 */
int start_in_order(const struct zram_list *wanted, const struct zram_device *device,
		   const struct owner *owner)
{
	struct zram_device placed = *device;
	struct swap_list disks;
	int ret;

	find_overtaking(&disks, wanted, device);
	if (!are_quick_to_restart(&disks)) {
		placed.priority = given_priority(wanted, device);
		disks.count = 0;
	}
	ret = device_start(&placed, owner);
	for_each_area(disk, &disks)
		ret = ret ?: restart_disk(disk, disk->priority);
	return ret;
}

/**
 * disk_is_behind() - find out whether a disk gets pages only beside or after a device
 * @device: the device, with the priority that it has or is to
 *
 * Return: the answer, which is false for a device that has no name.
 */
bool disk_is_behind(const struct zram_device *device)
{
	struct swap_list disks;

	find_disks(&disks, INT_MIN, device->priority);
	return device->name[0] && disks.count;
}

/**
 * find_shared_disks() - find the disks that a new area without a priority would rank beside
 * @disks: the result
 */
void find_shared_disks(struct swap_list *disks)
{
	find_disks(disks, SHARED_PRIORITY, SHARED_PRIORITY);
}

/**
 * can_rank_last() - find out whether a new area can be put behind all others
 * @devices: the swap on zram that there is to be besides
 *
 * Return: whether raise_shared_disks() would leave the order of those as it is.
 */
bool can_rank_last(const struct zram_list *devices)
{
	struct swap_list shared, raised;

	find_shared_disks(&shared);
	for_each_device(device, devices)
		if (device->priority == SHARED_PRIORITY ||
		    (shared.count && device->priority == RAISED_PRIORITY))
			return false;
	find_disks(&raised, RAISED_PRIORITY, RAISED_PRIORITY);
	return !shared.count || (can_restart(&shared) && (!raised.count ||
							  !access(RAISED_DISKS, F_OK)));
}

static int change_priority(const struct swap_area *disk, int priority)
{
	int ret = is_dry_run() ? 0 : restart_disk(disk, priority);

	if (!ret)
		report_change("%s: priority %d -> %d", disk->path, disk->priority, priority);
	return ret;
}

/**
 * raise_shared_disks() - give the disks that have no priority the lowest, where that matters
 *
 * Return: 0, or an exit code once the error is reported.
 */
int raise_shared_disks(void)
{
	char *paths = read_text(RAISED_DISKS);
	struct swap_list disks;
	int ret = 0;

	find_shared_disks(&disks);
	for_each_area(disk, &disks) {
		xappend(&paths, "%s\n", disk->path);
		ret = ret ?: (is_dry_run() ? 0 : save_text(RAISED_DISKS, paths)) ?:
		      change_priority(disk, RAISED_PRIORITY);
	}
	free(paths);
	return ret;
}

static void find_raised_disks(struct swap_list *raised)
{
	char *paths = read_text(RAISED_DISKS), *rest = paths, *path;
	struct swap_list disks;

	find_disks(&disks, RAISED_PRIORITY, RAISED_PRIORITY);
	raised->count = 0;
	while ((path = strsep(&rest, "\n")))
		if (find_area(&disks, path) && !find_area(raised, path))
			raised->areas[raised->count++] = *find_area(&disks, path);
	free(paths);
}

/**
 * lower_raised_disks() - undo raise_shared_disks(), if those are nearly empty
 *
 * The order is the same either way.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int lower_raised_disks(void)
{
	struct swap_list disks;
	int ret = 0;

	find_raised_disks(&disks);
	if (!are_quick_to_restart(&disks))
		return 0;
	for_each_area(disk, &disks)
		ret = ret ?: change_priority(disk, SHARED_PRIORITY);
	return ret ?: is_dry_run() ? 0 : save_text(RAISED_DISKS, NULL);
}
