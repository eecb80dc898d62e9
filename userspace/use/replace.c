// SPDX-License-Identifier: GPL-2.0
/*
 * Going from the swap on zram that there is to the one that is wanted, or else back.
 *
 * A device keeps its name, which its owner knows it by, and so has to be emptied and
 * set up anew. A bridge comes up first, and goes only when the devices are back.
 */
#include "bridge.h"
#include "cli/spawn.h"
#include "cli/text.h"
#include "device.h"
#include "drain.h"
#include "driver.h"
#include "replace.h"
#include "report.h"

/* What a bridge has beyond the old devices' size, as a fraction of RAM. */
#define BRIDGE_EXTRA	4
#define OR_SPILL	", or let them wait on a disk with '--spill FOLDER'"

static bool must_leave(const struct swap_area *area, const struct zram_list *now,
		       const struct zram_list *wanted, bool reload)
{
	const struct zram_device *device = layout_find(wanted, area->zram);

	if (!area->zram[0] || reload)
		return area->zram[0];
	return !is_bridge(area) && (!device || !layout_has(now, device));
}

static void find_leaving(struct swap_list *leaving, const struct zram_list *wanted, bool reload)
{
	struct zram_list now = layout_read();
	struct swap_list swaps;

	swap_list_read(&swaps);
	leaving->count = 0;
	for_each_area(area, &swaps)
		if (must_leave(area, &now, wanted, reload))
			leaving->areas[leaving->count++] = *area;
	free(now.devices);
}

static struct zram_list find_coming(const struct replacement *plan)
{
	struct zram_list now = layout_read(), coming = {};

	for_each_device(device, &plan->wanted)
		if (plan->reload || !layout_has(&now, device))
			layout_add(&coming, device);
	free(now.devices);
	return coming;
}

/* Returns 0 if there is to be no new bridge. */
static u64 bridge_size(const struct replacement *plan, const struct swap_list *leaving)
{
	u64 size = meminfo_bytes("MemTotal:") / BRIDGE_EXTRA;

	if (!leaving->count || !plan->wanted.count ||
	    (plan->reload ? !plan->spill : bridge_exists()))
		return 0;
	for_each_area(area, leaving)
		size += area->size;
	return round_up(size, 1 << 20);
}

static int check_move(const struct move *move, const struct replacement *plan)
{
	const char *or_spill = plan->reload && !plan->spill ? OR_SPILL : "";
	const char *or_reboot = plan->or_reboot ?: "";
	u64 shortfall = move_shortfall(move);

	if (shortfall)
		return fail(EXIT_BUSY,
			    "no room to move the %s in swap safely; free about %s of memory%s%s",
			    size_text(move->pages), size_text(shortfall), or_spill, or_reboot);
	if (!move_suits_cgroups(move))
		return fail(EXIT_BUSY,
			    "no room to move the %s in swap safely: a cgroup is too near its memory limit; raise that%s%s",
			    size_text(move->pages), or_spill, or_reboot);
	return 0;
}

/* While the old devices are gone, and the new ones are not there yet. */
static int check_crossing(const struct replacement *plan, const struct swap_list *leaving)
{
	struct move move = move_survey(leaving);
	u64 size = bridge_size(plan, leaving);
	int ret = plan->reload && size ? bridge_check_folder(size, plan->spill) : 0;

	if (plan->reload)
		move.disk_room += size;
	else
		move_add_zram(&move, size);
	return ret ?: leaving->count ? check_move(&move, plan) : 0;
}

static int check_arrival(const struct replacement *plan, const struct swap_list *leaving)
{
	struct zram_list now = layout_read(), coming = find_coming(plan);
	struct move move = move_survey(leaving);
	int ret;

	move_add_zram(&move, layout_size(&coming));
	if (now.count && coming.count)
		move_change_algorithm(&move, now.devices[0].primary.name,
				      coming.devices[0].primary.name);
	ret = coming.count ? check_move(&move, plan) : 0;
	free(coming.devices);
	free(now.devices);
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
	struct swap_list leaving;

	find_leaving(&leaving, &plan->wanted, plan->reload);
	return (plan->reload ? driver_check_unused(plan->or_reboot) : 0) ?:
	       check_crossing(plan, &leaving) ?: check_arrival(plan, &leaving);
}

/* Before Linux 6.12, a bridge on huffcomp would keep the level from changing. */
static bool bridge_may_use_huffcomp(const struct replacement *plan)
{
	int level = module_level(), wanted = plan->wanted.devices[0].primary.level;
	struct zram_device device;

	zram_read(&device, plan->wanted.devices[0].name);
	return level >= 0 && (!device.shares_level || wanted < 0 || wanted == level);
}

static int start_bridge(const struct replacement *plan)
{
	struct swap_list leaving;
	u64 size;
	int ret;

	find_leaving(&leaving, &plan->wanted, plan->reload);
	size = bridge_size(plan, &leaving);
	if (!size)
		return 0;
	if (plan->reload)
		return bridge_on_disk(size, plan->spill);
	/* Or the bridge could get the name of one of them. */
	for_each_device(device, &plan->wanted) {
		ret = make_device(device);
		if (ret)
			return ret;
	}
	return bridge_on_zram(size, bridge_may_use_huffcomp(plan));
}

static int stop_leaving(const struct replacement *plan, bool reload)
{
	struct swap_list leaving;
	int ret = 0;

	find_leaving(&leaving, &plan->wanted, reload);
	for_each_area(area, &leaving)
		ret = ret ?: drain(area) ?: device_stop(area->zram, plan->owner);
	return ret;
}

/* One that fails is no reason to go without the others. */
static int start_missing(const struct replacement *plan)
{
	struct zram_list now = layout_read();
	int ret = 0;

	for_each_device(device, &plan->wanted)
		if (!layout_find(&now, device->name))
			ret = device_start(device, plan->owner) ?: ret;
	free(now.devices);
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
	int ret = tell_generator(plan) ?: start_bridge(plan);

	if (ret)
		return ret;
	prepare_units(plan, old);
	ret = stop_leaving(plan, plan->reload);
	if (!ret && plan->reload)
		ret = driver_reload() ?: stop_leaving(plan, false);
	return ret ?: start_missing(plan);
}

/* Swap comes first: if the owner cannot bring a device back, we do. */
static int go_back(const struct replacement *plan)
{
	const struct owner nobody = {};
	struct replacement by_hand = { .owner = &nobody, .wanted = plan->wanted };

	tell_generator(plan);
	stop_leaving(plan, false);
	return start_missing(plan) ? start_missing(&by_hand) : 0;
}

static void report_device(const char *name, const struct zram_list *old,
			  const struct zram_list *new)
{
	char *before = describe_device(layout_find(old, name));
	char *after = describe_device(layout_find(new, name));

	if (strcmp(before, after))
		report_change("%s: %s -> %s", name, before, after);
	free(after);
	free(before);
}

static void report_devices(const struct zram_list *old, const struct zram_list *new)
{
	for_each_device(device, new)
		report_device(device->name, old, new);
	for_each_device(device, old)
		if (!layout_find(new, device->name))
			report_device(device->name, old, new);
}

static void report_outcome(const struct replacement *plan, const struct zram_list *old,
			   bool had_bridge)
{
	struct zram_list now = layout_read();
	bool has_bridge = !is_dry_run() && bridge_exists();

	if (plan->reload && (is_dry_run() || driver_takes_huffcomp()))
		report_change("zram: the new module is loaded");
	report_devices(old, is_dry_run() ? &plan->wanted : &now);
	if (had_bridge != has_bridge)
		report_change("temporary swap: %s", has_bridge ? "left in use" : "removed");
	if (has_bridge)
		advise("temporary swap (priority %d) is left; run this again to remove it",
		       BRIDGE_PRIORITY);
	free(now.devices);
}

static bool has_work(const struct replacement *plan)
{
	struct zram_list coming = find_coming(plan);
	struct swap_list leaving;

	find_leaving(&leaving, &plan->wanted, plan->reload);
	free(coming.devices);
	return coming.count || leaving.count;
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
	const struct replacement back = { plan->owner, layout_read(), old_drop_in };
	bool had_bridge = bridge_exists();
	int ret = 0;

	if (!is_dry_run()) {
		ret = has_work(plan) ? go_forward(plan, &back.wanted) : 0;
		if (!ret || !go_back(&back))
			bridge_remove();
	}
	report_outcome(plan, &back.wanted, had_bridge);
	free(back.wanted.devices);
	free(old_drop_in);
	return ret;
}
