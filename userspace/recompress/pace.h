/* SPDX-License-Identifier: GPL-2.0 */
/* How many pages to ask zram to recompress at a time. */
#ifndef HUFFCTL_PACE_H
#define HUFFCTL_PACE_H

#include "shim.h"

/**
 * struct pace - what decides the size of a batch; start from a cleared one
 * @pages: the size of the next one, unless it is a probe
 * @scan_ns: what the kernel takes to find the marked pages, however few are asked for
 * @count: the batches so far
 */
struct pace {
	u64 pages;
	u64 scan_ns;
	unsigned int count;
};

u64 pace_next(const struct pace *pace);
void pace_adjust(struct pace *pace, u64 pages, u64 took_ns);

#endif /* HUFFCTL_PACE_H */
