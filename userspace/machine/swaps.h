/* SPDX-License-Identifier: GPL-2.0 */
/* The active swap areas. */
#ifndef HUFFCTL_MACHINE_SWAPS_H
#define HUFFCTL_MACHINE_SWAPS_H

#include <sys/types.h>

#include "files.h"

#define ZRAM_NAME_SIZE		32
/* The kernel's own limit is a little lower. */
#define MAX_SWAP_AREAS		32

/* What marks a reserve: its area is so many pages short of its device, and others are one. */
#define RESERVE_SPARE_PAGES	7
/* What marks a bridge. */
#define BRIDGE_PRIORITY		32123
#define SPILL_FILE		"huffctl-spill.swap"

/**
 * enum role - what swap is for
 * @ROLE_NONE: a zram device that is no swap
 * @ROLE_DISK: a partition or a file
 * @ROLE_FRONT: ordinary swap on zram
 * @ROLE_RESERVE: the zram device that we put behind the disks
 * @ROLE_BRIDGE: a device or a file of ours, which holds pages while their device is replaced
 */
enum role { ROLE_NONE, ROLE_DISK, ROLE_FRONT, ROLE_RESERVE, ROLE_BRIDGE };

/* The codecs that costs_measure() has. The first three are huffcomp's levels. */
enum { COST_ZSTD = 3, COST_LZ4, COST_LZO, NR_COSTS };

/**
 * struct swap_traits - what mkswap and swapon were told, beyond size and priority
 * @identity: the UUID and the label, as the area's first page has them
 * @discard: the flags for swapon() that ask for discards
 */
struct swap_traits {
	u8 identity[32];
	int discard;
};

/* An area's first page ends with the magic, and has the others in host order. */
#define SWAP_MAGIC		"SWAPSPACE2"
#define SWAP_MAGIC_SIZE		(sizeof(SWAP_MAGIC) - 1)
#define SWAP_VERSION_AT		1024
#define SWAP_LAST_PAGE_AT	1028
#define SWAP_IDENTITY_AT	1036
/* Where the label starts in the identity. */
#define LABEL_AT		16

/**
 * struct swap_area - an active swap area
 * @path: as the kernel names it
 * @has_path: there is a file of that name
 * @zram: the name of the zram device that it is, or an empty one
 * @size: in bytes
 * @used: likewise
 * @priority: a negative one is the kernel's choice
 * @role: what it is for
 * @is_on_card: its disk is a memory card or a stick; this takes %OBSERVE_SETTINGS
 * @traits: they take %OBSERVE_INSIDE
 * @savings: the memory that each codec would save on its pages, once that is measured
 */
struct swap_area {
	char path[256];
	bool has_path;
	char zram[ZRAM_NAME_SIZE];
	u64 size;
	u64 used;
	int priority;
	enum role role;
	bool is_on_card;
	struct swap_traits traits;
	double savings[NR_COSTS];
};

struct swap_list {
	struct swap_area areas[MAX_SWAP_AREAS];
	size_t count;
};

#define for_each_area(area, list) \
	for (const struct swap_area *area = (list)->areas; \
	     area != (list)->areas + (list)->count; area++)

bool is_zram_name(const char *name);
bool zram_by_number(dev_t number, char name[ZRAM_NAME_SIZE]);
void swap_list_read(struct swap_list *list);
const struct swap_area *find_area(const struct swap_list *list, const char *path);
const struct swap_area *swap_on_zram(const struct swap_list *list, const char *device);

#endif /* HUFFCTL_MACHINE_SWAPS_H */
