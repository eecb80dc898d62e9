/* SPDX-License-Identifier: GPL-2.0 */
/* Having zram mark the pages that have lain unused for a given time. */
#ifndef HUFFCTL_IDLE_H
#define HUFFCTL_IDLE_H

#include "apply/zram.h"

/**
 * struct idle_marks - what a device's idle marks mean
 * @by_rounds: the device keeps no access times, so every page is marked in one
 *	run, and those that still have their mark in a later run are idle
 * @wait: the seconds until the marked pages have been idle long enough
 * @seconds: how long is enough
 * @left: how many pages can still have their mark, at most
 * @resumed: they are from an earlier run, which left some
 */
struct idle_marks {
	bool by_rounds;
	u64 wait;
	u64 seconds;
	u64 left;
	bool resumed;
};

int idle_mark(const struct zram_device *device, u64 seconds, struct idle_marks *marks);
int idle_end_run(const struct zram_device *device, const struct idle_marks *marks);

#endif /* HUFFCTL_IDLE_H */
