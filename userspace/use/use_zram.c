// SPDX-License-Identifier: GPL-2.0
/* huffctl use zram. */
#include "bridge.h"
#include "driver.h"
#include "job.h"

static const char *or_reboot(const struct replacement *plan)
{
	if (systemd_is_running() && plan->owner->kind != OWNER_OTHER)
		return ", or use --permanent and reboot";
	return plan->reload ? ", or run 'huffcomp-zram enable', reboot and run this again" :
			      ", or reboot and run this again";
}

/* Were one to override ours, the generator would bring the device back as it was. */
static int check_drop_in_wins(const struct owner *owner)
{
	const struct conf_line *line;

	if (owner->kind != OWNER_GENERATOR)
		return 0;
	line = conf_find(&owner->settings, generator_first_swap(owner), ALGORITHM_KEY);
	if (!line || is_huffcomp(line->value) || !strstr(line->file, DROP_INS) ||
	    strcmp(basename(line->file), OUR_DROP_IN) <= 0)
		return 0;
	return fail(EXIT_ERROR,
		    "%s:%u would override our %s; give it a name that sorts before that",
		    line->file, line->number, OUR_DROP_IN);
}

static int check_possible(const struct job *job, const struct replacement *plan,
			  const struct sizing *sizing)
{
	if (job->options.choice.secondary && driver_lacks_recompression())
		return fail(EXIT_ERROR,
			    "this kernel's zram has no recompression (CONFIG_ZRAM_MULTI_COMP)");
	return (plan->reload ? driver_check_replaceable() : 0) ?:
	       check_drop_in_wins(&job->owner) ?: check_permanent(job, sizing);
}

/**
 * switch_to_zram() - do the part of "use zram" that changes the running machine
 * @job: the job
 * @plan: from plan_zram(), or NULL if the devices are right
 *
 * Return: 0, or an exit code once the error is reported.
 */
int switch_to_zram(const struct job *job, const struct replacement *plan)
{
	struct zswap_state before, off;
	int ret;

	zswap_read(&before);
	off = before;
	off.enabled = false;
	ret = zswap_switch(&off) ?: plan ? replace_run(plan) : 0;
	if (ret) {
		zswap_switch(&before);
		return ret;
	}
	zswap_report(&before, &off);
	return tune_sysctls(&job->owner);
}

static int finish_live(const struct job *job)
{
	bool has_timer = job->choice.timer && !driver_lacks_recompression();

	return choice_save(&job->choice, false) ?:
	       (has_timer || job->options.recompress_given ? run_timer(has_timer) : 0);
}

static int carry_out(const struct job *job, const struct replacement *plan,
		     const struct sizing *sizing)
{
	bool permanent = job->options.permanent;
	int ret, declined;

	/* A build takes minutes, so there is a check before it, and one after. */
	ret = (plan->reload && !permanent ? replace_check(plan) : 0) ?:
	      driver_provide(plan->reload, permanent);
	if (ret)
		return ret;
	declined = replace_check(plan);
	if (declined && declined != EXIT_BUSY)
		return declined;
	if (job->advice && (!declined || permanent))
		advise("%s", job->advice);
	if (!declined)
		ret = switch_to_zram(job, plan) ?: finish_live(job);
	if (!ret && permanent)
		ret = make_permanent(job, sizing);
	if (!ret && permanent && declined)
		report_pending();
	return ret ?: declined ?: !is_dry_run() && bridge_exists() ? EXIT_BUSY : 0;
}

/**
 * use_zram() - end with swap on zram through huffcomp
 * @job: the job
 *
 * Return: 0, or an exit code once the error is reported.
 */
int use_zram(struct job *job)
{
	struct replacement plan = { .owner = &job->owner, .spill = job->options.spill };
	struct sizing sizing = {};
	char *drop_in;
	int ret;

	plan.reload = !driver_takes_huffcomp();
	plan.or_reboot = or_reboot(&plan);
	ret = plan_zram(job, &plan, &sizing);
	drop_in = drop_in_text(&job->owner, &sizing);
	plan.drop_in = drop_in;

	ret = ret ?: check_possible(job, &plan, &sizing) ?: carry_out(job, &plan, &sizing);
	if (!ret && !anything_changed())
		report_remark("Swap is on huffcomp already.");
	free(drop_in);
	free(plan.wanted.devices);
	return ret;
}
