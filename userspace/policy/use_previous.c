// SPDX-License-Identifier: GPL-2.0
/* The plan for "huffctl use previous". */
#include "parts.h"

/* A backing device is on no record, and the admin may have changed the limit since. */
static void carry_over(struct zram_device *again, const struct zram_device *current)
{
	strcpy(again->backing, current->backing);
	memcpy(again->writeback, current->writeback, sizeof(again->writeback));
	again->backing_is_lost = current->backing_is_lost;
	again->memory_limit = current->memory_limit ?: again->memory_limit;
	if (sizes_are_close(current->sizes[ZRAM_DISKSIZE], again->sizes[ZRAM_DISKSIZE]))
		again->sizes[ZRAM_DISKSIZE] = current->sizes[ZRAM_DISKSIZE];
}

/* Swap that is not our doing is the admin's, and stays as it is. */
static struct zram_list earlier_devices(const struct plan *plan)
{
	const struct zram_list now = front_of(plan->machine);
	struct zram_list wanted = {};

	for_each_device(device, &now)
		if (!is_our_doing(device))
			zram_append(&wanted, device);
	for_each_device(device, &plan->baseline.layout) {
		const struct zram_device *current = zram_find(&now, device->name);
		struct zram_device again = *device;

		if (current && !is_our_doing(current))
			continue;
		if (current)
			carry_over(&again, current);
		add_under_free_name(&wanted, &again, plan->machine);
	}
	return wanted;
}

static void add_earlier_zswap(struct plan *plan)
{
	const struct zswap_state *now = &plan->machine->zswap, *was = &plan->baseline.zswap;
	unsigned int ours = plan->wish.pool ?: our_pool_percent(now);
	/* Any other compressor is the admin's own choice. */
	struct zswap_state wanted = is_huffcomp(now->compressor) ? *was : *now;

	wanted.enabled = was->enabled;
	wanted.shrinks = was->has_shrinker ? was->shrinks : now->shrinks;
	/* So is a size that we did not give its pool. */
	wanted.max_percent = (now->max_percent == ours ? was : now)->max_percent;
	if (!wanted.allocator[0])
		strcpy(wanted.allocator, now->allocator);
	if (now->present && was->compressor[0])
		add_zswap(plan, &wanted);
}

static void add_going_back(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct baseline *baseline = &plan->baseline;
	const struct replacement change = {
		earlier_devices(plan),
		reserve_of(swap_with_role(machine, ROLE_DISK) ? baseline->reserve : 0, NULL),
	};

	if (replace_check(plan, &change, ", or reboot"))
		return;
	add_replacement(plan, &change);
	if (!baseline->had_driver && machine->driver.is_loaded && !driver_takes_huffcomp(machine))
		add_step(plan, STEP_UNLOAD_DRIVER, NULL, "zram: unload, if it is idle");
	add_earlier_zswap(plan);
	add_sysctls(plan, false);
	if (plan->wish.level >= 0)
		add_level(plan, baseline->level);
	if (plan->wish.timer)
		add_timer(plan, baseline->enabled[UNIT_TIMER]);
}

/* Settings that ask for huffcomp go on needing the new zram, and so may those we cannot read. */
static bool owner_may_ask_for_huffcomp(const struct machine *machine)
{
	for_each_owner(owner, machine) {
		if (!owner->runs)
			continue;
		if (owner->type == &unknown_type && !machine->state.baseline.layout.count)
			return true;
		for_each_line(line, &owner->settings)
			if (strstr(line->value, ALGORITHM))
				return true;
	}
	for_each_device(device, &machine->state.baseline.layout)
		if (is_huffcomp(device->primary.name))
			return true;
	return false;
}

static void add_stock_driver(struct plan *plan)
{
	if (!plan->texts[FILE_DRIVER])
		return;
	if (owner_may_ask_for_huffcomp(plan->machine))
		advise(plan, "the new zram stays enabled, since zram's owner may ask for huffcomp");
	else if (plan->machine->driver.is_enabled)
		add_step(plan, STEP_DISABLE_DRIVER, NULL, ZRAM_TOOL ": disabled")->is_change = true;
	add_file(plan, FILE_DRIVER, NULL);
}

/* Later boots come first, since they are put right even if the running swap cannot be. */
static void add_forgetting(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct state *state = &machine->state;
	bool had_timer = state->baseline.enabled[UNIT_TIMER];

	plan->phase = PHASE_LATER;
	if (state->has_baseline && plan->texts[FILE_BASELINE]) {
		add_file(plan, FILE_LIVE_BASELINE, baseline_text(&plan->baseline, false));
		if (state->wish.target)
			add_file(plan, FILE_LIVE_WISH, wish_text(&state->wish));
	}
	if (plan->texts[FILE_WISH] || plan->texts[FILE_BASELINE]) {
		add_enabling(plan, UNIT_BOOT, false);
		if (state->baseline.enabled[UNIT_ZSWAP])
			add_enabling(plan, UNIT_ZSWAP, true);
		if (had_timer || state->lasting.timer)
			add_enabling(plan, UNIT_TIMER, had_timer);
	}
	add_file(plan, FILE_WISH, NULL);
	add_file(plan, FILE_BASELINE, NULL);
	add_stock_driver(plan);
	plan->phase = PHASE_NOW;
}

/**
 * plan_previous() - undo what "use zram" and "use zswap" have done
 * @plan: an empty one
 */
void plan_previous(struct plan *plan)
{
	const struct state *state = &plan->machine->state;
	bool is_live = !plan->request.next_boot;

	add_forgetting(plan);
	if (is_live && state->damaged && !state->has_baseline)
		refuse(plan, EXIT_INPUT,
		       "without %s, the swap stays as it is until the next boot", state->damaged);
	else if (is_live && (state->has_baseline || swap_with_role(plan->machine, ROLE_BRIDGE)))
		add_going_back(plan);
	plan->is_pending = plan->code || (!is_live && state->has_baseline);
	if (plan->is_pending)
		return;
	add_file(plan, FILE_TRAFFIC, NULL);
	add_file(plan, FILE_EXTRA_COST, NULL);
	add_file(plan, FILE_LIVE_WISH, NULL);
	add_file(plan, FILE_LIVE_BASELINE, NULL);
}
