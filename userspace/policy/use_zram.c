// SPDX-License-Identifier: GPL-2.0
/* The plan for "huffctl use zram". */
#include "parts.h"

/**
 * driver_takes_huffcomp() - find out whether zram can use huffcomp as it is
 * @machine: the snapshot
 *
 * Return: the answer for the driver that is loaded, or else for the stock one.
 */
bool driver_takes_huffcomp(const struct machine *machine)
{
	return machine->zram.count ? !machine->zram.devices->refuses_huffcomp :
	       kernel_is_before(&machine->kernel, "6.12") || machine->driver.is_new;
}

/* Whether it is certain that the zram to be used has no secondary algorithms. */
static bool lacks_recompression(const struct machine *machine)
{
	return driver_takes_huffcomp(machine) &&
	       (machine->zram.count ? !machine->zram.devices->can_recompress :
				      kernel_is_before(&machine->kernel, "6.2"));
}

static void choose_algorithms(struct zram_device *device, const struct plan *plan)
{
	const struct wish *wish = &plan->wish;
	bool recompresses = wish->secondary < 0 ? is_huffcomp_max(device->secondary[1].name) :
						  wish->secondary;

	if (wish->level != LEVEL_NONE || !is_huffcomp(device->primary.name))
		device->primary = (struct zram_algorithm){ ALGORITHM, wish->level };
	memset(device->secondary, 0, sizeof(device->secondary));
	if (recompresses && !lacks_recompression(plan->machine))
		strcpy(device->secondary[1].name, ALGORITHM_MAX);
}

/* Returns what to say of the size, or NULL. */
static const char *explain(const struct plan *plan, const struct sizes *sizes,
			   const struct zram_device *first)
{
	const struct zram_device *now = zram_find(&plan->machine->zram, first->name);
	bool is_new = !now || !now->role;

	if (plan->wish.size > first->sizes[ZRAM_DISKSIZE] && sizes->is_for_safety)
		return formatted("warning: huffctl would not make %s so large, since %s",
				 is_new ? "zram" : first->name, sizes->why);
	if (plan->wish.size || sizes->growth == GROWTH_ANY ||
	    sizes->first >= plan->machine->memory.ram * 3 / 2)
		return NULL;
	return is_new ? formatted("the new zram device gets only %s, since %s",
				  size_text(sizes->first), sizes->why) :
			formatted("%s is not enlarged, since %s", first->name, sizes->why);
}

/* Each device goes to huffcomp, and the first gets the size. */
static int choose_devices(struct plan *plan, struct replacement *change, const char **advice)
{
	const struct sizes sizes = decide_sizes(plan, &change->wanted);
	struct zram_device *first = change->wanted.devices;
	const char *obstacle;

	if (!sizes.first)
		return refuse(plan, EXIT_BUSY, "no swap can safely be added on zram, since %s",
			      sizes.why);
	*advice = explain(plan, &sizes, first);
	plan->wish.growth = sizes.growth;
	first->sizes[ZRAM_DISKSIZE] = sizes.first;
	for_each_device(device, &change->wanted)
		choose_algorithms(device, plan);
	change->reserve = reserve_of(sizes.reserve, first);

	/* Without the reserve, the rest of the switch is of use all the same. */
	obstacle = reserve_obstacle(plan, change);
	if (obstacle) {
		*advice = formatted("%s%sfor a reserve the disk must be emptied, and there is %s",
				    *advice ?: "", *advice ? "; " : "", obstacle);
		change->reserve.sizes[ZRAM_DISKSIZE] = 0;
	} else if (sizes.reserve && *advice) {
		*advice = formatted("%s; the room is added behind the disk", *advice);
	}
	plan->room = layout_size(&change->wanted) + change->reserve.sizes[ZRAM_DISKSIZE];
	return 0;
}

/* Whether the new zram has to be built, or be made the one that a boot loads. */
static bool needs_tool(const struct plan *plan, bool reload)
{
	const struct driver *driver = &plan->machine->driver;

	if (!plan->request.permanent)
		return reload && !driver->is_built;
	return (reload || driver->is_new) &&
	       (!driver->is_built || (driver->has_own_name && !driver->is_enabled));
}

static int check_driver(struct plan *plan, bool reload)
{
	const struct machine *machine = plan->machine;

	if (plan->request.wish.secondary > 0 && lacks_recompression(machine))
		return refuse(plan, EXIT_ERROR,
			      "this kernel's zram has no recompression (CONFIG_ZRAM_MULTI_COMP)");
	if (reload && machine->driver.is_built_in)
		return refuse(plan, EXIT_ERROR,
			      "this kernel has zram built in, without huffcomp; swap to a disk and run 'huffctl use zswap', or build a kernel with 'make in-tree'");
	if (!reload && !machine->driver.is_available)
		return refuse(plan, EXIT_ERROR, "this kernel has no zram that it can load");
	/* A boot builds nothing, and never takes swap away to unload its driver. */
	if (reload && plan->request.at_boot &&
	    (!machine->driver.is_built ||
	     machine->memory.swap > swap_with_role(machine, ROLE_DISK)))
		return refuse(plan, EXIT_BUSY,
			      "this boot has the stock zram, which cannot use huffcomp; 'huffctl' says what to do");
	if (!needs_tool(plan, reload))
		return 0;
	if (!machine->driver.has_tool)
		return refuse(plan, EXIT_ERROR,
			      "this kernel's zram cannot use huffcomp, and huffcomp-zram, which builds one that can, is not installed; install huffcomp-dkms");
	return plan->request.is_prepared ?
	       refuse(plan, EXIT_ERROR, "the new zram was not built, so swap is as it was") : 0;
}

/* For later boots it is enabled on any kernel, so that the next one has it too. */
static void add_driver(struct plan *plan, bool reload)
{
	const struct driver *driver = &plan->machine->driver;
	bool is_needed = needs_tool(plan, reload);
	struct step *step;

	if (plan->request.is_prepared ||
	    (!is_needed && (!plan->request.permanent || driver->is_enabled)))
		return;
	if (!driver->has_tool) {
		advise(plan,
		       "huffcomp-zram is not installed, so zram may refuse huffcomp on a later kernel");
		return;
	}
	plan->phase = PHASE_FIRST;
	if (!driver->is_enabled)
		add_file(plan, FILE_DRIVER, "");
	step = add_step(plan, STEP_ENABLE_DRIVER, NULL, ZRAM_TOOL ": %s",
			driver->is_enabled ? "built" : "enabled");
	step->is_change = true;
	step->is_optional = true;
	if (is_needed && plan->request.permanent)
		step->value = "so later boots may get the stock zram";
	plan->phase = PHASE_NOW;
}

static const char *or_reboot(const struct plan *plan, bool reload)
{
	if (plan->request.at_boot || plan->request.permanent)
		return "";
	if (plan->machine->has_systemd)
		return ", or use --permanent and reboot";
	return reload ? ", or run '" ZRAM_TOOL " enable', reboot and run this again" :
			", or reboot and run this again";
}

static void add_switch(struct plan *plan, const struct replacement *change)
{
	bool has_timer = plan->wish.timer && !lacks_recompression(plan->machine);

	add_records(plan);
	if (plan->zswap.enabled)
		add_zswap_switch(plan, false);
	add_replacement(plan, change);
	add_sysctls(plan, true);
	if (!plan->request.at_boot && (has_timer || plan->request.wish.secondary >= 0))
		add_timer(plan, has_timer);
}

/**
 * plan_zram() - end with swap on zram through huffcomp
 * @plan: an empty one
 */
void plan_zram(struct plan *plan)
{
	const struct machine *machine = plan->machine;
	struct replacement change = {
		front_of(machine), .reload = !driver_takes_huffcomp(machine),
	};
	const char *advice = NULL;

	if (!change.wanted.count) {
		change.wanted = devices_to_add(plan, true);
		if (!plan->baseline.layout.count && !main_owner(machine) && check_hibernation(plan))
			return;
	}
	for_each_device(device, &plan->baseline.layout)
		if (plan->request.at_boot && device->is_by_hand &&
		    change.wanted.count < plan->baseline.layout.count &&
		    !zram_find(&change.wanted, device->name))
			add_under_free_name(&change.wanted, device, machine);
	if (check_driver(plan, change.reload) || choose_devices(plan, &change, &advice))
		return;
	/* What has no room now will have some at the next boot. */
	if (replace_check(plan, &change, or_reboot(plan, change.reload)) &&
	    (plan->code != EXIT_BUSY || !plan->request.permanent))
		return;
	if (advice)
		advise(plan, "%s", advice);
	add_driver(plan, change.reload);
	if (!plan->code)
		add_switch(plan, &change);
	if (plan->request.permanent)
		add_lasting(plan);
}
