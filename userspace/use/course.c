// SPDX-License-Identifier: GPL-2.0
/* What a replacement has to stop and start, and whether that is safe. */
#include "backing.h"
#include "bridge.h"
#include "course.h"
#include "device.h"
#include "driver.h"
#include "move.h"
#include "order.h"
#include "spill.h"

/* What a bridge has beyond the old devices' size, as a fraction of RAM. */
#define BRIDGE_EXTRA	4
#define OR_SPILL	", or let them wait on a disk with '--spill FOLDER'"

static int by_rank(const void *first, const void *second)
{
	const struct zram_device *one = first, *other = second;

	return other->priority - one->priority ?: strverscmp(one->name, other->name);
}

/* The last area to be started ranks last, so those without a priority are started together. */
static bool find_coming(struct zram_list *coming, const struct replacement *plan,
			const struct zram_list *now)
{
	bool reranks = false;

	for_each_device(device, &plan->wanted)
		reranks |= is_ranked_by_age(device->priority) && !layout_has(now, device);
	for_each_device(device, &plan->wanted)
		if (plan->reload || !layout_has(now, device) ||
		    (reranks && is_ranked_by_age(device->priority)))
			layout_add(coming, device);
	if (coming->count)
		qsort(coming->devices, coming->count, sizeof(*coming->devices), by_rank);
	return reranks;
}

static bool must_leave(const struct swap_area *area, const struct replacement *plan,
		       const struct course *course, const char *kept_reserve)
{
	if (!area->zram[0] || plan->reload)
		return area->zram[0];
	if (area->is_reserve)
		return strcmp(area->zram, kept_reserve);
	return !is_bridge(area) && (!layout_find(&plan->wanted, area->zram) ||
				    layout_find(&course->coming, area->zram));
}

/* Before Linux 6.12, a bridge on huffcomp would keep the level from changing. */
static struct zram_algorithm bridge_algorithm(const struct zram_device *wanted)
{
	int level = module_level();
	struct zram_device device;

	zram_read(&device, wanted->name);
	if (level >= 0 && !device.refuses_huffcomp &&
	    (!device.shares_level || wanted->primary.level < 0 || wanted->primary.level == level))
		return (struct zram_algorithm){ ALGORITHM, LEVEL_NONE };
	return (struct zram_algorithm){ STAND_IN, LEVEL_NONE };
}

static void plan_bridge(struct course *course, const struct replacement *plan)
{
	u64 size = meminfo_bytes("MemTotal:") / BRIDGE_EXTRA;

	if (!course->has_gap || (plan->reload ? !plan->spill : bridge_exists()))
		return;
	for_each_area(area, &course->leaving)
		size += area->size;
	course->bridge.sizes[ZRAM_DISKSIZE] = round_up(size, 1 << 20);
	course->bridge.priority = BRIDGE_PRIORITY;
	course->bridge.primary = bridge_algorithm(course->coming.devices);
}

/**
 * course_find() - compare a replacement with the swap that there is
 * @course: the result
 * @plan: the replacement
 */
void course_find(struct course *course, const struct replacement *plan)
{
	struct zram_device reserve = reserve_read();
	struct zram_list now = layout_read();
	struct swap_list swaps;
	bool reranks;

	*course = (struct course){};
	reranks = find_coming(&course->coming, plan, &now);
	course->starts_reserve = plan->reserve.sizes[ZRAM_DISKSIZE] &&
				 (plan->reload || reranks || !device_is(&reserve, &plan->reserve) ||
				  disk_is_behind(&reserve));
	if (course->starts_reserve || !plan->reserve.sizes[ZRAM_DISKSIZE])
		reserve.name[0] = '\0';
	swap_list_read(&swaps);
	for_each_area(area, &swaps) {
		if (!must_leave(area, plan, course, reserve.name))
			continue;
		course->leaving.areas[course->leaving.count++] = *area;
		course->has_gap |= plan->reload || layout_find(&course->coming, area->zram);
	}
	plan_bridge(course, plan);
	free(now.devices);
}

/**
 * course_is_empty() - find out whether a replacement has nothing to do
 * @plan: the replacement
 *
 * Return: the answer.
 */
bool course_is_empty(const struct replacement *plan)
{
	struct course course;

	course_find(&course, plan);
	free(course.coming.devices);
	return !course.coming.count && !course.leaving.count && !course.starts_reserve;
}

static int decline(char *obstacle, const struct replacement *plan)
{
	int ret = obstacle ? fail(EXIT_BUSY, "%s%s%s", obstacle,
				  plan->reload && !plan->spill ? OR_SPILL : "",
				  plan->or_reboot ?: "") : 0;

	free(obstacle);
	return ret;
}

/* While the old devices are gone, and the new ones are not there yet. */
static int check_crossing(const struct replacement *plan, const struct course *course)
{
	u64 size = course->bridge.sizes[ZRAM_DISKSIZE];
	int ret = plan->reload && size ? spill_check_folder(size, plan->spill) : 0;
	struct move move = move_survey(&course->leaving);

	if (plan->reload)
		move_add_disk(&move, size);
	else if (size)
		move_add_zram(&move, &course->bridge);
	return ret ?: decline(move_obstacle(&move, NULL), plan);
}

/* A bridge that an earlier run has left goes too. */
static int check_arrival(const struct replacement *plan, const struct course *course)
{
	struct swap_list leaving = course->leaving, swaps;
	struct move move;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (is_bridge(area) && !find_area(&leaving, area->path))
			leaving.areas[leaving.count++] = *area;
	if (!leaving.count && !course->coming.count && !course->starts_reserve)
		return 0;
	move = move_survey(&leaving);
	for_each_device(device, &course->coming)
		move_add_zram(&move, device);
	if (course->starts_reserve)
		move_add_zram(&move, &plan->reserve);
	return decline(move_obstacle(&move, &plan->wanted), plan);
}

/**
 * reserve_obstacle() - find out whether the disks can make way for a replacement's reserve
 * @plan: the replacement
 *
 * Return: NULL if they can, or need not; otherwise as for move_obstacle().
 */
char *reserve_obstacle(const struct replacement *plan)
{
	struct swap_list disks;
	struct move move;

	find_shared_disks(&disks);
	if (!disks.count || !plan->reserve.sizes[ZRAM_DISKSIZE])
		return NULL;
	move = move_survey(&disks);
	move_add_zram(&move, &plan->reserve);
	return move_obstacle(&move, &plan->wanted);
}

static int check_devices(const struct replacement *plan, const struct course *course)
{
	int ret = 0;

	for_each_device(device, &course->coming)
		ret = ret ?: backing_check(device) ?: order_check(&plan->wanted, device);
	return ret;
}

/**
 * replace_check() - check that a replacement would lose nothing, and kill nothing
 * @plan: the replacement
 *
 * Return: 0, or an exit code once the reason is reported. %EXIT_BUSY means that a reboot
 * would help.
 */
int replace_check(const struct replacement *plan)
{
	struct course course;
	int ret;

	course_find(&course, plan);
	ret = (plan->reload ? driver_check_unused(plan->or_reboot) : 0) ?:
	      check_devices(plan, &course) ?:
	      (course.has_gap ? check_crossing(plan, &course) : 0) ?:
	      check_arrival(plan, &course) ?: decline(reserve_obstacle(plan), plan);
	free(course.coming.devices);
	return ret;
}
