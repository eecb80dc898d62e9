/* SPDX-License-Identifier: GPL-2.0 */
/* Pages from running processes. */
#ifndef HUFFCTL_PROCESS_H
#define HUFFCTL_PROCESS_H

#include "sample.h"

/* Start from a cleared one, and free() @pids. */
struct pid_list {
	pid_t *pids;
	size_t count;
};

void pid_list_add(struct pid_list *list, pid_t pid);

int sample_processes(struct sample *sample, const struct pid_list *list);
int sample_group(struct sample *sample, const struct pid_list *list, const struct unseen *totals);
int sample_all_processes(struct sample *sample);

int sample_cgroup(struct sample *sample, const char *name);
int sample_unit(struct sample *sample, const char *unit);

#endif /* HUFFCTL_PROCESS_H */
