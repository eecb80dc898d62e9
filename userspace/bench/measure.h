/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes and times of several codecs on the same pages. */
#ifndef HUFFCTL_MEASURE_H
#define HUFFCTL_MEASURE_H

#include "codecs.h"

#define MAX_ROUNDS	15

enum direction { COMPRESS, DECOMPRESS, NR_DIRECTIONS };

/**
 * struct trial - what to measure
 * @codecs: the codecs, all set up for one page size
 * @nr_codecs: how many
 * @pages: the pages, already shuffled
 * @nr_pages: how many, at least 1
 * @rounds: how often to time each, 1 to %MAX_ROUNDS
 * @cold: evict the codec and the data from the caches before each call
 */
struct trial {
	const struct codec *codecs;
	size_t nr_codecs;
	const u8 *pages;
	size_t nr_pages;
	unsigned int rounds;
	bool cold;
};

/**
 * struct page_result - what one codec did with one page
 * @stored: the bytes that zram would spend on it
 * @ns: the median time of the rounds
 */
struct page_result {
	u32 stored;
	u32 ns[NR_DIRECTIONS];
};

/* The sum of some page_results. */
struct totals {
	u64 pages;
	u64 stored;
	u64 ns[NR_DIRECTIONS];
};

size_t stored_size(size_t length, size_t page_size);
int measure(const struct trial *trial, struct page_result *results);

void totals_add(struct totals *totals, const struct page_result *result);
struct totals totals_of(const struct page_result *results, size_t count);
u32 percentile_ns(const struct page_result *results, size_t count, enum direction direction,
		  unsigned int percent);

static inline double stored_percent(const struct totals *totals, size_t page_size)
{
	return 100.0 * totals->stored / (totals->pages * page_size);
}

static inline double mean_ns(const struct totals *totals, enum direction direction)
{
	return (double)totals->ns[direction] / totals->pages;
}

#endif /* HUFFCTL_MEASURE_H */
