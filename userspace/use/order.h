/* SPDX-License-Identifier: GPL-2.0 */
/* Keeping the order in which the kernel uses swap. */
#ifndef HUFFCTL_USE_ORDER_H
#define HUFFCTL_USE_ORDER_H

#include "layout.h"

/* From Linux 6.19, all areas without a priority have this one. Before, each has a lower one. */
#define SHARED_PRIORITY	(-1)

static inline bool is_ranked_by_age(int priority)
{
	return priority < SHARED_PRIORITY;
}

int order_check(const struct zram_list *wanted, const struct zram_device *device);
int start_in_order(const struct zram_list *wanted, const struct zram_device *device,
		   const struct owner *owner);
bool disk_is_behind(const struct zram_device *device);
bool can_rank_last(const struct zram_list *devices);
void find_shared_disks(struct swap_list *disks);
int raise_shared_disks(void);
int lower_raised_disks(void);

#endif /* HUFFCTL_USE_ORDER_H */
