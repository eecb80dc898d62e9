// SPDX-License-Identifier: GPL-2.0
/*
 * Code construction. The first two bytes give a limit and a radix, and each other
 * a weight on a logarithmic scale, so that the limit often binds.
 */
#include "../../lib/fuzz/fuzz.h"
#include "huffman/code.h"

#define MAX_RADIX	5

static u32 weight_of(u8 byte)
{
	return (u64)(8 + byte % 8) << byte / 8 >> 4;
}

static int compare_weights(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

static u64 power(unsigned int radix, unsigned int exponent)
{
	return exponent ? radix * power(radix, exponent - 1) : 1;
}

static bool fits(unsigned int n, unsigned int radix, unsigned int limit)
{
	return !n || (limit && n <= power(radix, limit));
}

/* A limited code is complete, and costs no more than Huffman's if that one fits. */
static void check_limited(const u64 *weights, unsigned int n, unsigned int radix,
			  unsigned int limit)
{
	u64 *scratch = malloc(HUFF_LIMIT_SCRATCH(n, limit) * sizeof(u64));
	u64 *limited = (u64 *)exact_copy(weights, n * sizeof(u64));
	u64 *optimal = (u64 *)exact_copy(weights, n * sizeof(u64));
	int err = huff_limit_lengths(limited, n, radix, limit, scratch);
	u64 limited_cost = 0, optimal_cost = 0, filled = 0;

	assert(err == (fits(n, radix, limit) ? 0 : -EINVAL));
	huff_optimal_lengths(optimal, n, radix);
	if (!err && n) {
		for (unsigned int i = 0; i < n; i++) {
			assert(limited[i] && limited[i] <= limit);
			filled += power(radix, limit - limited[i]);
			limited_cost += weights[i] * limited[i];
			optimal_cost += weights[i] * optimal[i];
		}
		assert(n == 1 || filled == power(radix, limit));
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
	assert(result == (limit <= HUFF_MAX_BITS && fits(used, 2, limit) ? used : -EINVAL));
	if (result < 0)
		return;
	assert(huff_check_lengths(lengths, limit) == HUFF_VALID);
	for (unsigned int i = 0; i < HUFF_SYMBOLS; i++)
		assert(!lengths[i] == !counts[i]);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u64 weights[HUFF_SYMBOLS + MAX_RADIX] = {};
	u32 counts[HUFF_SYMBOLS] = {};
	unsigned int limit, radix, n;

	if (size < 2 || size > 2 + HUFF_SYMBOLS)
		return 0;
	limit = data[0] % (HUFF_MAX_BITS + 2);
	radix = 2 + data[1] % (MAX_RADIX - 1);
	for (n = 0; n < size - 2; n++) {
		counts[n] = weight_of(data[2 + n]);
		weights[n] = counts[n];
	}
	check_histogram(counts, limit);

	/* Weights of zero fill the tree's last node. */
	while (n > 1 && (n - 1) % (radix - 1))
		n++;
	qsort(weights, n, sizeof(*weights), compare_weights);
	check_limited(weights, n, radix, limit);
	return 0;
}
