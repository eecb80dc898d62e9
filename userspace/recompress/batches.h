/* SPDX-License-Identifier: GPL-2.0 */
/* Having zram recompress its marked pages, a few at a time. */
#ifndef HUFFCTL_BATCHES_H
#define HUFFCTL_BATCHES_H

#include "apply/zram.h"

/**
 * struct batch_totals - how far the batches came
 * @pages: how many the kernel was allowed, in the batches that may have been full
 * @exhausted: no marked page is left; can be false though none is
 */
struct batch_totals {
	u64 pages;
	bool exhausted;
};

int recompress_in_batches(const struct zram_device *device, u64 limit, struct batch_totals *totals);

#endif /* HUFFCTL_BATCHES_H */
