// SPDX-License-Identifier: GPL-2.0
/* The alphabet of the word model: a predictor and the shape of a residual. */
#include "tables.h"

/* The most bits that each 32-bit half of a residual has, with these flags. */
struct shape {
	u8 low, high;
};

/* It has exactly that many, so the top one is set and need not be sent. */
#define X	0x40
/* Its lowest three bits are zero, as between aligned pointers. */
#define A	0x80

/*
 * These are the shapes that cost the fewest bits, tokens and extra bits
 * together, in a local search over the memory of some thirty programs. Each
 * predictor's first shape fits any residual.
 */
static const struct shape shapes[HUFF_SYMBOLS] = {
	/* HC_PREDICT_NEW */
	{ 32, 32 }, { 0, 0 }, { 5, 0 }, { 7, 0 }, { X | 8, 0 }, { X | 9, 0 }, { 11, 0 },
	{ X | 12, 0 }, { 16, 0 }, { 25, 0 }, { 32, 0 }, { A | X | 4, 0 }, { A | 8, 0 },
	{ A | X | 9, 0 }, { A | 11, 0 }, { A | X | 12, 0 }, { A | X | 13, 0 }, { A | 16, 0 },
	{ A | 20, 0 }, { A | 25, 0 }, { A | 28, 0 }, { A | 30, 0 }, { 0, 4 }, { 32, 5 },
	{ 0, 7 }, { 7, 7 }, { 23, 8 }, { 9, 9 }, { 0, 10 }, { 32, 10 }, { 0, 12 }, { 14, 14 },
	{ 0, 17 }, { 18, 17 }, { 25, 19 }, { 32, 19 }, { 0, 23 }, { 24, 24 }, { 32, 24 },
	{ 8, 25 }, { 13, 29 }, { 0, 32 }, { 18, 32 },
	/* HC_PREDICT_SAME */
	{ 32, 32 }, { 0, 0 }, { X | 1, 0 }, { 3, 0 }, { X | 4, 0 }, { 6, 0 }, { X | 7, 0 },
	{ 9, 0 }, { 11, 0 }, { X | 12, 0 }, { 16, 0 }, { X | 17, 0 }, { X | 18, 0 }, { 23, 0 },
	{ X | 24, 0 }, { 28, 0 }, { 32, 0 }, { A | 6, 0 }, { A | 9, 0 }, { A | X | 10, 0 },
	{ A | X | 11, 0 }, { A | X | 12, 0 }, { A | X | 13, 0 }, { A | 15, 0 },
	{ A | X | 16, 0 }, { A | X | 17, 0 }, { A | X | 18, 0 }, { A | X | 19, 0 },
	{ A | X | 20, 0 }, { A | 22, 0 }, { A | 25, 0 }, { A | 28, 0 }, { A | 30, 0 },
	{ 0, X | 1 }, { 0, 3 }, { 4, 4 }, { 32, 4 }, { 16, 5 }, { 0, 6 }, { 6, 6 }, { 23, 6 },
	{ A | 21, 6 }, { 20, 7 }, { A | 10, 7 }, { 28, 8 }, { 32, 8 }, { A | 27, 8 }, { 0, 9 },
	{ 4, 9 }, { 9, 9 }, { 25, 9 }, { 10, 10 }, { 0, X | 10 }, { A | 11, 11 },
	{ 0, X | 11 }, { 0, 12 }, { 18, 12 }, { 28, 12 }, { 12, 13 }, { 0, 15 }, { 24, 15 },
	{ 32, 15 }, { A | 15, 15 }, { A | 32, X | 15 }, { 5, 16 }, { 16, 16 }, { 24, X | 16 },
	{ 17, 17 }, { 0, 19 }, { 8, 19 }, { 32, 20 }, { A | 20, 20 }, { 20, 21 },
	{ A | 22, 22 }, { 0, 23 }, { 7, 23 }, { 12, 23 }, { 23, 23 }, { 32, 23 },
	{ A | 24, 24 }, { 25, 25 }, { 1, 26 }, { A | 27, 27 }, { A | 32, 27 }, { 27, 28 },
	{ 31, 31 }, { 0, 32 }, { X | 1, 32 }, { 6, 32 }, { 12, 32 }, { 16, 32 }, { 22, 32 },
	{ A | 29, X | 32 },
	/* HC_PREDICT_LINEAR */
	{ 32, 32 }, { 0, 0 }, { X | 1, 0 }, { X | 2, 0 }, { X | 3, 0 }, { X | 4, 0 },
	{ X | 5, 0 }, { X | 6, 0 }, { X | 7, 0 }, { X | 8, 0 }, { X | 9, 0 }, { X | 10, 0 },
	{ 12, 0 }, { 16, 0 }, { 20, 0 }, { 25, 0 }, { A | X | 5, 0 }, { A | 8, 0 },
	{ A | 10, 0 }, { A | X | 11, 0 }, { A | X | 12, 0 }, { A | 14, 0 }, { A | X | 15, 0 },
	{ A | 18, 0 }, { A | 21, 0 }, { A | 25, 0 }, { A | 30, 0 }, { 30, X | 1 }, { 32, 2 },
	{ 32, X | 3 }, { 0, 5 }, { 20, 5 }, { 32, 5 }, { X | 5, X | 5 }, { 6, 6 }, { 13, 6 },
	{ 26, 6 }, { 7, 7 }, { X | 31, 7 }, { 26, X | 7 }, { 0, 8 }, { 9, 9 }, { 27, 9 },
	{ 32, X | 9 }, { 32, X | 10 }, { 0, 11 }, { 32, 11 }, { 12, 12 }, { 32, X | 12 },
	{ 15, 15 }, { 32, 15 }, { 0, 17 }, { 18, 18 }, { 32, 19 }, { 21, 21 }, { A | 21, 21 },
	{ 23, 23 }, { 32, 23 }, { A | 24, 23 }, { 8, 24 }, { A | 27, 24 }, { 0, 25 },
	{ 25, 27 }, { 28, 28 }, { 5, 32 }, { 17, 32 },
	/* HC_PREDICT_ZERO */
	{ 32, 32 }, { 0, 0 }, { X | 1, 0 }, { X | 2, 0 }, { X | 3, 0 }, { X | 4, 0 },
	{ X | 5, 0 }, { X | 6, 0 }, { X | 7, 0 }, { X | 8, 0 }, { X | 9, 0 }, { 12, 0 },
	{ 17, 0 }, { 24, 0 }, { 32, 0 }, { A | X | 4, 0 }, { A | 28, 0 }, { A | 20, 1 },
	{ 2, 2 }, { 17, 4 }, { 32, 4 }, { 23, 5 }, { 0, 6 }, { 5, 6 }, { A | 15, 6 }, { 7, 7 },
	{ 32, 7 }, { 0, 9 }, { 9, 9 }, { A | 27, 9 }, { 0, 11 }, { 13, 11 },
	{ A | X | 25, 11 }, { 2, 12 }, { 17, 12 }, { A | 26, 13 }, { 24, 15 },
	{ A | 32, X | 15 }, { 7, 16 }, { 32, 16 }, { 0, 17 }, { 16, 17 }, { A | 17, 22 },
	{ 2, 23 }, { 9, 23 }, { 23, 23 }, { 31, 23 }, { 32, 25 }, { 11, 31 }, { 31, 31 },
	{ 0, 32 }, { 5, 32 }, { 17, 32 }, { 22, 32 },
};

/* Where each predictor's tokens end. */
static const u16 ends[HC_NR_PREDICTORS] = {
	HC_NEW_TOKENS, 136, 202, HUFF_SYMBOLS
};

static unsigned int widest(u8 half)
{
	return half & ~(X | A);
}

static unsigned int narrowest(u8 half)
{
	return half & X ? widest(half) : 0;
}

static void describe(struct hc_word_tokens *tokens, unsigned int token, enum hc_predictor predictor)
{
	const struct shape shape = shapes[token];
	unsigned int shift = shape.low & A ? 3 : 0;
	unsigned int low_bits = widest(shape.low) - !!(shape.low & X) - shift;
	unsigned int high_bits = widest(shape.high) - !!(shape.high & X);

	tokens->shift[token] = shift;
	tokens->low_bits[token] = low_bits;
	tokens->bits[token] = low_bits + high_bits;
	tokens->mask[token] = (BIT_ULL(low_bits) - 1) << shift | (BIT_ULL(high_bits) - 1) << 32;
	tokens->ones[token] = BIT_ULL(narrowest(shape.low)) / 2 |
			      BIT_ULL(narrowest(shape.high)) / 2 << 32;
	tokens->keep[token] = predictor == HC_PREDICT_ZERO ? 0 : U64_MAX;
	tokens->linear[token] = predictor == HC_PREDICT_LINEAR ? U32_MAX : 0;
}

/* Gives @token every residual of a plane that it fits in no more bits than the holder. */
static void claim(struct hc_tables *tables, unsigned int token, unsigned int plane)
{
	const struct shape shape = shapes[token];
	unsigned int low, high;

	for (high = narrowest(shape.high); high <= widest(shape.high); high++) {
		for (low = narrowest(shape.low); low <= widest(shape.low); low++) {
			u8 *holder = &tables->word_token[plane + HC_SHAPE(32 - high, 32 - low)];

			if (tables->word.bits[token] <= tables->word.bits[*holder])
				*holder = token;
		}
	}
}

/* Going by the token's mean probability over all the codes that it may be sent in. */
static unsigned int price(const struct hc_tables *tables, unsigned int token)
{
	const struct hc_family_info *family = &hc_families[HC_WORD_TOKENS];
	unsigned int i, weight = 0;

	for (i = 0; i < family->count; i++)
		weight += BIT(HC_CODE_MAX_BITS) >> tables->lengths[token][family->first + i];
	return tables->word.bits[token] + HC_CODE_MAX_BITS + fls(family->count) - fls(weight);
}

/**
 * hc_build_word_tokens() - fill in what each word token means, and the reverse
 * @tables: zeroed but for the codes
 */
void hc_build_word_tokens(struct hc_tables *tables)
{
	unsigned int predictor, token = 0, i;

	for (predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		for (; token < ends[predictor]; token++) {
			describe(&tables->word, token, predictor);
			claim(tables, token, HC_PLANE(predictor) + HC_SHAPES);
			if (!(shapes[token].low & A))
				claim(tables, token, HC_PLANE(predictor));
		}
		for (i = 0; i < HC_SHAPES; i++) {
			const u8 *holders = &tables->word_token[HC_PLANE(predictor) + i];

			tables->word_price[predictor][i] = (price(tables, holders[0]) +
							    price(tables, holders[HC_SHAPES])) / 2;
		}
	}
	for (i = 0; i < ARRAY_SIZE(tables->word_aligned); i += 8)
		tables->word_aligned[i] = HC_SHAPES;
}
