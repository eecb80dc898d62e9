// SPDX-License-Identifier: GPL-2.0
/* Optimal code lengths, in place and in linear time (Moffat and Katajainen, 1995). */
#include "code.h"

/*
 * Nodes are made in ascending weight, so the lightest unmerged item is either
 * the next leaf or the next node. Node i takes the slot of a leaf that is
 * already merged; once merged itself, its slot holds its parent's index.
 */
static void merge_nodes(u64 *slot, unsigned int n)
{
	unsigned int leaf = 0, node = 0, made, i;

	for (made = 0; made < n - 1; made++) {
		u64 sum = 0;

		for (i = 0; i < 2; i++) {
			/* The leaf wins a tie, which gives the least variance. */
			if (leaf < n && (node == made || slot[leaf] <= slot[node])) {
				sum += slot[leaf++];
			} else {
				sum += slot[node];
				slot[node++] = made;
			}
		}
		slot[made] = sum;
	}
}

static void parents_to_depths(u64 *slot, unsigned int nodes)
{
	unsigned int i = nodes - 1;

	slot[i] = 0;
	while (i--)
		slot[i] = slot[slot[i]] + 1;
}

/* At each depth, the places that nodes do not take go to the heaviest leaves left. */
static void place_leaves(u64 *slot, unsigned int n)
{
	unsigned int nodes = n - 1, places = 1, depth;

	for (depth = 0; places; depth++) {
		unsigned int inner = 0;

		for (; nodes && slot[nodes - 1] == depth; nodes--)
			inner++;
		for (; places > inner; places--)
			slot[--n] = depth;
		places = 2 * inner;
	}
}

/**
 * huff_optimal_lengths() - replace weights by the lengths of their Huffman code
 * @weights: ascending, with a sum of at most HUFF_MAX_TOTAL
 * @n: their number
 *
 * Of all optimal codes this one has the least variance and the shortest longest
 * codeword. The lengths descend. A lone symbol gets length 1.
 */
void huff_optimal_lengths(u64 *weights, unsigned int n)
{
	if (n < 2) {
		if (n)
			weights[0] = 1;
		return;
	}
	merge_nodes(weights, n);
	parents_to_depths(weights, n - 1);
	place_leaves(weights, n);
}
