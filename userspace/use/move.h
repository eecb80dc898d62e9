/* SPDX-License-Identifier: GPL-2.0 */
/* Whether the pages of some swap areas can leave them, with no program killed. */
#ifndef HUFFCTL_USE_MOVE_H
#define HUFFCTL_USE_MOVE_H

#include "admin/protection.h"
#include "admin/zram.h"

/* The kinds of swap, in the order in which the kernel fills them. */
enum tier {
	TIER_ZRAM,
	TIER_DISK,
	TIER_BEHIND,
	NR_TIERS
};

/**
 * struct move - pages that are to leave swap areas, and where they can go; all in bytes
 * @leaving: those areas
 * @pages: their pages
 * @freed: the memory that those take now, compressed
 * @room: what is free in other swap
 * @swap_size: the size of all that swap
 * @zram_added: the size of the zram devices that have to be made for it
 * @algorithm: that of the first zram device among it
 * @top_disk: the highest priority of swap on a disk
 * @unswappable: what has to stay in RAM, of @pages and of programs' memory
 * @cost: the share of its size that one of @pages takes in zram
 * @resident_cost: likewise, for a page that is in RAM now
 */
struct move {
	const struct swap_list *leaving;
	u64 pages;
	u64 freed;
	u64 room[NR_TIERS];
	u64 swap_size;
	u64 zram_added;
	struct zram_algorithm algorithm;
	int top_disk;
	u64 unswappable;
	double cost;
	double resident_cost;
};

struct move move_survey(const struct swap_list *leaving);
void move_add_disk(struct move *move, u64 size);
void move_add_zram(struct move *move, const struct zram_device *device);
char *move_obstacle(struct move *move, const struct zram_list *receivers);
bool move_must_stop(const struct move *move, const struct oom_daemon *daemon);

#endif /* HUFFCTL_USE_MOVE_H */
