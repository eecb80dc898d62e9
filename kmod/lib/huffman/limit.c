// SPDX-License-Identifier: GPL-2.0
/*
 * Optimal lengths under a limit, by package-merge (Larmore and Hirschberg, 1990).
 *
 * Each depth has a sorted list: all the leaves, and packages that each join
 * two neighbours of the list one deeper. The code is the lightest items of
 * depth 1 with all that they contain, and a leaf's length is how often it is
 * among them. Leaves keep their order in every list, so it is enough to record
 * for each depth a row of bits that tells leaves from packages.
 */
#include "code.h"

struct packages {
	u64 *weight;
	unsigned int n;
};

/**
 * struct merge - the state between two depths
 * @leaves: the weights
 * @n: how many
 * @in: the packages that join the next list. There are fewer than @n, which
 *	leaves room for a sentinel.
 * @out: room for those that it makes
 * @same_packages: how many at the front of @in were in the last list too
 * @same_leaves: how many leaves come before the last of those
 */
struct merge {
	const u64 *leaves;
	unsigned int n;
	struct packages in, out;
	unsigned int same_packages, same_leaves;
};

static unsigned int leaves_among(const u64 *row, unsigned int items)
{
	unsigned int leaves = 0;

	for (; items >= 64; items -= 64)
		leaves += hweight64(*row++);
	return items ? leaves + hweight64(*row << (64 - items)) : leaves;
}

/*
 * From the bottom up, lists agree on ever more of their light items. Copying
 * those saves most of the work. Returns how many packages they make.
 */
static unsigned int reuse_front(struct merge *m, u64 *row)
{
	const u64 *last_row = row + HUFF_LIMIT_ROW(m->n);
	unsigned int packages, items, i;

	if (!m->same_packages)
		return 0;
	while (m->same_leaves < m->n &&
	       m->leaves[m->same_leaves] <= m->in.weight[m->same_packages - 1])
		m->same_leaves++;

	packages = (m->same_leaves + m->same_packages) / 2;
	memcpy(m->out.weight, m->in.weight, packages * sizeof(u64));
	items = packages * 2;
	for (i = 0; i < items / 64; i++)
		row[i] = last_row[i];
	row[i] = last_row[i] & (BIT_ULL(items % 64) - 1);
	return packages;
}

static void merge_depth(struct merge *m, u64 *row)
{
	unsigned int same = reuse_front(m, row), item = same * 2;
	unsigned int leaf = leaves_among(row, item), i, j;

	m->in.weight[m->in.n] = U64_MAX;
	m->out.n = (m->n + m->in.n) / 2;
	for (i = same; i < m->out.n; i++) {
		u64 sum = 0;

		for (j = 0; j < 2; j++, item++) {
			u64 single = leaf < m->n ? m->leaves[leaf] : U64_MAX;
			u64 package = m->in.weight[item - leaf];
			/* On a tie a leaf must precede the package that may hold it. */
			bool is_leaf = single <= package;

			sum += min(single, package);
			row[item / 64] |= (u64)is_leaf << (item % 64);
			leaf += is_leaf;
		}
		m->out.weight[i] = sum;
	}

	while (same < m->in.n && m->out.weight[same] == m->in.weight[same])
		same++;
	m->same_packages = same;
	swap(m->in, m->out);
}

static void unpack_lengths(u64 *lengths, unsigned int n, unsigned int limit, const u64 *rows)
{
	unsigned int items = 2 * (n - 1);
	unsigned int left = n, depth;

	for (depth = 0; left; depth++, rows += HUFF_LIMIT_ROW(n)) {
		unsigned int deeper = depth < limit ? leaves_among(rows, items) : 0;

		while (left > deeper)
			lengths[--left] = depth;
		items = (items - deeper) * 2;
	}
}

/**
 * huff_limit_lengths() - replace weights by optimal lengths of at most a limit
 * @weights: as for huff_optimal_lengths()
 * @n: likewise
 * @limit: the longest length allowed, at most 255
 * @scratch: HUFF_LIMIT_SCRATCH(@n, @limit) words
 *
 * This takes several times as long as huff_optimal_lengths(), so try that first.
 *
 * Return: 0, or -EINVAL, with @weights unchanged, if @n codewords do not fit.
 */
int huff_limit_lengths(u64 *weights, unsigned int n, unsigned int limit, u64 *scratch)
{
	struct merge m = { .leaves = weights, .n = n, .in = { scratch }, .out = { scratch + n } };
	u64 *rows = scratch + 2 * n;
	unsigned int depth = limit;

	if (n && (!limit || fls(n - 1) > limit))
		return -EINVAL;
	if (n < 2) {
		huff_optimal_lengths(weights, n);
		return 0;
	}

	memset(rows, 0, sizeof(*rows) * limit * HUFF_LIMIT_ROW(n));
	while (depth--)
		merge_depth(&m, rows + depth * HUFF_LIMIT_ROW(n));
	unpack_lengths(weights, n, limit, rows);
	return 0;
}
