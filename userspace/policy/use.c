// SPDX-License-Identifier: GPL-2.0
/* What all the targets of "huffctl use" share, and the records that make a wish last. */
#include <limits.h>

#include "parts.h"

/**
 * hibernation_obstacle() - find out whether the machine could sleep with more in front of its disk
 * @plan: the plan
 *
 * Return: NULL if so, or if it never hibernates. Otherwise why not, to follow "since".
 */
const char *hibernation_obstacle(const struct plan *plan)
{
	const struct machine *machine = plan->machine;

	if (!machine->can_hibernate)
		return NULL;
	if (!machine->has_systemd)
		return "there is no systemd to run our sleep hook";
	if (!machine->has_sleep_hook)
		return SLEEP_HOOK " is not installed";
	if (plan->wish.target == TARGET_ZSWAP && kernel_is_before(&machine->kernel, "6.2"))
		return "Linux 6.1 cannot empty its pool; use zram, or mask " HIBERNATE_UNIT;
	return NULL;
}

/**
 * check_hibernation() - refuse if there is a hibernation_obstacle()
 * @plan: the plan
 *
 * Return: as for refuse(), or 0.
 */
int check_hibernation(struct plan *plan)
{
	const char *why = hibernation_obstacle(plan);

	return why ? refuse(plan, EXIT_BUSY,
			    "this machine can hibernate, and %s could keep it from that, since %s",
			    target_names[plan->wish.target], why) : 0;
}

/**
 * check_permanent() - refuse a wish for later boots, if those could not carry it out
 * @plan: the plan
 *
 * Return: as for refuse(), or 0.
 */
int check_permanent(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct loading *loading = &machine->loading;
	const char *needs = NULL;

	if (!machine->has_systemd)
		needs = "systemd; have a boot script run this command without it";
	else if (!machine->units[UNIT_BOOT].is_installed)
		needs = BOOT_UNIT ", which is masked or not installed";
	else if (machine->swap_is_masked)
		needs = "swap at boot, but " SWAP_TARGET " is masked";
	else if (!loading->path && !loading->is_built_in)
		needs = "huffcomp.ko to be installed for this kernel";
	else if (loading->command && !strstr(loading->command, ALGORITHM))
		needs = formatted("modprobe to load huffcomp, but modprobe.d has it run '%s'",
				  loading->command);
	return needs && plan->request.permanent ?
	       refuse(plan, EXIT_ERROR, "--permanent needs %s", needs) : 0;
}

static const char *text_of_wish(struct plan *plan)
{
	plan->wish.disks = disks_between(plan->machine, INT_MIN, INT_MAX).count;
	return wish_text(&plan->wish);
}

/**
 * add_records() - note how the machine was and what is asked for, before anything is changed
 * @plan: the plan
 */
void add_records(struct plan *plan)
{
	const struct request *request = &plan->request;
	const char *wish = text_of_wish(plan);

	/* What that unit does at each boot is how the machine is set up, and no wish. */
	if (request->wish.keep_zram && !request->permanent &&
	    plan->machine->units[UNIT_ZSWAP].enabled)
		return;
	add_file(plan, FILE_LIVE_BASELINE, baseline_text(&plan->baseline, false));
	if (!request->at_boot)
		add_file(plan, FILE_LIVE_WISH, strcmp(wish, plan->texts[FILE_WISH] ?: "") ? wish :
											    NULL);
}

/**
 * add_lasting() - keep the wish for later boots, with the means to undo it first
 * @plan: one that has passed check_permanent()
 */
void add_lasting(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	bool is_zram = plan->wish.target == TARGET_ZRAM, timer = is_zram && plan->wish.timer;

	/* The timer that the admin enabled is for the admin to disable. */
	if ((plan->baseline.enabled[UNIT_TIMER] || !machine->state.lasting.timer) &&
	    plan->request.wish.secondary < 0)
		timer |= !!machine->units[UNIT_TIMER].enabled;
	if (swap_with_role(machine, ROLE_DISK) && !machine->fstab.place && !machine->has_swap_unit)
		advise(plan,
		       "warning: /etc/fstab has no swap; add the swap on disk there, unless something else switches it on at boot");
	plan->phase = PHASE_LATER;
	add_file(plan, FILE_BASELINE, baseline_text(&plan->baseline, true));
	add_file(plan, FILE_WISH, text_of_wish(plan));
	add_enabling(plan, UNIT_BOOT, true);
	if (is_zram)
		add_enabling(plan, UNIT_ZSWAP, false);
	add_enabling(plan, UNIT_TIMER, timer);
	if (!plan->code)
		add_file(plan, FILE_LIVE_WISH, NULL);
	plan->is_pending = plan->code;
}

/**
 * plan_use() - carry a wish out, or with no target, undo all wishes
 * @plan: an empty one
 */
void plan_use(struct plan *plan)
{
	const struct machine *machine = plan->machine;

	for_each_flaw(flaw, &machine->state.flaws)
		advise(plan, "%s", flaw->cause);
	if (plan->request.wish.target == TARGET_NONE) {
		plan_previous(plan);
		return;
	}
	/* A dry run has loaded nothing, and is content with a module that is there to be loaded. */
	if (!machine->is_loaded && (!machine->loading.path || plan->request.at_boot))
		plan->code = EXIT_NO_MODULE;
	else if (plan->request.at_boot && machine->swap_is_masked)
		refuse(plan, EXIT_BUSY, "nothing is done, since " SWAP_TARGET " is masked");
	else if (!check_permanent(plan))
		(plan->wish.target == TARGET_ZRAM ? plan_zram : plan_zswap)(plan);
	if (!plan->code && plan->request.is_named)
		advise_on_target(plan);
	/* There would be nothing to go back from. */
	if (!machine->state.has_baseline && !plan_has_changes(plan))
		plan->count = 0;
}
