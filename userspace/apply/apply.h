/* SPDX-License-Identifier: GPL-2.0 */
/* Carrying plans out. */
#ifndef HUFFCTL_APPLY_H
#define HUFFCTL_APPLY_H

#include "policy/plan.h"

/**
 * struct outcome - what came of one plan or several; start from a cleared one
 * @is_dry: they are only to be told
 * @steps: those that were taken and stand, or in a dry run would be
 * @count: how many
 * @advice: what is left as it is, and should be known
 * @target: that of the last plan
 * @reason: likewise
 * @better_target: likewise
 * @is_pending: a reboot will do what could not be done now
 */
struct outcome {
	bool is_dry;
	struct step *steps;
	size_t count;
	struct paths advice;
	enum target target;
	const char *reason;
	const char *better_target;
	bool is_pending;
};

int observe(struct machine *machine, enum depth depth, const char *spill_folder);
int apply_plan(const struct plan *plan, struct outcome *outcome);
int converge(planner_t *planner, const struct request *request, const char *spill_folder,
	     struct outcome *outcome);
int run_as_job(int (*work)(const void *data), const void *data);

#endif /* HUFFCTL_APPLY_H */
