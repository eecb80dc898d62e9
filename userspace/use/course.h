/* SPDX-License-Identifier: GPL-2.0 */
/* What a replacement has to stop and start, and whether that is safe. */
#ifndef HUFFCTL_USE_COURSE_H
#define HUFFCTL_USE_COURSE_H

#include "replace.h"

/**
 * struct course - what is left to do, with swap as it is now
 * @leaving: the areas to drain
 * @coming: the devices to start, from the highest priority down; to free()
 * @starts_reserve: the reserve is to be started too, after those
 * @has_gap: some of what is coming has to wait for what is leaving
 * @bridge: what stands in meanwhile; it has a size of 0 if there is to be no new one
 */
struct course {
	struct swap_list leaving;
	struct zram_list coming;
	bool starts_reserve;
	bool has_gap;
	struct zram_device bridge;
};

void course_find(struct course *course, const struct replacement *plan);
bool course_is_empty(const struct replacement *plan);

#endif /* HUFFCTL_USE_COURSE_H */
