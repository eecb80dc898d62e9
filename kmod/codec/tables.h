/* SPDX-License-Identifier: GPL-2.0 */
/* Everything that is built once and then shared, read-only, by all CPUs. */
#ifndef HUFFCOMP_TABLES_H
#define HUFFCOMP_TABLES_H

#include "format.h"

/* In the order of their tokens. */
enum hc_predictor {
	HC_PREDICT_NEW,
	HC_PREDICT_SAME,
	HC_PREDICT_LINEAR,
	HC_PREDICT_ZERO,
	HC_NR_PREDICTORS
};

/* The tokens below this one take a new distance. */
#define HC_NEW_TOKENS		40U

/**
 * struct hc_word_token - how a word differs from its prediction
 * @mask: the bits of the residual that extra bits fill, from the lowest up: a
 *	run in each half
 * @ones: the bits of the residual that are known to be set
 * @keep: the bits of the prediction that count: all, or none for zero
 * @linear: all ones if the prediction carries on from two earlier words
 * @bits: the number of bits in @mask
 * @low_bits: the number of those in the low half
 * @shift: where the run in the low half starts
 */
struct hc_word_token {
	u64 mask;
	u64 ones;
	u64 keep;
	u32 linear;
	u8 bits;
	u8 low_bits;
	u8 shift;
} __aligned(32);

/* What a token or reach symbol stands for: @base plus a number of extra bits. */
struct hc_range {
	u16 base;
	u8 bits;
	u8 unused;
};

struct hc_match_token {
	struct hc_range literals;
	struct hc_range length;
};

#define HC_LITERAL_CLASSES	12U
#define HC_LENGTH_CLASSES	21U
/* Counts from here up are all in the last class. */
#define HC_CLASS_LIMIT		336U

struct hc_tables {
	u16 decode[HC_NR_CODES][1U << HUFF_LANE_BITS];
	u32 encode[HC_NR_CODES][HUFF_SYMBOLS];
	/* By symbol and then by code, so that one addition prices a whole family. */
	u8 lengths[HUFF_SYMBOLS][round_up(HC_NR_CODES, 8) + 8];
	struct hc_word_token word[HUFF_SYMBOLS];
	struct hc_match_token match[HUFF_SYMBOLS];
	struct hc_range reach[HUFF_SYMBOLS];
	/* By the leading zeros of the high and low half, alignment and predictor. */
	u8 word_token[33][33][2][HC_NR_PREDICTORS];
	u8 literal_class[HC_CLASS_LIMIT + 1];
	u8 length_class[HC_CLASS_LIMIT + 1];
};

void hc_build_word_tokens(struct hc_tables *tables);
void hc_build_match_tokens(struct hc_tables *tables);

#endif /* HUFFCOMP_TABLES_H */
