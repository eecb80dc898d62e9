/* SPDX-License-Identifier: GPL-2.0 */
/* Taking the pages out of a swap area, without running out of memory. */
#ifndef HUFFCTL_USE_DRAIN_H
#define HUFFCTL_USE_DRAIN_H

#include "admin/system.h"

/**
 * struct move - pages that are to leave swap areas, and where they can go; all in bytes
 * @pages: those pages
 * @freed: the memory that they take now, compressed
 * @disk_room: what is free in other swap on a disk
 * @zram_room: what is free in other swap on zram
 * @zram_added: the size of the zram devices that have to be made for that
 * @cost: the share of its size that a page takes in zram
 */
struct move {
	u64 pages;
	u64 freed;
	u64 disk_room;
	u64 zram_room;
	u64 zram_added;
	double cost;
};

struct move move_survey(const struct swap_list *leaving);
void move_add_zram(struct move *move, u64 size);
void move_change_algorithm(struct move *move, const char *from, const char *to);
u64 move_shortfall(const struct move *move);
bool move_suits_cgroups(const struct move *move);
int drain(const struct swap_area *area);

#endif /* HUFFCTL_USE_DRAIN_H */
