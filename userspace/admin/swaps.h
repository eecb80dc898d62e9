/* SPDX-License-Identifier: GPL-2.0 */
/* The active swap areas, and what else uses a zram device. */
#ifndef HUFFCTL_SWAPS_H
#define HUFFCTL_SWAPS_H

#include <sys/types.h>

#include "system.h"

#define ZRAM_NAME_SIZE		32
/* The kernel's own limit is a little lower. */
#define MAX_SWAP_AREAS		32
/* What marks a reserve: its area is so many pages short of its device, and others are one. */
#define RESERVE_SPARE_PAGES	7

/**
 * struct swap_area - an active swap area
 * @path: as the kernel names it
 * @zram: the name of the zram device that it is, or an empty one
 * @size: in bytes
 * @used: likewise
 * @priority: a negative one is the kernel's choice
 * @is_reserve: it is the zram device that "huffctl use" puts behind the swap on disk
 */
struct swap_area {
	char path[256];
	char zram[ZRAM_NAME_SIZE];
	u64 size;
	u64 used;
	int priority;
	bool is_reserve;
};

struct swap_list {
	struct swap_area areas[MAX_SWAP_AREAS];
	size_t count;
};

#define for_each_area(area, list) \
	for (const struct swap_area *area = (list)->areas; \
	     area != (list)->areas + (list)->count; area++)

/* In bytes. */
struct swap_totals {
	u64 size;
	u64 used;
	u64 ram;
};

/* One that @has_failed was mounted to write, and has errors or takes no more writes. */
struct mount {
	char path[256];
	bool has_failed;
};

bool zram_by_number(dev_t number, char name[ZRAM_NAME_SIZE]);
bool find_mount(const char *device, struct mount *mount);
void swap_list_read(struct swap_list *list);
const struct swap_area *find_area(const struct swap_list *list, const char *path);
const struct swap_area *swap_on_zram(const struct swap_list *list, const char *device);
struct swap_totals swap_totals_read(void);

#endif /* HUFFCTL_SWAPS_H */
