/* SPDX-License-Identifier: GPL-2.0 */
/* How much swap on zram a machine gets. "use", the boot and status all ask here. */
#ifndef HUFFCTL_USE_SIZE_H
#define HUFFCTL_USE_SIZE_H

#include "job.h"

#define RULE_PERCENT	200

/**
 * struct sizes - the decision
 * @first: the size of the first device, or 0 if it can safely have none
 * @reserve: the size of the device behind the disks, or 0
 * @growth: how far the machine lets zram grow
 * @by_rule: @first is %RULE_PERCENT of RAM
 * @is_for_safety: more would do harm, and not only go against the admin's settings
 * @why: why @growth is not %GROWTH_ANY, to follow "since"
 */
struct sizes {
	u64 first;
	u64 reserve;
	enum growth growth;
	bool by_rule;
	bool is_for_safety;
	char why[PATH_MAX + 128];
};

u64 uncommitted_ram(void);
struct sizes decide_sizes(const struct job *job, const struct zram_list *front);

#endif /* HUFFCTL_USE_SIZE_H */
