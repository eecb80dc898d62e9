// SPDX-License-Identifier: GPL-2.0
/*
 * Observe, decide, apply.
 *
 * If a step fails, those of its phase are undone, the last first. A setting gets its old
 * value. Swap cannot be taken back step by step, since an area's rank depends on when it is
 * started. So it goes back by a plan of its own, to what the journal has. That is also how
 * the next run mends one that was killed.
 */
#include "cli/signals.h"
#include "steps.h"

/* Of the kinds that are undone by their old value. */
#define LAST_SETTING	STEP_ZSWAP

static action_t *const actions[NR_STEP_KINDS] = {
	[STEP_FILE]		= do_file,
	[STEP_UNIT]		= do_unit,
	[STEP_SYSCTL]		= do_sysctl,
	[STEP_LEVEL]		= do_level,
	[STEP_TABLES]		= do_tables,
	[STEP_ZSWAP]		= do_zswap,
	[STEP_CHECK_ZSWAP]	= do_check_zswap,
	[STEP_EMPTY_POOL]	= do_empty_pool,
	[STEP_COUNT]		= do_count,
	[STEP_SETTLE]		= do_settle,
	[STEP_JOURNAL]		= do_journal,
	[STEP_ADD]		= do_add,
	[STEP_START]		= do_start,
	[STEP_DRAIN]		= do_drain,
	[STEP_SWAP_ON]		= do_swap_on,
	[STEP_RESET]		= do_reset,
	[STEP_REMOVE]		= do_remove,
	[STEP_LIMIT]		= do_limit,
	[STEP_SPILL]		= do_spill,
	[STEP_ERASE]		= do_erase,
	[STEP_END_BRIDGE]	= do_end_bridge,
	[STEP_ENABLE_DRIVER]	= do_enable_driver,
	[STEP_DISABLE_DRIVER]	= do_disable_driver,
	[STEP_RELOAD_DRIVER]	= do_reload_driver,
	[STEP_UNLOAD_DRIVER]	= do_unload_driver,
};

/**
 * observe() - take a snapshot, with the owners
 * @machine: the result
 * @depth: as for machine_read(), from %OBSERVE_SETTINGS
 * @spill_folder: likewise
 *
 * Return: 0, or an exit code once the error is reported.
 */
int observe(struct machine *machine, enum depth depth, const char *spill_folder)
{
	int ret = machine_read(machine, depth, spill_folder);

	owners_read(machine);
	return ret;
}

static void add_advice(struct outcome *outcome, const char *text)
{
	for_each_path(given, outcome->advice)
		if (!strcmp(given, text))
			return;
	*arena_push(outcome->advice.of, outcome->advice.count) = text;
}

static void roll_back(const struct plan *failed, struct outcome *outcome)
{
	const struct request request = { NO_WISH };
	struct outcome unreported = {};
	struct machine machine;
	struct plan plan;

	observe(&machine, OBSERVE_INSIDE, NULL);
	plan = make_plan(plan_rollback, &machine, &request);
	plan.cost = failed->cost;
	plan.resident_cost = failed->resident_cost;
	apply_plan(&plan, &unreported);
	for_each_path(text, unreported.advice)
		add_advice(outcome, text);
	do_settle(NULL, NULL);
}

/* Undoes the steps of an outcome from @first on. A new zram stays loaded. */
static void undo(const struct plan *plan, struct outcome *outcome, size_t first)
{
	struct step reload = {};

	while (outcome->count > first) {
		struct step step = outcome->steps[--outcome->count];

		swap(step.value, step.old);
		if (step.kind == STEP_JOURNAL)
			roll_back(plan, outcome);
		else if (step.kind == STEP_RELOAD_DRIVER)
			reload = step;
		else if (step.kind == STEP_FILE || (step.kind <= LAST_SETTING && step.value))
			actions[step.kind](&step, plan);
	}
	if (reload.kind)
		outcome->steps[outcome->count++] = reload;
}

static bool takes_swap_away(const struct step *step)
{
	return step->kind == STEP_DRAIN || step->kind == STEP_END_BRIDGE;
}

/* With @is_short, some swap has failed to come, so none is taken away. */
static int take_step(const struct step *step, const struct plan *plan, struct outcome *outcome,
		     bool is_short)
{
	int ret = 0;

	if (!outcome->is_dry && actions[step->kind])
		ret = is_short && takes_swap_away(step) ? EXIT_BUSY :
		      actions[step->kind](step, plan);
	if (!ret)
		*arena_push(outcome->steps, outcome->count) = *step;
	if (!ret || step->kind != STEP_END_BRIDGE)
		return ret;
	add_advice(outcome,
		   formatted("temporary swap (priority %d) is left; run this again to remove it",
			     BRIDGE_PRIORITY));
	return EXIT_BUSY;
}

/**
 * apply_plan() - take a plan's steps, or in a dry run only list them
 * @plan: the plan. If it changes swap, signals must be held.
 * @outcome: gains what comes of it
 *
 * Return: 0, or an exit code once the error or the refusal is reported.
 */
int apply_plan(const struct plan *plan, struct outcome *outcome)
{
	size_t first = outcome->count;
	int failed = 0, ret;

	if (is_copy() && !outcome->is_dry)
		return fail(EXIT_USAGE, "HUFFCTL_ROOT is only for looking; add --dry-run");
	if (plan->refusal)
		notice("%s", plan->refusal);
	outcome->target = plan->wish.target;
	outcome->reason = plan->reason;
	outcome->better_target = plan->better_target;
	for_each_path(text, plan->advice)
		add_advice(outcome, text);
	for_each_step(step, plan) {
		if (step != plan->steps && step->phase != step[-1].phase)
			first = outcome->count;
		ret = take_step(step, plan, outcome, failed);
		failed = ret ?: failed;
		if (ret && !step->is_optional) {
			undo(plan, outcome, first);
			outcome->is_pending |= step->phase == PHASE_NOW && first &&
					       outcome->steps[first - 1].phase == PHASE_LATER;
			return ret;
		}
	}
	outcome->is_pending |= plan->is_pending;
	return plan->code ?: failed;
}

/* Costs take a while to measure, and matter only where memory is short. */
static struct plan decide(planner_t *planner, struct machine *machine,
			  const struct request *request)
{
	for (;;) {
		struct plan plan = make_plan(planner, machine, request);

		if (!plan.unmeasured)
			return plan;
		costs_measure(machine, __builtin_ctz(plan.unmeasured));
	}
}

/* Cuts a plan down to the steps that come before it is made again, and returns how many. */
static size_t keep_first_phase(struct plan *plan)
{
	size_t count = 0;

	while (count < plan->count && plan->steps[count].phase == PHASE_FIRST)
		count++;
	if (count)
		*plan = (struct plan){ plan->machine, .steps = plan->steps, .count = count };
	return count;
}

/**
 * converge() - look at the machine, tidy up, decide, and carry that out
 * @planner: makes the decision
 * @request: what was asked
 * @spill_folder: as for machine_read()
 * @outcome: as for apply_plan()
 *
 * Return: as for apply_plan().
 */
int converge(planner_t *planner, const struct request *request, const char *spill_folder,
	     struct outcome *outcome)
{
	struct request prepared = *request;
	struct machine machine;
	struct plan plan;
	int ret = observe(&machine, OBSERVE_INSIDE, spill_folder), failed = 0;

	if (ret)
		return ret;
	/* What cannot be tidied has been named, and the plan allows for what is there. */
	plan = make_plan(plan_tidying, &machine, request);
	apply_plan(&plan, outcome);
	if (outcome->is_dry && machine.state.texts[FILE_JOURNAL])
		return 0;
	if (plan.count && !outcome->is_dry)
		observe(&machine, OBSERVE_INSIDE, spill_folder);

	plan = decide(planner, &machine, request);
	if (!outcome->is_dry && keep_first_phase(&plan)) {
		failed = apply_plan(&plan, outcome);
		if (signal_take(0))
			return fail(EXIT_ERROR, "interrupted");
		prepared.is_prepared = true;
		observe(&machine, OBSERVE_INSIDE, spill_folder);
		plan = decide(planner, &machine, &prepared);
	}
	return apply_plan(&plan, outcome) ?: failed;
}
