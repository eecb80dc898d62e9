// SPDX-License-Identifier: GPL-2.0
/* huffctl use previous. */
#include <unistd.h>

#include "bridge.h"
#include "driver.h"
#include "job.h"
#include "order.h"

/* A script may have been told a larger size since. */
static u64 previous_size(const struct job *job, const struct zram_device *device)
{
	u64 size = device->sizes[ZRAM_DISKSIZE];
	struct zram_device told;

	if (!is_script(&job->owner) || !script_device(&job->owner, false, &told) ||
	    strcmp(told.name, device->name) || sizes_are_close(told.sizes[ZRAM_DISKSIZE], size))
		return size;
	return max(size, told.sizes[ZRAM_DISKSIZE]);
}

/* A backing device is on no record, and the admin may have changed the limit since. */
static void carry_over(struct zram_device *again, const struct zram_device *current)
{
	strcpy(again->backing, current->backing);
	memcpy(again->writeback, current->writeback, sizeof(again->writeback));
	again->memory_limit = current->memory_limit ?: again->memory_limit;
}

/* Swap that is not on huffcomp is the admin's, and stays as it is. */
static struct zram_list plan_previous(const struct job *job)
{
	struct zram_list now = layout_read_whole(), wanted = {};

	for_each_device(device, &now)
		if (!is_huffcomp(device->primary.name))
			layout_add(&wanted, device);
	for_each_device(device, &job->baseline.layout) {
		struct zram_device again = *device;
		const struct zram_device *current = layout_find(&now, device->name);
		u64 size = previous_size(job, device);

		if (current && !is_huffcomp(current->primary.name))
			continue;
		if (current && sizes_are_close(current->sizes[ZRAM_DISKSIZE], size))
			size = current->sizes[ZRAM_DISKSIZE];
		again.sizes[ZRAM_DISKSIZE] = size;
		if (current)
			carry_over(&again, current);
		choose_free_name(&again, &job->owner, &wanted);
		layout_add(&wanted, &again);
	}
	free(now.devices);
	return wanted;
}

static int restore_zram(const struct job *job)
{
	/* An empty drop-in hides the one under /etc. */
	const struct replacement plan = {
		.owner = &job->owner,
		.wanted = plan_previous(job),
		.reserve = reserve_of(swap_on_disk() ? job->baseline.reserve : 0, NULL),
		.drop_in = "",
		.or_reboot = ", or reboot",
	};
	int ret = replace_check(&plan) ?: replace_run(&plan);

	if (!ret && !plan.reserve.sizes[ZRAM_DISKSIZE])
		ret = lower_raised_disks();
	if (!ret && !job->baseline.had_driver && !is_dry_run())
		driver_unload_if_idle();
	free(plan.wanted.devices);
	return ret ?: !is_dry_run() && bridge_exists() ? EXIT_BUSY : 0;
}

static int restore_zswap(const struct zswap_state *baseline)
{
	struct zswap_state now, wanted;
	int ret;

	zswap_read(&now);
	if (!now.present || !baseline->compressor[0])
		return 0;
	/* Any other compressor is the admin's own choice. */
	wanted = is_huffcomp(now.compressor) ? *baseline : now;
	wanted.enabled = baseline->enabled;
	wanted.shrinks = baseline->has_shrinker ? baseline->shrinks : now.shrinks;
	if (!wanted.allocator[0])
		strcpy(wanted.allocator, now.allocator);
	ret = zswap_switch(&wanted);
	if (!ret)
		zswap_report(&now, &wanted);
	return ret;
}

static int undo_live(const struct job *job)
{
	const struct baseline *baseline = &job->baseline;

	return restore_zram(job) ?: restore_zswap(&baseline->zswap) ?:
	       restore_sysctls(baseline, &job->owner) ?:
	       (job->choice.level < 0 ? 0 : change_level(baseline->level)) ?:
	       (job->choice.timer ? run_timer(baseline->enabled[UNIT_TIMER]) : 0);
}

/* Settings that ask for huffcomp, unless they are ours, go on needing the new zram. */
static bool admin_may_ask_for_huffcomp(const struct owner *owner)
{
	for_each_line(line, &owner->before)
		if (strstr(line->value, ALGORITHM))
			return true;
	return owner->kind == OWNER_OTHER;
}

/**
 * use_previous() - undo what "use zram" and "use zswap" have done
 * @job: the job
 *
 * Later boots are put right even if the running swap cannot be.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int use_previous(struct job *job)
{
	bool live = job->has_record && !job->options.next_boot;
	int failed = live ? undo_live(job) : 0;
	bool is_left = job->has_record && (failed || !live);
	int ret = undo_permanent(job) ?:
		  driver_take_back(admin_may_ask_for_huffcomp(&job->owner)) ?:
		  records_forget_permanent(is_left ? &job->baseline : NULL);

	if (!ret && !is_left)
		ret = (is_dry_run() ? 0 : save_text(LIVE_DROP_IN, NULL)) ?: records_forget_live();
	if (!ret && is_left && !bridge_exists())
		report_pending();
	else if (!ret && !failed && !anything_changed() && !job->options.next_boot)
		report_remark("There is nothing to undo.");
	return ret ?: failed;
}
