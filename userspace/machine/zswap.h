/* SPDX-License-Identifier: GPL-2.0 */
/* zswap, as /sys and /proc show it to any user. */
#ifndef HUFFCTL_MACHINE_ZSWAP_H
#define HUFFCTL_MACHINE_ZSWAP_H

#include "kernel.h"
#include "zram.h"

#define ZSWAP_PARAMETERS	"/sys/module/zswap/parameters/"
/* The only allocator that saves as much as the compressor does. */
#define ZSMALLOC		"zsmalloc"
/* The kernel's default. */
#define USUAL_POOL_PERCENT	20

/* The most pages that an allocator holds in one, or 0 if there is no such limit. */
static inline int pages_in_one(const char *allocator)
{
	return !strcmp(allocator, "zbud") ? 2 : !strcmp(allocator, "z3fold") ? 3 : 0;
}

/**
 * struct traffic - counts of pages, or %COUNT_UNKNOWN
 * @stored: those that went into zswap
 * @loaded: those that came back from it
 * @written_back: those that it passed on
 * @swapped_in: those that came back from a swap area
 * @from_zram: those that were read from swap on zram
 */
struct traffic {
	u64 stored;
	u64 loaded;
	u64 written_back;
	u64 swapped_in;
	u64 from_zram;
};

/* In debugfs, which only root may read. Older kernels lack some. */
enum zswap_counter {
	ZSWAP_LIMIT_HITS,
	ZSWAP_WRITTEN_BACK,
	ZSWAP_REJECTS,
	NR_ZSWAP_COUNTERS
};

/**
 * struct zswap_state - zswap
 * @present: the kernel has it
 * @enabled: it takes new pages
 * @has_zpool: its allocator can be chosen; otherwise that is zsmalloc
 * @has_shrinker: it can write pages back when memory is short, and not only at its limit
 * @shrinks: it does
 * @compressor: unchecked by the kernel until zswap is first enabled
 * @allocator: likewise
 * @old_compressor: that of a pool which takes no new pages, but still holds
 *	some; or empty. It is @compressor if only the allocator has changed.
 * @max_percent: the share of memory that it may take
 * @limit: that share in bytes
 * @data: the bytes that it holds, before compression
 * @total: the memory that it uses for them
 * @hit_limit_lately: it has turned pages away in the last minutes, for want of room
 * @counters: pages since the boot, or %COUNT_UNKNOWN
 */
struct zswap_state {
	bool present;
	bool enabled;
	bool has_zpool;
	bool has_shrinker;
	bool shrinks;
	char compressor[ALGORITHM_NAME_SIZE];
	char allocator[ALGORITHM_NAME_SIZE];
	char old_compressor[ALGORITHM_NAME_SIZE];
	unsigned int max_percent;
	u64 limit;
	u64 data;
	u64 total;
	bool hit_limit_lately;
	u64 counters[NR_ZSWAP_COUNTERS];
};

void zswap_read(struct zswap_state *zswap, const struct memory *memory);

#endif /* HUFFCTL_MACHINE_ZSWAP_H */
