// SPDX-License-Identifier: GPL-2.0
/* Choosing between zram and zswap. performance.rst has the measurements behind this. */
#include "parts.h"

/* zswap gains by what it keeps off the disk, and a smaller one than this never got much. */
#define LEAST_DISK_PERCENT	40

/* @why follows "since". */
struct choice {
	enum target target;
	const char *why;
	bool is_clear;
};

static bool is_on_cards(const struct machine *machine)
{
	for_each_area(area, &machine->swaps)
		if (area->role == ROLE_DISK && !area->is_on_card)
			return false;
	return true;
}

/* A choice @is_clear if the other would gain nothing, or next to that. */
static struct choice prefer(const struct machine *machine)
{
	u64 disk = swap_with_role(machine, ROLE_DISK);
	const char *size = formatted("%s", size_text(disk));

	if (!disk)
		return (struct choice){ TARGET_ZRAM, "there is no swap on a disk", true };
	if (disk < machine->memory.ram / 100 * LEAST_DISK_PERCENT)
		return (struct choice){
			TARGET_ZRAM, formatted("the disk has only %s of swap", size), true,
		};
	if (!zram_can_go(machine))
		return (struct choice){
			TARGET_ZRAM, "the disk cannot take the place of the swap on zram", true,
		};
	if (front_of(machine).count && !machine->zswap.has_shrinker)
		return (struct choice){
			TARGET_ZRAM, "it is in use, and this kernel's zswap has no shrinker",
		};
	if (is_on_cards(machine))
		return (struct choice){ TARGET_ZRAM, "the swap is on a card, which wears out" };
	return (struct choice){
		TARGET_ZSWAP, formatted("there is %s of swap on a disk", size),
	};
}

/* Some options go with only one of them. */
static struct choice prefer_for(const struct plan *plan)
{
	const struct request *request = &plan->request;

	if (request->wish.keep_zram)
		return (struct choice){ TARGET_ZSWAP, "--keep-zram is for that", true };
	if (request->wish.secondary > 0)
		return (struct choice){ TARGET_ZRAM, "only that can recompress", true };
	if (request->size_given && request->wish.size > most_for_pool(&plan->machine->memory))
		return (struct choice){ TARGET_ZRAM, "zswap cannot have that size", true };
	return prefer(plan->machine);
}

static struct plan plan_for(struct plan *plan, enum target target)
{
	struct request request = plan->request;
	struct plan named;

	request.wish.target = target;
	request.is_named = false;
	named = make_plan(plan_use, plan->machine, &request);
	plan->unmeasured |= named.unmeasured;
	return named;
}

/* Where zram cannot be had, zswap helps even a small disk. */
static bool other_may_do(const struct plan *plan, enum target target)
{
	const struct request *request = &plan->request;

	if (request->wish.keep_zram || request->wish.secondary > 0 || request->size_given)
		return false;
	return target == TARGET_ZSWAP || zram_can_go(plan->machine);
}

/**
 * plan_choice() - plan "huffctl use" for whichever target suits the machine, and say why
 * @plan: an empty one
 */
void plan_choice(struct plan *plan)
{
	struct choice choice = prefer_for(plan);
	struct plan chosen = plan_for(plan, choice.target);

	if (chosen.refusal && !chosen.is_pending && other_may_do(plan, choice.target)) {
		struct plan other = plan_for(plan, choice.target == TARGET_ZRAM ? TARGET_ZSWAP :
										  TARGET_ZRAM);

		if (!other.code) {
			choice.why = formatted("%s is ruled out (%.*s)",
					       target_names[choice.target],
					       (int)strcspn(chosen.refusal, ";"), chosen.refusal);
			chosen = other;
		}
	}
	chosen.unmeasured = plan->unmeasured;
	*plan = chosen;
	if (plan->code && !plan->is_pending)
		return;
	if (plan->wish.target == TARGET_ZRAM)
		plan->reason = formatted("zram with room for %s, since %s", size_text(plan->room),
					 choice.why);
	else
		plan->reason = formatted("zswap with a pool of %u%% of RAM, since %s",
					 plan->zswap.max_percent, choice.why);
}

/**
 * advise_on_target() - name the better target, if the one that was named gains nothing here
 * @plan: one that has succeeded
 */
void advise_on_target(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct zram_list front = front_of(machine);
	const struct choice choice = prefer(machine);
	const char *what = "zswap gains little here";

	if (choice.target == plan->wish.target || plan_for(plan, choice.target).code)
		return;
	if (choice.target == TARGET_ZSWAP) {
		if (plan->room > layout_size(&plan->baseline.layout))
			return;
		what = "no more fits with zram here";
	} else if (!choice.is_clear) {
		return;
	} else if (!machine->swaps.count) {
		what = "zswap gains nothing here, with no swap behind it";
	} else if (front.count && !zram_can_go(machine)) {
		what = formatted("zswap is in front of the swap on %s, and gains nothing",
				 front.devices->name);
	}
	plan->better_target = formatted(
		"warning: %s; 'huffctl use %s' is the better choice, since %s", what,
		target_names[choice.target], choice.why);
}
