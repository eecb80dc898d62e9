// SPDX-License-Identifier: GPL-2.0
/* huffctl use zswap. */
#include <unistd.h>

#include "admin/problem.h"
#include "admin/protection.h"
#include "admin/room.h"
#include "cli/spawn.h"
#include "driver.h"
#include "order.h"
#include "size.h"

/* In a rule of udev's: a name that fits our reserve, or one that fits any device. */
#define LATER_DEVICE	"zram[*?[1-9]"
#define ANY_DEVICE	"zram"
/* In a smaller cgroup the shrinker comes too late: on Linux 7.3, 8 MiB were not enough. */
#define SHRINKER_NEEDS	(16 << 20)

/* Whoever chose huffcomp-max, now or on the kernel's command line, keeps it. */
static const char *wanted_compressor(const struct job *job, const struct zswap_state *zswap)
{
	const char *chosen = zswap->compressor;
	char at_boot[ALGORITHM_NAME_SIZE];

	if (!is_huffcomp(chosen) && boot_option("zswap.compressor", at_boot, sizeof(at_boot)))
		chosen = at_boot;
	return is_huffcomp_max(chosen) && job->choice.level < 0 ? ALGORITHM_MAX : ALGORITHM;
}

/* Without the shrinker, a pool stays full even as programs are killed for its memory. */
static struct zswap_state wanted_zswap(const struct job *job, const struct zswap_state *now)
{
	struct zswap_state wanted = { .enabled = true, .allocator = ZSMALLOC };
	char unused[8];

	strcpy(wanted.compressor, wanted_compressor(job, now));
	wanted.shrinks = boot_option("zswap.shrinker_enabled", unused, sizeof(unused)) ?
			 now->shrinks : now->has_shrinker;
	return wanted;
}

static int check_present(const struct zswap_state *zswap)
{
	if (sys_is_hidden())
		return fail(EXIT_DENIED, "cannot change zswap: /sys cannot be seen from here");
	if (!zswap->present)
		return fail(EXIT_ERROR, "this kernel has no zswap (CONFIG_ZSWAP); use zram");
	return 0;
}

/* Or the next unit to start would bring the device back, through swap.target. */
static void mask_swap_units(const struct owner *owner, const struct zram_list *layout)
{
	for_each_device(device, layout) {
		char *unit = xasprintf(SWAP_UNIT, device->name);

		if (generator_swaps_on(owner, device->name) && !is_dry_run())
			run_program(ARGV("systemctl", "--quiet", "--runtime", "mask", unit));
		free(unit);
	}
}

/* What a device writes back is room that no reserve makes up for. */
static bool zram_can_go(const struct job *job)
{
	struct zram_list layout = layout_read();
	bool can = !job->choice.keep_zram && swap_on_disk() &&
		   swap_on_disk() >= layout_size(&layout) && can_rank_last(&layout);

	for_each_device(device, &layout)
		can &= !device->backing[0];
	free(layout.devices);
	return can;
}

/* There is one choice for later boots, and the new one would take that swap away. */
static int check_zram_is_spare(const struct job *job)
{
	if (!job->options.permanent || job->lasting.target != TARGET_ZRAM || zram_can_go(job))
		return 0;
	return fail(EXIT_ERROR,
		    "later boots would lose the swap that 'use zram --permanent' set up, and no disk takes its place; run 'huffctl use previous' first");
}

/* It would leave the machine with neither. */
static int check_udev_rules(const struct replacement *plan)
{
	char *expression = xasprintf("KERNEL *== *\"%s.*zswap/parameters/enabled",
				     plan->wanted.count ? ANY_DEVICE : LATER_DEVICE);
	bool has_zram = plan->wanted.count || plan->reserve.sizes[ZRAM_DISKSIZE];
	char *place = has_zram ? find_mention(UDEV_RULES, expression) : NULL;
	int ret = place ? fail(EXIT_BUSY, "%s switches zswap off whenever zram changes", place) : 0;

	free(place);
	free(expression);
	return ret;
}

/* A cgroup pays for its pages in the pool, and only the shrinker takes them out for it. */
static int check_cgroups(const struct zswap_state *zswap, bool shrinks)
{
	char *cgroup = cgroup_limited_below(shrinks ? SHRINKER_NEEDS : 2 * zswap->limit, !shrinks);
	int ret = cgroup ? fail(EXIT_BUSY,
				"zswap would use up the memory limit of %s; set its memory.zswap.max to 0, or use zram",
				cgroup) : 0;

	free(cgroup);
	return ret;
}

/* A page in zswap takes memory and a slot on the disk, so the reserve has to lend slots. */
static int check_as_much_fits(const struct replacement *plan, const struct sizes *sizes,
			      const struct zswap_state *zswap)
{
	if (!swap_on_disk() || plan->reserve.sizes[ZRAM_DISKSIZE] >= zswap->limit ||
	    (overcommit_is_strict() && uncommitted_ram() >= zswap->limit))
		return 0;
	return fail(EXIT_BUSY,
		    "with zswap less would fit, and no zram can make up for that, since %s",
		    sizes->why[0] ? sizes->why : "its pool is larger than RAM");
}

static struct sizes plan_reserve(struct job *job, struct replacement *plan)
{
	struct sizes sizes = decide_sizes(job, &plan->wanted);
	struct zram_device now = reserve_read();

	job->choice.growth = sizes.growth;
	if (!driver_is_available())
		sizes = (struct sizes){ .why = "this kernel has none that it can load" };
	/* huffcomp would keep the level from changing, and the stock zram lacks it. */
	plan->reserve = reserve_of(sizes.reserve,
				   now.swap && !is_huffcomp(now.primary.name) ? &now : NULL);
	return sizes;
}

/* It may need to be the one that loads zram, and its own devices will lend the slots. */
static bool owner_is_still_to_come(const struct job *job)
{
	return job->options.at_boot && job->owner.kind == OWNER_OTHER && access(ZRAM_CONTROL, F_OK);
}

/* zswap is of use all the same, so devices whose pages cannot move only stay. */
static int plan_zswap(struct job *job, struct replacement *plan, const struct zswap_state *now,
		      const struct zswap_state *wanted)
{
	struct zram_list layout = layout_read_whole();
	bool retires = layout.count && zram_can_go(job);
	struct sizes sizes;
	int ret = 0;

	if (retires) {
		plan_reserve(job, plan);
		retires = !replace_check(plan);
	}
	if (retires)
		free(layout.devices);
	else
		plan->wanted = layout;
	if (!owner_is_still_to_come(job)) {
		sizes = plan_reserve(job, plan);
		ret = now->enabled ? 0 : check_as_much_fits(plan, &sizes, now);
	}
	if (!ret && !now->enabled)
		ret = check_hibernation(TARGET_ZSWAP) ?: check_cgroups(now, wanted->shrinks);
	return ret ?: check_udev_rules(plan) ?: retires ? 0 : replace_check(plan);
}

static int switch_to_zswap(struct job *job, const struct zswap_state *before)
{
	const struct zswap_state wanted = wanted_zswap(job, before);
	struct replacement plan = { .owner = &job->owner };
	struct zram_list old = layout_read();
	int ret = plan_zswap(job, &plan, before, &wanted);

	if (!ret) {
		ret = zswap_switch(&wanted) ?: replace_run(&plan);
		if (ret)
			zswap_switch(before);
		else
			zswap_report(before, &wanted);
	}
	if (!ret && old.count && !plan.wanted.count) {
		mask_swap_units(&job->owner, &old);
		ret = restore_sysctls(&job->baseline, &job->owner);
	}
	free(plan.wanted.devices);
	free(old.devices);
	return ret;
}

static void warn_of_problems(void)
{
	struct zram_list zram = zram_list_read();
	struct problems problems = {};
	struct zswap_state zswap;

	zswap_read(&zswap);
	diagnose_zswap(&problems, &zswap, &zram);
	for_each_problem(id, &problems)
		advise("warning: %s; %s", problems.of[id].cause, problems.of[id].remedy);
	problems_free(&problems);
	free(zram.devices);
}

/**
 * use_zswap() - end with zswap on huffcomp and, if a disk can take over, zram only behind it
 * @job: the job
 *
 * Return: 0, or an exit code once the error is reported.
 */
int use_zswap(struct job *job)
{
	struct zswap_state before;
	int ret;

	zswap_read(&before);
	ret = check_permanent(job, NULL) ?: check_zram_is_spare(job) ?: check_present(&before) ?:
	      switch_to_zswap(job, &before) ?: change_level(job->choice.level);
	if (!ret && job->options.permanent)
		ret = make_permanent(job, NULL);
	else if (!ret && !repeats_zswap_unit(job))
		ret = choice_save(&job->choice, false);
	if (!ret && !is_dry_run())
		warn_of_problems();
	return ret;
}
