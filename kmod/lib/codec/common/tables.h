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
#define HC_NEW_TOKENS		43U

/*
 * A residual's key, by which the encoder finds its token, is the sum of its
 * predictor's plane, HC_SHAPES if it is a multiple of 8, and its shape: the
 * leading zeros of its two halves.
 */
#define HC_SHAPE(high, low)	(33 * (high) + (low))
#define HC_SHAPES		(33 * 33)
#define HC_PLANE(predictor)	((predictor) * 2 * HC_SHAPES)
/* A word that equals the one at the distance in force has this key, and takes no token. */
#define HC_UNCHANGED_KEY	(HC_PLANE(HC_PREDICT_SAME) + HC_SHAPES + HC_SHAPE(32, 32))

/**
 * struct hc_word_tokens - how a word differs from its prediction, by token
 * @mask: the bits of the residual that extra bits fill: a run in each half
 * @ones: the bits of the residual that are known to be set
 * @keep: the bits of the prediction that count: all, or none to predict zero
 * @linear: all ones if the prediction carries on from two earlier words
 * @bits: the number of bits in @mask
 * @low_bits: the number of those in the low half
 * @shift: where the run in the low half starts
 * @halves: for wide code, all of that about the low and the high half; see HC_HALF_BITS
 */
struct hc_word_tokens {
	u64 mask[HUFF_SYMBOLS];
	u64 ones[HUFF_SYMBOLS];
	u64 keep[HUFF_SYMBOLS];
	s8 linear[HUFF_SYMBOLS];
	u8 bits[HUFF_SYMBOLS];
	u8 low_bits[HUFF_SYMBOLS];
	u8 shift[HUFF_SYMBOLS];
	u8 halves[2][HUFF_SYMBOLS];
};

/* A half's number of extra bits, whether they go above three zeros, and whether a one tops them. */
#define HC_HALF_BITS		0x3f
#define HC_HALF_ALIGNED		0x40
#define HC_HALF_TOPPED		0x80

/**
 * struct hc_line_masks - the words of a line that take a token, by its mask
 * @places: their places in the line, in order
 * @count: how many there are
 */
struct hc_line_masks {
	u8 places[HUFF_SYMBOLS][HC_LINE_WORDS];
	u8 count[HUFF_SYMBOLS];
};

/*
 * A match is three 16-bit fields of one word: its count of literals, its length
 * and its offset. So one deposit of bits and one addition decode all three.
 */
#define HC_LENGTH_SHIFT		16
#define HC_REACH_SHIFT		32
/* It makes the third field negative as an offset, and 0 as a distance, which has 16 bits. */
#define HC_SAME_OFFSET_BASE	BIT_ULL(63)
/* The extra bits of an offset or distance go above its lowest three. */
#define HC_REACH_EXTRA_SHIFT	(HC_REACH_SHIFT + 3)

/**
 * struct hc_match_tokens - a match's first two fields, by token
 * @base: their least values
 * @mask: where their extra bits go
 * @bits: the number of bits in @mask
 * @literal_bits: the number of those in the first field
 * @literal_classes: for wide code, by class: the first field's number of extra bits, and from
 *	HC_CLASS_BASE_SHIFT up its least value
 * @length_classes: likewise for the second
 */
struct hc_match_tokens {
	u32 base[HUFF_SYMBOLS];
	u32 mask[HUFF_SYMBOLS];
	u8 bits[HUFF_SYMBOLS];
	u8 literal_bits[HUFF_SYMBOLS];
	u32 literal_classes[16];
	u32 length_classes[32];
};

#define HC_CLASS_BASE_SHIFT	8

/**
 * struct hc_reaches - an offset or distance, as a match's third field, by symbol
 * @base: its least value. To repeat an earlier one it is 0, or HC_SAME_OFFSET_BASE.
 * @mask: where its extra bits go
 * @bits: the number of bits in @mask
 */
struct hc_reaches {
	u64 base[HUFF_SYMBOLS];
	u64 mask[HUFF_SYMBOLS];
	u8 bits[HUFF_SYMBOLS];
};

/*
 * How the encoder sends a count of literals or a length, in one number: from the
 * bottom, the number of its extra bits, its part of the token, and those bits. Adding
 * two gives a match's token, and all its extra bits' number.
 */
#define HC_FIELD_TOKEN_SHIFT	8
#define HC_FIELD_EXTRA_SHIFT	16
#define HC_COMMON_FIELDS	240U

u32 hc_literal_field(unsigned int count);
u32 hc_length_field(unsigned int length);

/* Reaches are classed in steps of 8 within a segment, and more coarsely beyond. */
#define HC_REACH_NEAR_SLOT(reach)	((reach) / 8)
#define HC_REACH_FAR_SLOT(reach)	((reach) / (HC_SEGMENT / 2) + HC_SEGMENT / 8)

/**
 * struct hc_plane_tables - what only the layout in planes needs
 * @decoders: for each code
 * @encoders: likewise
 * @paired_lengths: by family, those of two codes in a byte. The first has the low four bits,
 *	and a code that does not exist has 15.
 * @periods: by a match's offset, where in its source each byte of a piece comes from
 */
struct hc_plane_tables {
	struct huff_plane_decoder decoders[HC_NR_CODES];
	struct huff_plane_encoder encoders[HC_NR_CODES];
	u8 paired_lengths[HC_NR_FAMILIES][HC_FAMILY_MAX / 2][HUFF_SYMBOLS];
	u8 periods[HC_PIECE + 1][HC_PIECE];
};

/**
 * struct hc_tables - the shared tables
 * @layout: the one that blocks have
 * @word: what word tokens mean
 * @line: what line masks mean
 * @reach: what reach symbols mean
 * @match: what match tokens mean
 * @decode: for lanes: for each code, from huff_fill_decode()
 * @planes: for planes
 * @encode: for each code, from huff_fill_encode()
 * @lengths: those of eight codes side by side, so that one addition prices a symbol
 *	in all of them; see HC_CODE_LENGTH()
 * @word_token: by a residual's key, the token with the fewest extra bits
 * @word_aligned: by a residual's low three bits, what its alignment adds to its key
 * @word_price: by predictor and shape, about what a token and its extra bits cost
 * @reach_class: by a reach's slot, its symbol but for the low three bits
 * @literal_field: hc_literal_field() of the common counts of literals
 * @length_field: hc_length_field() of the common lengths
 */
struct hc_tables {
	enum hc_layout layout;
	struct hc_word_tokens word __aligned(HC_ALIGN);
	struct hc_line_masks line;
	struct hc_reaches reach;
	struct hc_match_tokens match;
	union {
		u16 decode[HC_NR_CODES][1U << HUFF_LANE_BITS];
		struct hc_plane_tables planes;
	};
	u32 encode[HC_NR_CODES][HUFF_SYMBOLS];
	u8 lengths[DIV_ROUND_UP(HC_NR_CODES, 8)][HUFF_SYMBOLS][8];
	u8 word_token[HC_PLANE(HC_NR_PREDICTORS)];
	u16 word_aligned[8];
	u8 word_price[HC_NR_PREDICTORS][HC_SHAPES];
	u8 reach_class[HC_REACH_FAR_SLOT(HC_MAX_REACH) + 1];
	u32 literal_field[HC_COMMON_FIELDS];
	u32 length_field[HC_COMMON_FIELDS];
};

#define HC_CODE_LENGTH(tables, code, symbol)	((tables)->lengths[(code) / 8][symbol][(code) % 8])

/* Ends the names of the word codes, so that codes for other shapes are never applied. */
extern const char *const hc_shapes_tag;

void hc_build_word_tokens(struct hc_tables *tables);
void hc_build_line_masks(struct hc_line_masks *line);
void hc_build_match_tokens(struct hc_tables *tables);

#endif /* HUFFCOMP_TABLES_H */
