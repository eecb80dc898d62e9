// SPDX-License-Identifier: GPL-2.0
/* Deciding what the swap on zram is to be. performance.rst has the reasons for the size. */
#include "admin/module.h"
#include "cli/text.h"
#include "driver.h"
#include "job.h"

#define RULE_PERCENT	200
/* So much fills up before RAM does, even if nothing compresses. */
#define SAFE_PERCENT	50

static u64 share_of_ram(unsigned int percent)
{
	return meminfo_bytes("MemTotal:") * percent / 100 >> 20 << 20;
}

static void add_first_device(struct zram_list *wanted, const struct job *job)
{
	const struct owner *owner = &job->owner;
	struct zram_device device = { .name = "zram0", .priority = DEFAULT_PRIORITY };
	struct zram_device configured;

	if (owner->kind == OWNER_GENERATOR)
		snprintf(device.name, sizeof(device.name), "%s", generator_first_swap(owner));
	else if (is_script(owner) && script_device(owner, false, &configured))
		device = configured;
	else if (job->baseline.layout.count)
		device = job->baseline.layout.devices[0];
	device.primary.level = LEVEL_NONE;
	choose_free_name(&device, owner, wanted);
	layout_add(wanted, &device);
}

/* Returns why the size must not grow, to free(); or NULL. */
static char *reason_to_keep_size(const struct job *job, const struct zram_device *device)
{
	const struct owner *owner = &job->owner;
	const char *limit = conf_value(&owner->settings, device->name, LIMIT_KEY);
	char *place = admins_size_place(owner);
	char *reason = place ? xasprintf("%s sets it", place) : NULL;

	free(place);
	if (reason)
		return reason;
	if (owner->is_admins && device->swap)
		return xasprintf("a file under /etc sets it up");
	if (device->memory_limit || (limit[0] && strcmp(limit, "0")))
		return xasprintf("it has a memory limit, at which the machine can hang");
	if (swap_on_disk() > share_of_ram(SAFE_PERCENT))
		return xasprintf("%s (%s)",
				 "the kernel uses the swap on disk only once zram is full",
				 "'huffctl use zswap' suits this machine better");
	return NULL;
}

/* With --size auto, an earlier --size is no longer a size to keep. */
static u64 size_so_far(const struct job *job, const struct zram_device *device)
{
	const struct zram_device *first = layout_find(&job->baseline.layout, device->name);

	if (job->options.size_given)
		return first ? first->sizes[ZRAM_DISKSIZE] : 0;
	return device->sizes[ZRAM_DISKSIZE];
}

static u64 choose_size(const struct job *job, const struct zram_device *device,
		       struct sizing *sizing)
{
	u64 rule = share_of_ram(RULE_PERCENT), size = size_so_far(job, device);
	char *reason;

	*sizing = (struct sizing){ .mib = job->choice.size >> 20 };
	if (job->choice.size)
		return job->choice.size;
	reason = reason_to_keep_size(job, device);
	if (!reason && (size < rule || sizes_are_close(size, rule))) {
		sizing->percent_of_ram = RULE_PERCENT;
		return sizes_are_close(device->sizes[ZRAM_DISKSIZE], rule) ?
		       device->sizes[ZRAM_DISKSIZE] : rule;
	}
	if (reason && size < rule && job->options.choice.target != TARGET_NONE)
		advise("%s is not enlarged, since %s; with '--size %lluM' much more could fit",
		       device->name, reason, rule >> 20);
	free(reason);
	return size ?: share_of_ram(SAFE_PERCENT);
}

static void choose_algorithms(struct zram_device *device, const struct job *job)
{
	int level = job->choice.level;

	if (level != LEVEL_NONE || !is_huffcomp(device->primary.name))
		device->primary = (struct zram_algorithm){ ALGORITHM, level };
	memset(device->secondary, 0, sizeof(device->secondary));
	if (job->choice.secondary && !driver_lacks_recompression())
		strcpy(device->secondary[1].name, ALGORITHM_MAX);
	/* The kernel would now rank it below every other area. */
	if (device->priority < 0)
		device->priority = DEFAULT_PRIORITY;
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

/**
 * plan_zram() - decide what the swap on zram is to be
 * @job: the job. Its choice takes in a level or a secondary algorithm that the admin had set up.
 * @sizing: receives what to tell the owner
 *
 * Each device that is swap now goes to huffcomp, and the first gets the size.
 *
 * Return: the devices, in an array to free().
 */
struct zram_list plan_zram(struct job *job, struct sizing *sizing)
{
	struct zram_list wanted = layout_read();

	if (!wanted.count)
		add_first_device(&wanted, job);
	adopt_admins_options(job, wanted.devices);
	wanted.devices[0].sizes[ZRAM_DISKSIZE] = choose_size(job, wanted.devices, sizing);
	for_each_device(device, &wanted)
		choose_algorithms(device, job);
	return wanted;
}
