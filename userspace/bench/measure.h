/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes and times of several codecs on the same pages. */
#ifndef HUFFCTL_MEASURE_H
#define HUFFCTL_MEASURE_H

#include "caches.h"
#include "cli/direction.h"
#include "zsmalloc.h"

#define DEFAULT_ROUNDS	3
#define MAX_ROUNDS	15
/* 256 pages of 4 KiB: warming up is then a small part of a codec's turn. */
#define BATCH_SIZE	(1024 * 1024)

/**
 * struct trial - what to measure
 * @codecs: the codecs, all set up for one page size
 * @nr_codecs: how many
 * @pages: the pages, already shuffled
 * @nr_pages: how many, at least 1
 * @rounds: how often to time each, 1 to %MAX_ROUNDS
 * @caches: the state in which to time them
 * @layout: the allocator whose memory is counted
 */
struct trial {
	const struct codec *codecs;
	size_t nr_codecs;
	const u8 *pages;
	size_t nr_pages;
	unsigned int rounds;
	enum cache_state caches;
	enum zsmalloc_layout layout;
};

/**
 * struct page_result - what one codec did with one page
 * @length: its compressed length; 0 if the kernel compressed it
 * @memory: the bytes that zram would spend on it
 * @ns: the median time of the rounds
 */
struct page_result {
	u32 length;
	u32 memory;
	u32 ns[NR_DIRECTIONS];
};

/* The sum of some page_results. */
struct totals {
	u64 pages;
	u64 memory;
	u64 ns[NR_DIRECTIONS];
};

int measure(const struct trial *trial, struct page_result *results);

u32 *new_times(const struct trial *trial);
void settle_times(const struct trial *trial, u32 *times, struct page_result *results);
void spoil_copy(u8 *copy, const u8 *pages, size_t size);

/* The time of one result in every round. */
static inline u32 *times_of(const struct trial *trial, u32 *times, size_t result,
			    enum direction direction)
{
	return &times[(result * NR_DIRECTIONS + direction) * trial->rounds];
}

void totals_add(struct totals *totals, const struct page_result *result);
struct totals totals_of(const struct page_result *results, size_t count);
u32 percentile_ns(const struct page_result *results, size_t count, enum direction direction,
		  unsigned int percent);

static inline double memory_percent(const struct totals *totals, size_t page_size)
{
	return 100.0 * totals->memory / (totals->pages * page_size);
}

static inline double mean_ns(const struct totals *totals, enum direction direction)
{
	return (double)totals->ns[direction] / totals->pages;
}

#endif /* HUFFCTL_MEASURE_H */
