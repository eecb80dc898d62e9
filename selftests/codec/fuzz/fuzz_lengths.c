// SPDX-License-Identifier: GPL-2.0
/*
 * Code construction. The first byte gives a limit, and each other a weight on a
 * logarithmic scale, so that the limit often binds.
 */
#include "../../lib/fuzz/fuzz.h"
#include "huffman/code.h"

static u32 weight_of(u8 byte)
{
	return (u64)(8 + byte % 8) << byte / 8 >> 4;
}

static int compare_weights(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static bool fits(unsigned int n, unsigned int limit)
{
	return !n || (limit && n <= BIT_ULL(limit));
}

/* A limited code is complete, and costs no more than Huffman's if that one fits. */
static void check_limited(const u64 *weights, unsigned int n, unsigned int limit)
{
	u64 *scratch = malloc(HUFF_LIMIT_SCRATCH(n, limit) * sizeof(u64));
	u64 *limited = (u64 *)exact_copy(weights, n * sizeof(u64));
	u64 *optimal = (u64 *)exact_copy(weights, n * sizeof(u64));
	int err = huff_limit_lengths(limited, n, limit, scratch);
	u64 limited_cost = 0, optimal_cost = 0, filled = 0;

	assert(err == (fits(n, limit) ? 0 : -EINVAL));
	huff_optimal_lengths(optimal, n);
	if (!err && n) {
		for (unsigned int i = 0; i < n; i++) {
			assert(limited[i] && limited[i] <= limit);
			filled += BIT_ULL(limit - limited[i]);
			limited_cost += weights[i] * limited[i];
			optimal_cost += weights[i] * optimal[i];
		}
		assert(n == 1 || filled == BIT_ULL(limit));
		assert(limited_cost >= optimal_cost);
		assert(optimal[0] > limit || limited_cost == optimal_cost);
	}
	free(optimal);
	free(limited);
	free(scratch);
}

static void check_histogram(const u32 counts[HUFF_SYMBOLS], unsigned int limit)
{
	struct huff_scratch scratch;
	u8 lengths[HUFF_SYMBOLS];
	int used = 0, result;

	for (unsigned int i = 0; i < HUFF_SYMBOLS; i++)
		used += !!counts[i];
	result = huff_lengths_from_counts(lengths, counts, limit, &scratch);
	assert(result == (limit <= HUFF_MAX_BITS && fits(used, limit) ? used : -EINVAL));
	if (result < 0)
		return;
	assert(huff_check_lengths(lengths, limit) == HUFF_VALID);
	for (unsigned int i = 0; i < HUFF_SYMBOLS; i++)
		assert(!lengths[i] == !counts[i]);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u64 weights[HUFF_SYMBOLS] = {};
	u32 counts[HUFF_SYMBOLS] = {};
	unsigned int limit, n;

	if (size < 1 || size > 1 + HUFF_SYMBOLS)
		return 0;
	limit = data[0] % (HUFF_MAX_BITS + 2);
	for (n = 0; n < size - 1; n++) {
		counts[n] = weight_of(data[1 + n]);
		weights[n] = counts[n];
	}
	check_histogram(counts, limit);
	qsort(weights, n, sizeof(*weights), compare_weights);
	check_limited(weights, n, limit);
	return 0;
}
