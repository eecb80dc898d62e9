// SPDX-License-Identifier: GPL-2.0
/* Plans that deal with what others have left: a run that failed or was killed, or a release. */
#include "parts.h"

static void add_removals(struct plan *plan)
{
	const struct machine *machine = plan->machine;

	for_each_path(name, machine->state.journal.temporary) {
		const struct zram_device *device = zram_find(&machine->zram, name);

		if (device && !device->role && !device->is_taken)
			add_step(plan, STEP_REMOVE, name, "%s: remove", name);
	}
}

/* With @keeps_running, only what is missing comes back, and a bridge stays for the next plan. */
static void add_restoring(struct plan *plan, bool keeps_running)
{
	const struct machine *machine = plan->machine;
	const struct journal *journal = &machine->state.journal;
	const struct zram_list was = zram_with_role(&journal->devices, ROLE_FRONT);
	struct zram_device reserve = reserve_in(&journal->devices);
	struct replacement change = { .keeps_bridge = keeps_running };
	size_t first = plan->count;

	if (keeps_running) {
		change.wanted = front_of(machine);
		if (swap_with_role(machine, ROLE_RESERVE))
			reserve = reserve_in(&machine->zram);
	}
	change.reserve = reserve_of(reserve.sizes[ZRAM_DISKSIZE], &reserve);
	add_removals(plan);
	for_each_area(disk, &journal->disks)
		if (!find_area(&machine->swaps, disk->path))
			add_disk_on(plan, disk, disk->priority);
	for_each_device(device, &was) {
		const struct zram_device *now = zram_find(&machine->zram, device->name);

		/* Its units may be on their way up or down. */
		if (now && !now->role && !now->is_taken)
			add_step(plan, STEP_RESET, device->name, "%s: reset", device->name);
		if (!zram_find(&change.wanted, device->name))
			add_under_free_name(&change.wanted, device, machine);
	}
	add_replacement(plan, &change);
	add_limits(plan, &was);
	add_file(plan, FILE_JOURNAL, NULL);
	/* One step that fails is no reason to go without the others. */
	while (first < plan->count)
		plan->steps[first++].is_optional = true;
}

/**
 * plan_rollback() - go back to the swap that the journal has
 * @plan: an empty one
 */
void plan_rollback(struct plan *plan)
{
	add_restoring(plan, false);
}

static void add_version(struct plan *plan, enum state_file id)
{
	if (plan->machine->state.is_dated[id])
		add_file(plan, id, formatted("version = %d\n%s", STATE_VERSION, plan->texts[id]));
}

/**
 * plan_migration() - take over the wish of release 0.3.0, and give the owners their files back
 * @plan: an empty one
 */
void plan_migration(struct plan *plan)
{
	const struct state *state = &plan->machine->state;

	for_each_owner(owner, plan->machine)
		if (owner->old_text)
			add_write(plan, owner->file, owner->old_text,
				  owner->clean_text[0] ? owner->clean_text : NULL);
	add_file(plan, FILE_OLD_DROP_IN, NULL);
	add_file(plan, FILE_OLD_LIVE_DROP_IN, NULL);
	/* That release enabled this unit too. */
	if (state->is_dated[FILE_BASELINE] && state->lasting.target == TARGET_ZSWAP &&
	    !state->baseline.enabled[UNIT_ZSWAP])
		add_enabling(plan, UNIT_ZSWAP, false);
	for (int id = 0; id < NR_FILES; id++)
		add_version(plan, id);
}

/**
 * plan_tidying() - put right what would mislead any other plan
 * @plan: an empty one
 */
void plan_tidying(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const char *spill = plan->texts[FILE_SPILL];

	/* The first of these would stop itself, and the second has swap to bring up. */
	if (!plan->request.by_zswap_unit && !plan->request.for_zram_tools)
		plan_migration(plan);
	add_file(plan, FILE_STARTING, NULL);
	for_each_path(path, machine->spill.left)
		add_step(plan, STEP_ERASE, path, "%s: overwritten and removed",
			 path)->is_change = true;
	if (spill && !find_area(&machine->swaps, spill))
		add_file(plan, FILE_SPILL, NULL);
	if (plan->texts[FILE_JOURNAL]) {
		advise(plan,
		       "an earlier switch was cut short, so its swap comes back before more is decided");
		add_restoring(plan, true);
	}
}
