// SPDX-License-Identifier: GPL-2.0
/*
 * Optimal lengths under a limit, by package-merge (Larmore and Hirschberg, 1990).
 *
 * Each depth has a sorted list: all the leaves, and packages that each join
 * radix neighbours of the list one deeper. The code is the lightest items of
 * depth 1 with all that they contain, and a leaf's length is how often it is
 * among them. Leaves keep their order in every list, so it is enough to record
 * for each depth a row of bits that tells leaves from packages.
 */
#include "code.h"

struct packages {
	u64 *weight;
	unsigned int n;
};

/* There are fewer packages than leaves, which leaves room for a sentinel. */
static __always_inline void merge_depth(const u64 *leaves, unsigned int n, unsigned int radix,
					const struct packages *in, struct packages *out, u64 *row)
{
	unsigned int leaf = 0, item = 0, i, j;

	in->weight[in->n] = U64_MAX;
	out->n = (n + in->n) / radix;
	for (i = 0; i < out->n; i++) {
		u64 sum = 0;

		for (j = 0; j < radix; j++, item++) {
			u64 single = leaf < n ? leaves[leaf] : U64_MAX;
			u64 package = in->weight[item - leaf];
			/* On a tie a leaf must precede the package that may hold it. */
			bool is_leaf = single <= package;

			sum += min(single, package);
			row[item / 64] |= (u64)is_leaf << (item % 64);
			leaf += is_leaf;
		}
		out->weight[i] = sum;
	}
}

static unsigned int leaves_among(const u64 *row, unsigned int items)
{
	unsigned int leaves = 0;

	for (; items >= 64; items -= 64)
		leaves += hweight64(*row++);
	return items ? leaves + hweight64(*row << (64 - items)) : leaves;
}

static void unpack_lengths(u64 *lengths, unsigned int n, unsigned int radix,
			   unsigned int limit, const u64 *rows)
{
	unsigned int items = (n - 1) / (radix - 1) * radix;
	unsigned int left = n, depth;

	for (depth = 0; left; depth++, rows += HUFF_LIMIT_ROW(n)) {
		unsigned int deeper = depth < limit ? leaves_among(rows, items) : 0;

		while (left > deeper)
			lengths[--left] = depth;
		items = (items - deeper) * radix;
	}
}

static bool limit_has_room(unsigned int n, unsigned int radix, unsigned int limit)
{
	u64 room = 1;

	if (n && !limit)
		return false;
	for (; limit && room < n; limit--)
		room *= radix;
	return room >= n;
}

/**
 * huff_limit_lengths() - replace weights by optimal lengths of at most a limit
 * @weights: as for huff_optimal_lengths()
 * @n: likewise
 * @radix: likewise
 * @limit: the longest length allowed, at most 255
 * @scratch: HUFF_LIMIT_SCRATCH(@n, @limit) words
 *
 * This takes @limit times as long as huff_optimal_lengths(), so try that first.
 *
 * Return: 0, or -EINVAL, with @weights unchanged, if @n codewords do not fit.
 */
int huff_limit_lengths(u64 *weights, unsigned int n, unsigned int radix,
		       unsigned int limit, u64 *scratch)
{
	struct packages in = { scratch }, out = { scratch + n };
	u64 *rows = scratch + 2 * n;
	unsigned int depth = limit;

	if (!limit_has_room(n, radix, limit))
		return -EINVAL;
	if (n < 2) {
		huff_optimal_lengths(weights, n, radix);
		return 0;
	}

	memset(rows, 0, sizeof(*rows) * limit * HUFF_LIMIT_ROW(n));
	while (depth--) {
		u64 *row = rows + depth * HUFF_LIMIT_ROW(n);

		if (radix == 2)
			merge_depth(weights, n, 2, &in, &out, row);
		else
			merge_depth(weights, n, radix, &in, &out, row);
		swap(in, out);
	}
	unpack_lengths(weights, n, radix, limit, rows);
	return 0;
}
