/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Code construction: from weights to lengths, and from lengths to a canonical
 * code. Nothing here allocates, and every result is the same on every machine.
 */
#ifndef HUFFCOMP_CODE_H
#define HUFFCOMP_CODE_H

#include "../platform.h"

#define HUFF_SYMBOLS		256U
/* The longest code for a byte. Lengths of bare weights have no such bound. */
#define HUFF_MAX_BITS		20U
/* Weights sum to no more than this, so that no package overflows. */
#define HUFF_MAX_TOTAL		BIT_ULL(56)

/* The scratch memory of huff_limit_lengths(), in units of u64. */
#define HUFF_LIMIT_ROW(n)		(((n) + 31) / 32)
#define HUFF_LIMIT_SCRATCH(n, limit)	(2 * (n) + (limit) * HUFF_LIMIT_ROW(n))

void huff_optimal_lengths(u64 *weights, unsigned int n);
int huff_limit_lengths(u64 *weights, unsigned int n, unsigned int limit, u64 *scratch);

/* Private to one call of huff_lengths_from_counts(). It needs no clearing. */
struct huff_scratch {
	u64 weights[HUFF_SYMBOLS];
	u8 used[HUFF_SYMBOLS];
	u8 symbols[HUFF_SYMBOLS];
	union {
		u16 buckets[256];
		u64 limit[HUFF_LIMIT_SCRATCH(HUFF_SYMBOLS, HUFF_MAX_BITS)];
	};
};

int huff_lengths_from_counts(u8 lengths[HUFF_SYMBOLS], const u32 counts[HUFF_SYMBOLS],
			     unsigned int limit, struct huff_scratch *scratch);

/**
 * enum huff_verdict - whether lengths define a code
 * @HUFF_VALID: they are complete, or all zero, or zero but for a single 1
 * @HUFF_TOO_LONG: a length is above the limit
 * @HUFF_OVERFULL: there are more codewords than fit
 * @HUFF_INCOMPLETE: some string of bits starts with no codeword
 */
enum huff_verdict {
	HUFF_VALID,
	HUFF_TOO_LONG,
	HUFF_OVERFULL,
	HUFF_INCOMPLETE,
};

/**
 * struct huff_code - a valid canonical code for bytes
 * @used: how many symbols have a codeword
 * @max_bits: the longest codeword, or 0 if there is none
 * @end: for each length from 1, where its symbols end in @symbols; they start
 *	at the entry before, and @end[0] is 0
 * @symbols: the used symbols by length and then by value, which is the order
 *	of their codewords. The first codeword is all zeros. Each later one is
 *	the one before plus 1, with zeros appended to make up its length.
 */
struct huff_code {
	u16 used;
	u16 max_bits;
	u16 end[HUFF_MAX_BITS + 1];
	u8 symbols[HUFF_SYMBOLS];
};

enum huff_verdict huff_check_lengths(const u8 lengths[HUFF_SYMBOLS], unsigned int limit);
enum huff_verdict huff_code_init(struct huff_code *code, const u8 lengths[HUFF_SYMBOLS],
				 unsigned int limit);

#endif /* HUFFCOMP_CODE_H */
