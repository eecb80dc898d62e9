// SPDX-License-Identifier: GPL-2.0
/* Deciding what the swap on zram is to be. */
#include "admin/module.h"
#include "driver.h"
#include "size.h"

/* Ahead of every disk, as whoever asks for zram expects. */
static int priority_for_new_device(void)
{
	int priority = DEFAULT_PRIORITY;
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (is_disk(area))
			priority = max(priority, min(area->priority + 1, BRIDGE_PRIORITY - 1));
	return priority;
}

static void add_first_device(struct zram_list *wanted, const struct job *job)
{
	const struct owner *owner = &job->owner;
	struct zram_device device = { .name = "zram0", .priority = priority_for_new_device() };
	struct zram_device configured;

	if (owner->kind == OWNER_GENERATOR)
		generator_device(&owner->before, generator_first_swap(owner), &device);
	else if (is_script(owner) && script_device(owner, job->options.at_boot, &configured))
		device = configured;
	else if (job->baseline.layout.count)
		device = job->baseline.layout.devices[0];
	/* zram-generator attaches its own, by the name that it was given. */
	device.backing[0] = '\0';
	device.primary.level = LEVEL_NONE;
	device.swap = false;
	choose_free_name(&device, owner, wanted);
	layout_add(wanted, &device);
}

static void choose_algorithms(struct zram_device *device, const struct job *job)
{
	int level = job->choice.level;

	if (level != LEVEL_NONE || !is_huffcomp(device->primary.name))
		device->primary = (struct zram_algorithm){ ALGORITHM, level };
	memset(device->secondary, 0, sizeof(device->secondary));
	if (job->choice.secondary && !driver_lacks_recompression())
		strcpy(device->secondary[1].name, ALGORITHM_MAX);
}

/* Our settings name plain huffcomp, so the choice must carry what the admin had added. */
static void adopt_admins_options(struct job *job, const struct zram_device *device)
{
	struct choice *choice = &job->choice;
	struct zram_device asked;

	generator_device(&job->owner.before, device->name, &asked);
	if (!job->options.recompress_given && is_huffcomp_max(device->secondary[1].name))
		choice->secondary = true;
	if (choice->level != LEVEL_NONE)
		return;
	if (is_huffcomp_max(device->primary.name))
		choice->level = HC_LEVEL_MAX;
	else if (asked.primary.level != LEVEL_NONE && device->primary.level >= 0)
		choice->level = device->primary.level;
}

/* Returns a text to free(), or NULL. */
static char *explain(const struct job *job, const struct sizes *sizes,
		     const struct zram_device *first)
{
	if (job->choice.size > first->sizes[ZRAM_DISKSIZE] && sizes->is_for_safety)
		return xasprintf("warning: huffctl would not make %s so large, since %s",
				 first->name, sizes->why);
	if (job->choice.size || sizes->growth == GROWTH_ANY ||
	    sizes->first >= meminfo_bytes("MemTotal:") * 3 / 2)
		return NULL;
	return xasprintf("%s is not enlarged, since %s", first->name, sizes->why);
}

/* Without the reserve, the rest of the switch is of use all the same. */
static void settle_reserve(struct replacement *plan, char **advice)
{
	char *obstacle = reserve_obstacle(plan);

	if (obstacle) {
		xappend(advice, "; for a reserve the disk must be emptied, and there is %s",
			obstacle);
		plan->reserve.sizes[ZRAM_DISKSIZE] = 0;
	} else if (plan->reserve.sizes[ZRAM_DISKSIZE] && *advice) {
		xappend(advice, "; the room is added behind the disk");
	}
	free(obstacle);
}

/**
 * plan_sizes() - give the first device its size, and add the reserve
 * @job: the job. It takes in how far the machine lets zram grow, and the advice on that.
 * @plan: has at least one device
 * @sizing: receives what to tell the owner
 *
 * Return: 0, or %EXIT_BUSY once it is reported that no size is safe.
 */
int plan_sizes(struct job *job, struct replacement *plan, struct sizing *sizing)
{
	const struct sizes sizes = decide_sizes(job, &plan->wanted);
	struct zram_device *first = plan->wanted.devices;

	sizing->mib = job->choice.size >> 20;
	sizing->percent_of_ram = sizes.by_rule ? RULE_PERCENT : 0;
	if (!sizes.first)
		return fail(EXIT_BUSY, "no swap can safely be added on zram, since %s", sizes.why);
	job->advice = explain(job, &sizes, first);
	job->choice.growth = sizes.growth;
	first->sizes[ZRAM_DISKSIZE] = sizes.first;
	plan->reserve = reserve_of(sizes.reserve, first);
	settle_reserve(plan, &job->advice);
	return 0;
}

/**
 * plan_zram() - decide what the swap on zram is to be
 * @job: the job. Its choice takes in a level or a secondary algorithm that the admin had set up.
 * @plan: receives the devices, in an array to free()
 * @sizing: receives what to tell the owner
 *
 * Each device that is swap now goes to huffcomp, and the first gets the size.
 *
 * Return: as for plan_sizes().
 */
int plan_zram(struct job *job, struct replacement *plan, struct sizing *sizing)
{
	struct zram_list *wanted = &plan->wanted;
	int ret = 0;

	*wanted = layout_read_whole();
	if (!wanted->count) {
		add_first_device(wanted, job);
		if (!job->baseline.layout.count && job->owner.kind == OWNER_NONE)
			ret = check_hibernation(TARGET_ZRAM);
	}
	adopt_admins_options(job, wanted->devices);
	ret = ret ?: plan_sizes(job, plan, sizing);
	for_each_device(device, wanted)
		choose_algorithms(device, job);
	plan->reserve = reserve_of(plan->reserve.sizes[ZRAM_DISKSIZE], wanted->devices);
	return ret;
}
