// SPDX-License-Identifier: GPL-2.0
/* What a boot waits for, what it does without huffcomp, and the plans around a hibernation. */
#include <limits.h>

#include "owners/generator.h"
#include "parts.h"

/**
 * boot_awaits_owner() - find out whether swap on zram may be on its way
 * @machine: the snapshot
 *
 * Return: the answer. An owner that we know has had its turn by now.
 */
bool boot_awaits_owner(const struct machine *machine)
{
	const struct owner *owner = main_owner(machine);

	return owner && owner->type == &unknown_type && machine->state.baseline.layout.count &&
	       !front_of(machine).count && !machine->state.texts[FILE_CONVERGED];
}

/**
 * boot_awaits_disk() - find out whether the machine had more disks when it was switched
 * @machine: the snapshot
 *
 * Return: the answer.
 */
bool boot_awaits_disk(const struct machine *machine)
{
	return disks_between(machine, INT_MIN, INT_MAX).count < machine->state.wish.disks;
}

/**
 * boot_needs_a_disk() - find out whether it is too early to act, for want of any disk
 * @machine: the snapshot
 *
 * Return: the answer. Until then zswap would only be in the way of zram, if there is any.
 */
bool boot_needs_a_disk(const struct machine *machine)
{
	const struct wish *wish = &machine->state.wish;

	return wish->target == TARGET_ZSWAP && !wish->keep_zram && wish->disks &&
	       !swap_with_role(machine, ROLE_DISK) && front_of(machine).count;
}

/* A device that is set up and yet no swap is somebody's disk, or was stopped on purpose. */
static void add_scripts_device(struct zram_list *wanted, const struct plan *plan,
			       const struct owner *owner)
{
	const struct zram_device *now;
	struct zram_device device;

	if (owner->type == &generator_type || !owner->nr_asked ||
	    !(owner->runs || (plan->request.for_zram_tools && owner->type == &zram_tools_type)))
		return;
	device = owner->asked->device;
	now = zram_find(&plan->machine->zram, device.name);
	if (!is_huffcomp(device.primary.name) || (now && now->sizes[ZRAM_DISKSIZE]) ||
	    zram_find(wanted, device.name))
		return;
	snprintf(device.primary.name, sizeof(device.primary.name), "%s", owner->asked->earlier);
	zram_append(wanted, &device);
}

/**
 * plan_fallback() - bring up the swap that a boot lacks for want of huffcomp
 * @plan: an empty one
 *
 * That is the device of a script that was told to use huffcomp, or else those that we add.
 */
void plan_fallback(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	struct replacement change = { front_of(machine), reserve_in(&machine->zram) };

	for_each_owner(owner, machine)
		add_scripts_device(&change.wanted, plan, owner);
	if (!change.wanted.count && plan->wish.target == TARGET_ZRAM && !machine->swap_is_masked &&
	    !plan->request.for_zram_tools) {
		change.wanted = devices_to_add(plan, false);
		for_each_device(device, &change.wanted)
			if (is_huffcomp(device->primary.name))
				device->primary = (struct zram_algorithm){ STAND_IN, LEVEL_NONE };
	}
	for_each_device(device, &change.wanted)
		if (!device->sizes[ZRAM_DISKSIZE])
			device->sizes[ZRAM_DISKSIZE] = machine->memory.ram / 2 >> 20 << 20;
	change.reserve = reserve_of(change.reserve.sizes[ZRAM_DISKSIZE], &change.reserve);
	if (change.wanted.count > front_of(machine).count && !replace_check(plan, &change, ""))
		add_replacement(plan, &change);
}

/**
 * plan_boot() - carry the wish out on the swap that the boot has brought
 * @plan: an empty one
 */
void plan_boot(struct plan *plan)
{
	const struct machine *machine = plan->machine;

	plan->request.wish.target = plan->wish.target;
	if (plan->wish.target)
		plan_use(plan);
	else if (machine->state.texts[FILE_WISH] && machine->state.flaws.count)
		refuse(plan, EXIT_INPUT, "%s", machine->state.flaws.of->cause);
	if (!plan->wish.target ||
	    (plan->code && (!machine->is_loaded || !driver_takes_huffcomp(machine))))
		plan_fallback(plan);
}

/**
 * plan_generator_fallback() - keep zram-generator from taking zram's default algorithm
 * @plan: an empty one, for a machine on which it is about to set a device up
 */
void plan_generator_fallback(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const char *text = "";

	/* "use" has its own way back for the device that it starts. */
	if (machine->state.is_busy || (machine->is_loaded && driver_takes_huffcomp(machine)))
		return;
	for_each_owner(owner, machine) {
		for_each_asked(asked, owner) {
			/* Under a drop-in there was that default, but the main file was edited. */
			if (owner->type == &generator_type &&
			    is_huffcomp(asked->device.primary.name) &&
			    (asked->earlier ||
			     !strstr(asked->lines[ASPECT_ALGORITHM]->file, DROP_INS)))
				text = formatted("%s[%s]\n" ALGORITHM_KEY " = %s\n", text,
						 asked->device.name, asked->earlier ?: STAND_IN);
		}
	}
	if (!text[0])
		return;
	advise(plan, "zram refuses huffcomp, and is set up as it was before; 'huffctl' says why");
	add_file(plan, FILE_FALLBACK, text);
}

/**
 * plan_sleep() - get out of the way of a hibernation
 * @plan: an empty one
 *
 * The kernel swaps pages out until its image fits in half of RAM. A page that goes to zswap
 * or zram is still in RAM, and in zswap it takes a slot on the disk as well.
 */
void plan_sleep(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	const struct zram_device reserve = reserve_in(&machine->zram);
	const struct replacement change = {
		.reserve = reserve_of(reserve.sizes[ZRAM_DISKSIZE], &reserve),
	};
	const struct zram_list front = front_of(machine);

	if (plan->zswap.enabled && is_huffcomp(plan->zswap.compressor)) {
		add_file(plan, FILE_ZSWAP_SLEEPS, "");
		add_step(plan, STEP_EMPTY_POOL, NULL, "zswap: empty the pool");
		add_zswap_switch(plan, false)->is_change = false;
	}
	/* The machine hibernated with the zram that it had, so only one that we added has to go. */
	if (plan->wish.target != TARGET_ZRAM || !machine->state.has_baseline ||
	    plan->baseline.layout.count || main_owner(machine) || front.count != 1 ||
	    !swap_with_role(machine, ROLE_DISK) || replace_check(plan, &change, ""))
		return;
	add_file(plan, FILE_ZRAM_SLEEPS, "");
	add_replacement(plan, &change);
}

/**
 * plan_waking() - undo plan_sleep()
 * @plan: an empty one
 */
void plan_waking(struct plan *plan)
{
	if (plan->texts[FILE_ZSWAP_SLEEPS] && !plan->zswap.enabled)
		add_zswap_switch(plan, true)->is_change = false;
	add_file(plan, FILE_ZSWAP_SLEEPS, NULL);
	if (plan->texts[FILE_ZRAM_SLEEPS] && plan->wish.target == TARGET_ZRAM)
		plan_zram(plan);
	add_file(plan, FILE_ZRAM_SLEEPS, NULL);
}
