// SPDX-License-Identifier: GPL-2.0
/* From a histogram of bytes to code lengths. */
#include "code.h"

/* Counts from here up share the last bucket. A page has few of them. */
#define HEAVY	255U

static_assert(sizeof(struct huff_scratch) < 8192, "every CPU has one in its workspace");

static void insertion_sort(u8 *symbols, unsigned int n, const u32 *counts)
{
	unsigned int i, j;

	for (i = 1; i < n; i++) {
		u8 symbol = symbols[i];

		for (j = i; j && counts[symbols[j - 1]] > counts[symbol]; j--)
			symbols[j] = symbols[j - 1];
		symbols[j] = symbol;
	}
}

/* Sorts the used symbols by count and then by value, and returns how many there are. */
static unsigned int sort_symbols(struct huff_scratch *scratch, const u32 *counts)
{
	u16 *next = scratch->buckets;
	unsigned int start = 0, n = 0, i;
	u8 *used = scratch->used;

	/* Unused symbols would all wait on one bucket, so they go first, without a branch. */
	for (i = 0; i < HUFF_SYMBOLS; i++) {
		used[n] = i;
		n += !!counts[i];
	}
	memset(scratch->buckets, 0, sizeof(scratch->buckets));
	for (i = 0; i < n; i++)
		next[min(counts[used[i]], HEAVY)]++;
	for (i = 0; i <= HEAVY; i++) {
		unsigned int size = next[i];

		next[i] = start;
		start += size;
	}
	for (i = 0; i < n; i++)
		scratch->symbols[next[min(counts[used[i]], HEAVY)]++] = used[i];

	start = next[HEAVY - 1];
	insertion_sort(scratch->symbols + start, n - start, counts);
	return n;
}

static void gather_weights(u64 *weights, const u8 *symbols, unsigned int n, const u32 *counts)
{
	unsigned int i;

	for (i = 0; i < n; i++)
		weights[i] = counts[symbols[i]];
}

/**
 * huff_lengths_from_counts() - the optimal limited code for a histogram
 * @lengths: receives each symbol's length: 0 if it is unused, 1 if it is alone
 * @counts: how often each symbol occurs
 * @limit: the longest length allowed, at most HUFF_MAX_BITS
 * @scratch: working memory
 *
 * Return: the number of used symbols, or -EINVAL if @limit is too large or too
 * small for them. A limit from 8 to HUFF_MAX_BITS never fails.
 */
int huff_lengths_from_counts(u8 lengths[HUFF_SYMBOLS], const u32 counts[HUFF_SYMBOLS],
			     unsigned int limit, struct huff_scratch *scratch)
{
	unsigned int n = sort_symbols(scratch, counts), i;
	const u8 *symbols = scratch->symbols;
	u64 *weights = scratch->weights;

	if (limit > HUFF_MAX_BITS)
		return -EINVAL;

	gather_weights(weights, symbols, n, counts);
	huff_optimal_lengths(weights, n);
	if (n && weights[0] > limit) {
		gather_weights(weights, symbols, n, counts);
		if (huff_limit_lengths(weights, n, limit, scratch->limit))
			return -EINVAL;
	}

	memset(lengths, 0, HUFF_SYMBOLS);
	for (i = 0; i < n; i++)
		lengths[symbols[i]] = weights[i];
	return n;
}
