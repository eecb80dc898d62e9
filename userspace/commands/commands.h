/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands that look at the machine, or change it, share. */
#ifndef HUFFCTL_COMMANDS_H
#define HUFFCTL_COMMANDS_H

#include <unistd.h>

#include "cli/command.h"
#include "policy/findings.h"
#include "report/outcome.h"

/* Whether this process is a unit's own command. */
static inline bool is_run_by_unit(void)
{
	return atoi(getenv("SYSTEMD_EXEC_PID") ?: "") == getpid();
}

int status_read(struct findings *findings, bool estimates);
void explain_missing_module(void);
int check_privilege(bool is_for_files);
int run_planner(planner_t *planner, const struct request *request);

#endif /* HUFFCTL_COMMANDS_H */
