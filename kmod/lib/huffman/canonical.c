// SPDX-License-Identifier: GPL-2.0
/* Canonical codes from lengths alone (Schwartz and Kallick, 1964). */
#include "code.h"

static enum huff_verdict count_lengths(u16 count[HUFF_MAX_BITS + 1], const u8 *lengths,
				       unsigned int limit)
{
	/* Neighbours often have one length, and would wait for each other on one counter. */
	u8 partial[4][HUFF_MAX_BITS + 1] = {};
	unsigned int i, used;
	u32 space = 0;

	limit = min(limit, HUFF_MAX_BITS);
#pragma GCC unroll 4
	for (i = 0; i < HUFF_SYMBOLS; i++) {
		if (lengths[i] > limit)
			return HUFF_TOO_LONG;
		partial[i % 4][lengths[i]]++;
	}
	for (i = 0; i <= HUFF_MAX_BITS; i++)
		count[i] = partial[0][i] + partial[1][i] + partial[2][i] + partial[3][i];

	/* Kraft's sum, in units of the longest codeword. */
	for (i = 1; i <= HUFF_MAX_BITS; i++)
		space = 2 * space + count[i];
	if (space > BIT(HUFF_MAX_BITS))
		return HUFF_OVERFULL;

	used = HUFF_SYMBOLS - count[0];
	if (space == BIT(HUFF_MAX_BITS) || used == count[1])
		return HUFF_VALID;
	return HUFF_INCOMPLETE;
}

/**
 * huff_check_lengths() - tell whether lengths define a code
 * @lengths: any bytes; 0 marks an unused symbol
 * @limit: the longest length allowed, at most HUFF_MAX_BITS
 *
 * Return: HUFF_VALID, which is 0, or what is wrong.
 */
enum huff_verdict huff_check_lengths(const u8 lengths[HUFF_SYMBOLS], unsigned int limit)
{
	u16 count[HUFF_MAX_BITS + 1];

	return count_lengths(count, lengths, limit);
}

/**
 * huff_code_init() - validate lengths and make their canonical code
 * @code: receives the code; left alone unless the lengths are valid
 * @lengths: any bytes, which must not change during the call
 * @limit: the longest length allowed, at most HUFF_MAX_BITS
 *
 * Return: as huff_check_lengths().
 */
enum huff_verdict huff_code_init(struct huff_code *code, const u8 lengths[HUFF_SYMBOLS],
				 unsigned int limit)
{
	u16 count[HUFF_MAX_BITS + 1], start[HUFF_MAX_BITS + 1];
	enum huff_verdict verdict = count_lengths(count, lengths, limit);
	unsigned int used = 0, i;

	if (verdict)
		return verdict;

	code->max_bits = 0;
	for (i = 1; i <= HUFF_MAX_BITS; i++) {
		start[i] = used;
		used += count[i];
		code->end[i] = used;
		if (count[i])
			code->max_bits = i;
		count[i] = used;
	}
	code->used = used;

	/* Unused symbols go last, which spares a branch. Filling from both ends halves the wait. */
	start[0] = used;
	count[0] = HUFF_SYMBOLS;
	for (i = 0; i < HUFF_SYMBOLS / 2; i++) {
		unsigned int mirror = HUFF_SYMBOLS - 1 - i;

		code->symbols[start[lengths[i]]++] = i;
		code->symbols[--count[lengths[mirror]]] = mirror;
	}
	code->end[0] = 0;
	return HUFF_VALID;
}
