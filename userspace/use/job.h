/* SPDX-License-Identifier: GPL-2.0 */
/* One run of "use" or "boot", and the parts that it is made of. */
#ifndef HUFFCTL_USE_JOB_H
#define HUFFCTL_USE_JOB_H

#include "drop_in.h"
#include "record.h"
#include "replace.h"
#include "report.h"

#define SLEEP_HOOK	"/usr/lib/systemd/system-sleep/huffcomp"

/**
 * struct use_options - the command line
 * @choice: what it names; where it is silent, the earlier choice stands
 * @size_given: it has --size
 * @recompress_given: it has --recompress or --no-recompress
 * @permanent: for later boots too
 * @next_boot: for later boots alone
 * @at_boot: a unit of ours is carrying an earlier choice out
 * @spill: the folder for pages that must wait on a disk, or NULL
 */
struct use_options {
	struct choice choice;
	bool size_given;
	bool recompress_given;
	bool permanent;
	bool next_boot;
	bool at_boot;
	const char *spill;
};

/**
 * struct job - one run
 * @options: its command line
 * @choice: the earlier choice, with those options applied
 * @lasting: the choice for later boots, as it was before this run
 * @owner: zram's owner
 * @baseline: the machine before the first "use", which may be this one
 * @has_record: @baseline is from an earlier run
 * @advice: what to say of the size if the switch goes ahead, or NULL
 */
struct job {
	struct use_options options;
	struct choice choice;
	struct choice lasting;
	struct owner owner;
	struct baseline baseline;
	bool has_record;
	char *advice;
};

/* What huffcomp-zswap.service does at each boot is how the machine is set up, and no choice. */
static inline bool repeats_zswap_unit(const struct job *job)
{
	return job->options.choice.keep_zram && !job->options.permanent &&
	       unit_is_enabled(unit_names[UNIT_ZSWAP]);
}

/* job.c */
int check_privilege(const struct use_options *options);
bool job_is_running(void);
int job_run(int (*work)(struct job *job), const struct use_options *options);

/* plan.c */
int plan_zram(struct job *job, struct replacement *plan, struct sizing *sizing);
int plan_sizes(struct job *job, struct replacement *plan, struct sizing *sizing);

/* hibernation.c */
int check_hibernation(enum target target);

/* boot.c */
int start_on_huffcomp(struct job *job);

/* permanent.c */
int check_permanent(const struct job *job, const struct sizing *sizing);
int make_permanent(const struct job *job, const struct sizing *sizing);
int undo_permanent(const struct job *job);

/* sysctl_setter.c */
char *find_sysctl_setter(enum sysctl_id id, const struct owner *owner);

/* tune.c */
int tune_sysctls(const struct owner *owner);
int restore_sysctls(const struct baseline *baseline, const struct owner *owner);
int change_level(int level);
int run_timer(bool wanted);

/* zswap_switch.c */
int zswap_enable(bool enabled);
int zswap_switch(const struct zswap_state *wanted);
void zswap_report(const struct zswap_state *before, const struct zswap_state *after);

/* use_zswap.c */
int use_zswap(struct job *job);

/* use_zram.c */
int switch_to_zram(const struct job *job, const struct replacement *plan);
int use_zram(struct job *job);

/* use_previous.c */
int use_previous(struct job *job);

#endif /* HUFFCTL_USE_JOB_H */
