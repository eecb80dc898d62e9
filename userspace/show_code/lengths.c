// SPDX-License-Identifier: GPL-2.0
/* Huffman's method, and package-merge (Larmore and Hirschberg, 1990), in any radix. */
#include <stdlib.h>

#include "cli/error.h"
#include "lengths.h"

/* Two ascending lists, which are merged: of leaves, and of sums of earlier items. */
struct lists {
	const u64 *leaves, *sums;
	unsigned int nr_leaves, nr_sums;
	unsigned int leaf, sum;
};

/* Adds the lightest item to @total, and says whether it was a leaf, which wins a tie. */
static bool take(struct lists *lists, u64 *total)
{
	bool is_leaf = lists->leaf < lists->nr_leaves &&
		       (lists->sum == lists->nr_sums ||
			lists->leaves[lists->leaf] <= lists->sums[lists->sum]);

	*total += is_leaf ? lists->leaves[lists->leaf++] : lists->sums[lists->sum++];
	return is_leaf;
}

/*
 * Both methods leave a row of items for each depth, in which the leaves keep their order.
 * Here the rows overlap: the children of the last nodes made are the last items taken.
 */
static void huffman(unsigned int *lengths, const u64 *weights, unsigned int n, unsigned int radix)
{
	unsigned int nodes = (n - 1) / (radix - 1), item, row = radix;
	bool *is_leaf = xcalloc(nodes * radix, sizeof(*is_leaf));
	u64 *sums = xcalloc(nodes, sizeof(*sums));
	struct lists lists = { weights, sums, n };

	for (item = 0; item < nodes * radix; item++) {
		lists.nr_sums = item / radix;
		is_leaf[item] = take(&lists, &sums[item / radix]);
	}
	for (unsigned int depth = 1; row; depth++) {
		unsigned int inner = 0;

		for (; row; row--) {
			if (is_leaf[--item])
				lengths[--n] = depth;
			else
				inner++;
		}
		row = inner * radix;
	}
	free(sums);
	free(is_leaf);
}

/* Merges the leaves with the deeper row's packages, and makes this row's in their place. */
static void merge_row(struct lists *lists, unsigned int radix, bool *is_leaf)
{
	unsigned int packages = (lists->nr_leaves + lists->nr_sums) / radix;
	u64 *sums = xcalloc(lists->nr_leaves, sizeof(*sums));

	for (unsigned int item = 0; item < packages * radix; item++)
		is_leaf[item] = take(lists, &sums[item / radix]);
	free((void *)lists->sums);
	*lists = (struct lists){ lists->leaves, sums, lists->nr_leaves, packages };
}

/* A leaf's length is how often it is among the top row's lightest items, and what they hold. */
static void package_merge(unsigned int *lengths, const u64 *weights, unsigned int n,
			  unsigned int radix, unsigned int limit)
{
	unsigned int items = (n - 1) / (radix - 1) * radix;
	bool *rows = xcalloc(limit, 2 * n * sizeof(*rows));
	struct lists lists = { weights, NULL, n };

	for (size_t depth = limit; depth--;)
		merge_row(&lists, radix, rows + depth * 2 * n);
	memset(lengths, 0, n * sizeof(*lengths));
	for (size_t depth = 0; depth < limit; depth++) {
		unsigned int leaves = 0;

		for (unsigned int item = 0; item < items; item++)
			if (rows[depth * 2 * n + item])
				lengths[leaves++]++;
		items = (items - leaves) * radix;
	}
	free((void *)lists.sums);
	free(rows);
}

/**
 * optimal_lengths() - find the lengths of the best code within a limit
 * @lengths: receives them, in descending order. A lone symbol gets 1.
 * @weights: ascending, with a sum below 2^56
 * @n: their number, which is 1 more than a multiple of @radix - 1
 * @radix: how many digits the code has
 * @limit: the longest length allowed, which leaves room for @n codewords
 *
 * Unless the limit binds, this is the optimal code with the least variance.
 */
void optimal_lengths(unsigned int *lengths, const u64 *weights, unsigned int n, unsigned int radix,
		     unsigned int limit)
{
	lengths[0] = 1;
	if (n > 1)
		huffman(lengths, weights, n, radix);
	if (lengths[0] > limit)
		package_merge(lengths, weights, n, radix, limit);
}
