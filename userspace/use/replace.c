// SPDX-License-Identifier: GPL-2.0
/*
 * Going from the swap on zram that there is to the one that is wanted, or else back.
 *
 * A device keeps its name, which its owner knows it by, and so has to be emptied and
 * set up anew. A bridge comes up first, and goes only when the devices are back.
 */
#include "backing.h"
#include "bridge.h"
#include "cli/spawn.h"
#include "cli/text.h"
#include "course.h"
#include "device.h"
#include "drain.h"
#include "driver.h"
#include "job.h"
#include "order.h"
#include "spill.h"

#define RESERVE_NAME	"zram behind the disk"
/* A device that ends up over its memory limit gets this fraction more than it uses. */
#define LIMIT_SLACK	8

static int start_bridge(const struct replacement *plan, const struct course *course)
{
	u64 size = course->bridge.sizes[ZRAM_DISKSIZE];
	int ret = 0;

	if (plan->reload)
		return size ? spill_start(size, plan->spill) : 0;
	/* Or the bridge could get the name of one of them. */
	for_each_device(device, &plan->wanted)
		ret = ret ?: make_device(device);
	return ret ?: size ? device_start_new(&course->bridge) : 0;
}

static int stop_areas(const struct swap_list *leaving, const struct owner *owner)
{
	int ret = 0;

	for_each_area(area, leaving)
		ret = ret ?: drain(area) ?: area->is_reserve ? device_remove(area->zram) :
							       device_stop(area->zram, owner);
	return ret;
}

/* One that fails is no reason to go without the others. */
static int start_coming(const struct replacement *plan, const struct course *course)
{
	struct zram_list now = layout_read();
	int ret = 0;

	for_each_device(device, &course->coming)
		if (!layout_find(&now, device->name))
			ret = start_in_order(&plan->wanted, device, plan->owner) ?: ret;
	free(now.devices);
	if (ret || !course->starts_reserve)
		return ret;
	return device_start_new(&plan->reserve) ?: raise_shared_disks();
}

/* New swap comes up before the old goes, unless it has to wait for the name. */
static int change_devices(const struct replacement *plan, bool at_any_price)
{
	struct course course;
	int ret;

	course_find(&course, plan);
	if (course.has_gap) {
		ret = stop_areas(&course.leaving, plan->owner);
		ret = ret && !at_any_price ? ret : start_coming(plan, &course);
	} else {
		ret = start_coming(plan, &course) ?: stop_areas(&course.leaving, plan->owner);
	}
	free(course.coming.devices);
	return ret;
}

/* A device that is not running may be new to systemd, or masked by "use zswap". */
static void prepare_units(const struct replacement *plan, const struct zram_list *old)
{
	for_each_device(device, &plan->wanted) {
		char *unit = xasprintf(SWAP_UNIT, device->name);

		if (generator_swaps_on(plan->owner, device->name) &&
		    !layout_find(old, device->name))
			run_program(ARGV("systemctl", "--quiet", "--runtime", "unmask", unit));
		free(unit);
	}
}

static int tell_generator(const struct replacement *plan)
{
	return plan->owner->kind == OWNER_GENERATOR ? save_text(LIVE_DROP_IN, plan->drop_in) : 0;
}

static int go_forward(const struct replacement *plan, const struct zram_list *old)
{
	struct replacement loaded = *plan;
	struct course course;
	int ret;

	course_find(&course, plan);
	ret = tell_generator(plan) ?: start_bridge(plan, &course);
	if (!ret)
		prepare_units(plan, old);
	if (!ret && plan->reload)
		ret = stop_areas(&course.leaving, plan->owner) ?: driver_reload();
	free(course.coming.devices);
	loaded.reload = false;
	return ret ?: change_devices(&loaded, false);
}

/* Swap comes first: if the owner cannot bring a device back, we do, and without writeback. */
static int go_back(const struct replacement *plan)
{
	const struct owner nobody = {};
	struct replacement by_hand = { &nobody, plan->wanted, plan->reserve };

	tell_generator(plan);
	if (!change_devices(plan, true) || !change_devices(&by_hand, true))
		return 0;
	for_each_device(device, &by_hand.wanted)
		device->backing[0] = '\0';
	return change_devices(&by_hand, true);
}

/* A limit that was reached while pages move would stop the machine. */
static void set_limits(const struct zram_list *devices)
{
	for_each_device(device, devices) {
		u64 limit = device->memory_limit, used;
		struct zram_device running;

		if (!limit || !zram_read(&running, device->name))
			continue;
		used = running.sizes[ZRAM_TOTAL];
		if (used > limit) {
			limit = used + used / LIMIT_SLACK;
			advise("%s needs more than its memory limit, which is now %s", device->name,
			       size_text(limit));
		}
		device_set_limit(device, limit);
	}
}

static int replace_devices(const struct replacement *plan, const struct replacement *back)
{
	struct zswap_state zswap;
	int ret;

	/* Or the pages that are moved would stay in zswap. */
	zswap_read(&zswap);
	if (zswap.enabled)
		zswap_enable(false);
	for_each_device(device, &back->wanted) {
		backing_hold(device);
		device_set_limit(device, 0);
	}
	ret = course_is_empty(plan) ? 0 : go_forward(plan, &back->wanted);
	if (!ret || !go_back(back))
		bridge_remove();
	set_limits(ret ? &back->wanted : &plan->wanted);
	if (zswap.enabled) {
		/* Somebody's rule may disable zswap when a device changes. */
		await_udev();
		zswap_enable(true);
	}
	return ret;
}

static void report_device(const char *name, const struct zram_device *old,
			  const struct zram_device *new)
{
	char *before = describe_device(old), *after = describe_device(new);

	if (strcmp(before, after))
		report_change("%s: %s -> %s", name, before, after);
	free(after);
	free(before);
}

static void report_devices(const struct zram_list *old, const struct zram_list *new)
{
	for_each_device(device, new)
		report_device(device->name, layout_find(old, device->name), device);
	for_each_device(device, old)
		if (!layout_find(new, device->name))
			report_device(device->name, device, NULL);
}

static void report_reserve(const struct zram_device *old, bool was_ahead,
			   const struct zram_device *new)
{
	report_device(RESERVE_NAME, old, new);
	if (was_ahead && new->sizes[ZRAM_DISKSIZE])
		report_change(RESERVE_NAME ": ranks last again");
}

static void report_bridge(bool had_bridge)
{
	bool has_bridge = !is_dry_run() && bridge_exists();

	if (had_bridge != has_bridge)
		report_change("temporary swap: %s", has_bridge ? "left in use" : "removed");
	if (has_bridge)
		advise("temporary swap (priority %d) is left; run this again to remove it",
		       BRIDGE_PRIORITY);
}

/**
 * replace_run() - carry a replacement out, and report what has changed
 * @plan: one that has passed replace_check(). Signals must be held.
 *
 * Return: 0 if the wanted devices are swap, even if a bridge had to stay beside them.
 * Otherwise an exit code, once the error is reported and the old devices are back.
 */
int replace_run(const struct replacement *plan)
{
	char *old_drop_in = read_text(LIVE_DROP_IN);
	const struct zram_device old_reserve = reserve_read();
	const struct replacement back = {
		plan->owner, layout_read_whole(),
		reserve_of(old_reserve.sizes[ZRAM_DISKSIZE], &old_reserve), old_drop_in,
	};
	bool had_bridge = bridge_exists(), was_ahead = disk_is_behind(&old_reserve);
	struct replacement now = *plan;
	int ret = 0;

	if (is_dry_run() && plan->reserve.sizes[ZRAM_DISKSIZE])
		raise_shared_disks();
	if (!is_dry_run() && (had_bridge || !course_is_empty(plan)))
		ret = replace_devices(plan, &back);
	if (plan->reload && (is_dry_run() || driver_takes_huffcomp()))
		report_change("zram: the new module is loaded");
	if (!is_dry_run())
		now = (struct replacement){ .wanted = layout_read(), .reserve = reserve_read() };
	report_devices(&back.wanted, &now.wanted);
	report_reserve(&old_reserve, was_ahead && !ret, &now.reserve);
	report_bridge(had_bridge);
	if (!is_dry_run())
		free(now.wanted.devices);
	free(back.wanted.devices);
	free(old_drop_in);
	return ret;
}
