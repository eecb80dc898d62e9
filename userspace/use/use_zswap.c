// SPDX-License-Identifier: GPL-2.0
/* huffctl use zswap, and changing zswap for the others. */
#include "admin/problem.h"
#include "cli/spawn.h"
#include "job.h"

static int set_parameter(const char *name, const char *value)
{
	int error = write_line(value, ZSWAP_PARAMETERS "%s", name);

	if (is_denial(error))
		return fail(EXIT_DENIED, "cannot change zswap: " DENIAL);
	if (error == ENOENT)
		return fail(EXIT_ERROR, "cannot change zswap: this kernel offers it no %s '%s'",
			    name, value);
	if (error)
		return fail(EXIT_ERROR, "cannot change zswap's %s: %s; see dmesg", name,
			    strerror(error));
	return 0;
}

/* It is disabled first and enabled last, so that no page goes to a pool in between. */
static int set_parameters(const struct zswap_state *now, const struct zswap_state *wanted)
{
	int ret = now->enabled && !wanted->enabled ? set_parameter("enabled", "N") : 0;

	if (!ret && now->has_zpool && strcmp(now->allocator, wanted->allocator))
		ret = set_parameter("zpool", wanted->allocator);
	if (!ret && strcmp(now->compressor, wanted->compressor))
		ret = set_parameter("compressor", wanted->compressor);
	return ret ?: wanted->enabled && !now->enabled ? set_parameter("enabled", "Y") : 0;
}

/**
 * zswap_switch() - change zswap, and check that it has changed
 * @wanted: whether it is to be enabled, with which compressor and allocator
 *
 * Return: 0, or an exit code once the error is reported.
 */
int zswap_switch(const struct zswap_state *wanted)
{
	struct zswap_state now;
	int ret;

	zswap_read(&now);
	if (!now.present || is_dry_run())
		return 0;
	ret = set_parameters(&now, wanted);
	if (ret || !wanted->enabled)
		return ret;

	/* When zswap cannot set something up, it takes its default and reports success. */
	zswap_read(&now);
	if (!now.enabled)
		return fail(EXIT_ERROR, "zswap stayed disabled; see dmesg");
	if (strcmp(now.compressor, wanted->compressor))
		return fail(EXIT_ERROR, "zswap fell back to the compressor '%s'; see dmesg",
			    now.compressor);
	if (now.has_zpool && strcmp(now.allocator, wanted->allocator))
		return fail(EXIT_ERROR, "zswap fell back to the allocator '%s'; see dmesg",
			    now.allocator);
	return 0;
}

/**
 * zswap_report() - report what zswap_switch() has changed
 * @before: zswap as it was
 * @after: as it is
 */
void zswap_report(const struct zswap_state *before, const struct zswap_state *after)
{
	if (strcmp(before->compressor, after->compressor))
		report_change("zswap's compressor: %s -> %s", before->compressor,
			      after->compressor);
	if (before->has_zpool && strcmp(before->allocator, after->allocator))
		report_change("zswap's allocator: %s -> %s", before->allocator, after->allocator);
	if (before->enabled != after->enabled)
		report_change("zswap: %s", after->enabled ? "enabled" : "disabled");
}

/* Whoever chose huffcomp-max, now or on the kernel's command line, keeps it. */
static const char *wanted_compressor(const struct job *job, const struct zswap_state *zswap)
{
	const char *chosen = zswap->compressor;
	char at_boot[ALGORITHM_NAME_SIZE];

	if (!is_huffcomp(chosen) && boot_option("zswap.compressor", at_boot, sizeof(at_boot)))
		chosen = at_boot;
	return is_huffcomp_max(chosen) && job->choice.level < 0 ? ALGORITHM_MAX : ALGORITHM;
}

static int enable_zswap(const struct job *job)
{
	struct zswap_state before, wanted = { .enabled = true, .allocator = ZSMALLOC };
	int ret;

	zswap_read(&before);
	if (sys_is_hidden())
		return fail(EXIT_DENIED, "cannot change zswap: /sys cannot be seen from here");
	if (!before.present)
		return fail(EXIT_ERROR, "this kernel has no zswap (CONFIG_ZSWAP); use zram");
	strcpy(wanted.compressor, wanted_compressor(job, &before));
	ret = zswap_switch(&wanted);
	if (ret)
		zswap_switch(&before);
	else
		zswap_report(&before, &wanted);
	return ret;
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

static bool zram_can_go(const struct job *job)
{
	struct zram_list layout = layout_read();
	bool can = !job->choice.keep_zram && swap_on_disk() &&
		   swap_on_disk() >= layout_size(&layout);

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

/* zswap is of use all the same, so pages that cannot move are only worth a warning. */
static int retire_zram(const struct job *job)
{
	const struct replacement plan = { .owner = &job->owner };
	struct zram_list layout = layout_read();
	int ret = 0;

	if (layout.count && zram_can_go(job) && !replace_check(&plan)) {
		ret = replace_run(&plan);
		if (!ret) {
			mask_swap_units(&job->owner, &layout);
			ret = restore_sysctls(&job->baseline, &job->owner);
		}
	}
	free(layout.devices);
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
 * use_zswap() - end with zswap on huffcomp and, where a disk can take over, no swap on zram
 * @job: the job
 *
 * Return: 0, or an exit code once the error is reported.
 */
int use_zswap(struct job *job)
{
	int ret = check_permanent(job, NULL) ?: check_zram_is_spare(job) ?: enable_zswap(job) ?:
		  retire_zram(job) ?: change_level(job->choice.level);

	if (!ret && job->options.permanent)
		ret = make_permanent(job, NULL);
	else if (!ret && !repeats_zswap_unit(job))
		ret = choice_save(&job->choice, false);
	if (!ret && !is_dry_run())
		warn_of_problems();
	return ret;
}
