// SPDX-License-Identifier: GPL-2.0
/* The alphabet of the word model: a predictor and the shape of a residual. */
#include "tables.h"

/*
 * Widths for one 32-bit half of the residual. With a step of 1 a width is
 * exact, so its top bit is set and need not be sent. Otherwise it is a bound.
 */
struct widths {
	u8 first, last, step;
};

/* One token for each pair of widths; the low width changes fastest. */
struct token_group {
	u8 predictor;
	/* How many of the lowest bits are zero. */
	u8 shift;
	struct widths low, high;
};

#define NONE	{ 0, 0, 1 }

static const struct token_group groups[] = {
	{ HC_PREDICT_NEW,    0, { 32, 32, 2 }, { 32, 32, 2 } },
	{ HC_PREDICT_NEW,    0, NONE, NONE },
	{ HC_PREDICT_NEW,    0, {  2, 16, 2 }, NONE },
	{ HC_PREDICT_NEW,    3, {  4, 16, 1 }, NONE },
	{ HC_PREDICT_NEW,    3, { 20, 32, 4 }, NONE },
	{ HC_PREDICT_NEW,    0, { 24, 32, 8 }, NONE },
	{ HC_PREDICT_NEW,    0, NONE, { 4, 32, 4 } },
	{ HC_PREDICT_NEW,    0, { 32, 32, 2 }, { 8, 24, 8 } },

	{ HC_PREDICT_SAME,   0, {  0, 12, 1 }, NONE },
	{ HC_PREDICT_SAME,   0, { 14, 32, 2 }, NONE },
	{ HC_PREDICT_SAME,   3, {  4, 32, 1 }, NONE },
	{ HC_PREDICT_SAME,   0, NONE, { 1, 12, 1 } },
	{ HC_PREDICT_SAME,   0, NONE, { 16, 32, 4 } },
	{ HC_PREDICT_SAME,   0, { 4, 32, 4 }, { 4, 32, 4 } },
	{ HC_PREDICT_SAME,   3, { 32, 32, 2 }, { 15, 15, 1 } },
	{ HC_PREDICT_SAME,   0, { 32, 32, 2 }, { 15, 15, 1 } },
	{ HC_PREDICT_SAME,   0, { 32, 32, 2 }, { 18, 22, 4 } },

	{ HC_PREDICT_LINEAR, 0, {  0, 10, 1 }, NONE },
	{ HC_PREDICT_LINEAR, 3, {  4, 12, 1 }, NONE },
	{ HC_PREDICT_LINEAR, 0, { 16, 32, 8 }, NONE },
	{ HC_PREDICT_LINEAR, 0, NONE, { 4, 8, 4 } },
	{ HC_PREDICT_LINEAR, 0, { 4, 8, 4 }, { 4, 8, 4 } },
	{ HC_PREDICT_LINEAR, 0, { 24, 28, 4 }, { 8, 28, 5 } },
	{ HC_PREDICT_LINEAR, 0, { 32, 32, 2 }, { 2, 12, 2 } },
	{ HC_PREDICT_LINEAR, 0, { 32, 32, 2 }, { 16, 32, 8 } },

	{ HC_PREDICT_ZERO,   0, {  0, 8, 1 }, NONE },
	{ HC_PREDICT_ZERO,   0, { 12, 32, 4 }, NONE },
	{ HC_PREDICT_ZERO,   0, NONE, { 2, 8, 6 } },
	{ HC_PREDICT_ZERO,   0, NONE, { 16, 32, 16 } },
	{ HC_PREDICT_ZERO,   0, { 2, 2, 2 }, { 2, 2, 2 } },
	{ HC_PREDICT_ZERO,   0, { 4, 16, 4 }, { 4, 4, 2 } },
	{ HC_PREDICT_ZERO,   0, { 4, 4, 4 }, { 8, 32, 12 } },
	{ HC_PREDICT_ZERO,   0, { 32, 32, 2 }, { 8, 32, 8 } },
};

struct shape {
	unsigned int shift, low, high;
	bool low_exact, high_exact;
};

static void describe(struct hc_word_token *token, unsigned int predictor,
		     const struct shape *shape)
{
	unsigned int high_bits = shape->high - shape->high_exact;

	token->shift = shape->shift;
	token->low_bits = shape->low - shape->low_exact - shape->shift;
	token->bits = token->low_bits + high_bits;
	token->mask = huff_low_bits(U64_MAX, token->low_bits) << shape->shift |
		      huff_low_bits(U64_MAX, high_bits) << 32;
	if (shape->low_exact)
		token->ones |= BIT_ULL(shape->low - 1);
	if (shape->high_exact)
		token->ones |= BIT_ULL(shape->high + 31);
	token->keep = predictor == HC_PREDICT_ZERO ? 0 : U64_MAX;
	token->linear = predictor == HC_PREDICT_LINEAR ? U32_MAX : 0;
}

/* Gives @token every residual that it fits with no more extra bits than the holder. */
static void claim(struct hc_tables *tables, unsigned int token, unsigned int predictor,
		  const struct shape *shape)
{
	unsigned int low, high, aligned;

	for (high = shape->high_exact ? shape->high : 0; high <= shape->high; high++) {
		for (low = shape->low_exact ? shape->low : 0; low <= shape->low; low++) {
			for (aligned = !!shape->shift; aligned < 2; aligned++) {
				u8 *slot = &tables->word_token[32 - high][32 - low][aligned][predictor];

				if (tables->word[token].bits <= tables->word[*slot].bits)
					*slot = token;
			}
		}
	}
}

/**
 * hc_build_word_tokens() - fill in what each word token means, and the reverse
 * @tables: zeroed
 *
 * Token 0 is the widest there is, so every slot that holds it can be claimed.
 * Each predictor has a token as wide, so every residual has a token.
 */
void hc_build_word_tokens(struct hc_tables *tables)
{
	const struct token_group *group;
	unsigned int token = 0;

	for (group = groups; group < groups + ARRAY_SIZE(groups); group++) {
		const struct widths *low = &group->low, *high = &group->high;
		struct shape shape = { .shift = group->shift };

		for (shape.high = high->first; shape.high <= high->last; shape.high += high->step) {
			for (shape.low = low->first; shape.low <= low->last; shape.low += low->step) {
				shape.low_exact = shape.low && low->step == 1;
				shape.high_exact = shape.high && high->step == 1;
				describe(&tables->word[token], group->predictor, &shape);
				claim(tables, token++, group->predictor, &shape);
			}
		}
	}
}
