/* SPDX-License-Identifier: GPL-2.0 */
/* What zram would spend on a page of each kind of generated memory. */
#ifndef HUFFCOMP_SIZES_H
#define HUFFCOMP_SIZES_H

#include "../../lib/kinds.h"
#include "huffcomp_codec.h"

#define NR_PAGE_SIZES	3

/* The mean bytes for a page, with each of our levels and with the libraries. */
struct sizes {
	enum hc_layout layout;
	size_t level[HC_LEVEL_MAX + 1];
	size_t lz4, zstd;
};

static inline size_t nth_page_size(unsigned int n)
{
	return 4096U << 2 * n;
}

struct sizes measure_sizes(enum kind kind, size_t page_size, enum hc_layout layout);
/* A row of sizes.txt, up to its last column of ours. */
const char *our_columns(enum kind kind, size_t page_size, const struct sizes *sizes);

#endif /* HUFFCOMP_SIZES_H */
