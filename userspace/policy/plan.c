// SPDX-License-Identifier: GPL-2.0
/* Starting a plan, and adding to it. */
#include "parts.h"

/* Until they are measured. */
#define USUAL_COST		0.5
#define USUAL_RESIDENT_COST	1

static struct wish wish_after(const struct machine *machine, const struct request *request)
{
	u64 size = request->wish.size, ram = machine->memory.ram;
	struct wish wish = machine->state.wish;

	if (request->wish.target != TARGET_NONE) {
		wish.target = request->wish.target;
		wish.keep_zram = request->wish.keep_zram;
	}
	if (request->wish.level != LEVEL_NONE)
		wish.level = request->wish.level;
	if (request->size_given && wish.target == TARGET_ZSWAP)
		wish.pool = size ? max((size * 100 + ram / 2) / ram, 1ULL) : 0;
	else if (request->size_given)
		wish.size = size;
	if (request->wish.secondary >= 0) {
		wish.secondary = request->wish.secondary;
		wish.timer = request->wish.timer;
	}
	return wish;
}

static struct baseline baseline_now(const struct machine *machine)
{
	const struct owner *owner = main_owner(machine);
	struct baseline baseline = {
		.layout = front_of(machine),
		.reserve = reserve_in(&machine->zram).sizes[ZRAM_DISKSIZE],
		.had_driver = machine->driver.is_loaded,
		.zswap = machine->zswap,
		.level = machine->is_loaded ? (int)machine->module.level : LEVEL_NONE,
	};

	for_each_device(device, &baseline.layout)
		device->is_by_hand = owner && owner->nr_asked &&
				     !find_asked(machine, NULL, device->name) &&
				     zram_find(&baseline.layout, owner->asked->device.name);
	for (int id = 0; id < NR_SYSCTLS; id++)
		baseline.sysctls[id] = machine->sysctls[id].value;
	for (int id = 0; id < UNIT_DEFAULTS; id++)
		baseline.enabled[id] = machine->units[id].enabled;
	return baseline;
}

/*
 * Swap that is not our doing is what to go back to. So is all that a boot has set up before
 * our unit runs.
 */
static struct baseline baseline_for(const struct machine *machine, const struct request *request)
{
	const struct baseline *kept = &machine->state.baseline;
	bool is_new_boot = request->at_boot && !machine->state.texts[FILE_LIVE_BASELINE];
	struct baseline now = baseline_now(machine), baseline = is_new_boot ? now : *kept;

	if (!machine->state.has_baseline)
		return now;
	memcpy(baseline.enabled, kept->enabled, sizeof(baseline.enabled));
	if (is_huffcomp(now.zswap.compressor))
		baseline.zswap = kept->zswap;
	baseline.zswap.max_percent = baseline.zswap.max_percent ?: now.zswap.max_percent;
	baseline.layout = (struct zram_list){};
	for_each_device(device, &kept->layout)
		if (!is_new_boot || !now.layout.count || device->is_by_hand ||
		    zram_find(&now.layout, device->name))
			zram_append(&baseline.layout, device);
	for_each_device(device, &now.layout) {
		struct zram_device *old = zram_find(&baseline.layout, device->name);

		if (!is_our_doing(device) ||
		    (is_new_boot && !old && is_huffcomp(device->primary.name)))
			*(old ?: zram_append(&baseline.layout, device)) = *device;
	}
	return baseline;
}

/**
 * make_plan() - decide what to do
 * @planner: makes the decision; NULL gives an empty plan
 * @machine: a snapshot, which must outlive the plan
 * @request: what was asked
 *
 * Return: the plan.
 */
struct plan make_plan(planner_t *planner, const struct machine *machine,
		      const struct request *request)
{
	struct plan plan = {
		machine, *request, wish_after(machine, request),
		baseline_for(machine, request),
		.cost = USUAL_COST,
		.resident_cost = USUAL_RESIDENT_COST,
		.phase = PHASE_NOW,
		.zswap = machine->zswap,
	};

	memcpy(plan.texts, machine->state.texts, sizeof(plan.texts));
	if (planner)
		planner(&plan);
	return plan;
}

/**
 * plan_has_changes() - find out whether a plan does more than keep records
 * @plan: the plan
 *
 * Return: the answer.
 */
bool plan_has_changes(const struct plan *plan)
{
	for_each_step(step, plan)
		if (step->is_change)
			return true;
	return false;
}

/**
 * refuse() - give up, before any step for the running machine is added
 * @plan: the plan
 * @code: the exit code; %EXIT_BUSY if the machine would be worse off
 * @format: the reason, as for printf()
 * @...: its arguments
 *
 * Return: @code.
 */
int refuse(struct plan *plan, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	plan->refusal = vformat(format, args);
	va_end(args);
	plan->code = code;
	return code;
}

/**
 * advise() - tell of something that is left as it is, and should be known
 * @plan: the plan
 * @format: as for printf()
 * @...: its arguments
 */
void advise(struct plan *plan, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	*arena_push(plan->advice.of, plan->advice.count) = vformat(format, args);
	va_end(args);
}

/**
 * add_step() - add a step
 * @plan: the plan
 * @kind: what it does
 * @name: what to
 * @text: that in words, as for printf()
 * @...: its arguments
 *
 * Return: the step, to be filled in before the next is added.
 */
struct step *add_step(struct plan *plan, enum step_kind kind, const char *name,
		      const char *text, ...)
{
	struct step *step = arena_push(plan->steps, plan->count);
	va_list args;

	va_start(args, text);
	*step = (struct step){
		kind, name ? formatted("%s", name) : NULL,
		.text = make_printable(vformat(text, args)),
		.is_change = kind == STEP_NOTE,
		.phase = plan->phase,
	};
	va_end(args);
	return step;
}

/**
 * add_write() - give a file a text, unless it has that
 * @plan: the plan
 * @path: the file. To write one under /etc is a change.
 * @old: its text now, or NULL
 * @text: the new one, or NULL to remove it
 */
void add_write(struct plan *plan, const char *path, const char *old, const char *text)
{
	struct step *step;

	if (old && text ? !strcmp(old, text) : old == text)
		return;
	step = add_step(plan, STEP_FILE, path, "%s: %s", path,
			!text ? "removed" : old ? "changed" : "written");
	step->value = text;
	step->old = old;
	step->is_change = is_under_etc(path);
}

/**
 * add_file() - add_write() for one of our own
 * @plan: the plan
 * @id: which
 * @text: its text, or NULL to remove it
 */
void add_file(struct plan *plan, enum state_file id, const char *text)
{
	add_write(plan, state_paths[id], plan->texts[id], text);
	plan->texts[id] = text;
}

/**
 * add_unit() - have systemctl do something
 * @plan: the plan
 * @unit: to which
 * @action: such as "start"
 * @undoing: the opposite action, or NULL if there is no need
 *
 * Return: as for add_step().
 */
struct step *add_unit(struct plan *plan, const char *unit, const char *action, const char *undoing)
{
	struct step *step = add_step(plan, STEP_UNIT, unit, "%s: %s%s", unit, action,
				     strstr(action, "able") ? "d" :
				     strcmp(action, "stop") ? "ed" : "ped");

	step->value = action;
	step->old = undoing;
	return step;
}
