// SPDX-License-Identifier: GPL-2.0
/* The alphabet of the word model: a predictor and the shape of a residual. */
#include "shapes.h"

static unsigned int widest(u8 half)
{
	return half & ~(HC_SHAPE_EXACT | HC_SHAPE_ALIGNED);
}

static unsigned int narrowest(u8 half)
{
	return half & HC_SHAPE_EXACT ? widest(half) : 0;
}

static void describe(struct hc_word_tokens *tokens, unsigned int token, enum hc_predictor predictor)
{
	const struct hc_shape shape = hc_shapes[token];
	unsigned int shift = shape.low & HC_SHAPE_ALIGNED ? 3 : 0;
	unsigned int low_bits = widest(shape.low) - !!(shape.low & HC_SHAPE_EXACT) - shift;
	unsigned int high_bits = widest(shape.high) - !!(shape.high & HC_SHAPE_EXACT);

	tokens->shift[token] = shift;
	tokens->low_bits[token] = low_bits;
	tokens->bits[token] = low_bits + high_bits;
	tokens->mask[token] = (BIT_ULL(low_bits) - 1) << shift | (BIT_ULL(high_bits) - 1) << 32;
	tokens->ones[token] = BIT_ULL(narrowest(shape.low)) / 2 |
			      BIT_ULL(narrowest(shape.high)) / 2 << 32;
	tokens->halves[0][token] = low_bits | (shift ? HC_HALF_ALIGNED : 0) |
				   (shape.low & HC_SHAPE_EXACT ? HC_HALF_TOPPED : 0);
	tokens->halves[1][token] = high_bits | (shape.high & HC_SHAPE_EXACT ? HC_HALF_TOPPED : 0);
	tokens->keep[token] = predictor == HC_PREDICT_ZERO ? 0 : U64_MAX;
	tokens->linear[token] = predictor == HC_PREDICT_LINEAR ? -1 : 0;
}

/* Gives @token every residual of a plane that it fits in no more bits than the holder. */
static void claim(struct hc_tables *tables, unsigned int token, unsigned int plane)
{
	const struct hc_shape shape = hc_shapes[token];
	unsigned int low, high;

	for (high = narrowest(shape.high); high <= widest(shape.high); high++) {
		for (low = narrowest(shape.low); low <= widest(shape.low); low++) {
			unsigned int key = plane + HC_SHAPE(32 - high, 32 - low);

			if (tables->word.bits[token] <= tables->word.bits[tables->word_token[key]])
				tables->word_token[key] = token;
		}
	}
}

/* Going by the token's mean probability over all the codes that it may be sent in. */
static unsigned int price(const struct hc_tables *tables, unsigned int token)
{
	const struct hc_family_info *family = &hc_families[HC_WORD_TOKENS];
	unsigned int i, weight = 0;

	for (i = 0; i < family->count; i++) {
		u8 length = HC_CODE_LENGTH(tables, family->first + i, token);

		weight += BIT(HC_CODE_MAX_BITS) >> length % 32;
	}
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
		for (; token < hc_shape_ends[predictor]; token++) {
			describe(&tables->word, token, predictor);
			claim(tables, token, HC_PLANE(predictor) + HC_SHAPES);
			if (!(hc_shapes[token].low & HC_SHAPE_ALIGNED))
				claim(tables, token, HC_PLANE(predictor));
		}
		for (i = 0; i < HC_SHAPES; i++) {
			u8 any = tables->word_token[HC_PLANE(predictor) + i];
			u8 aligned = tables->word_token[HC_PLANE(predictor) + HC_SHAPES + i];

			tables->word_price[predictor][i] = (price(tables, any) +
							    price(tables, aligned)) / 2;
		}
	}
	tables->word_price[HC_PREDICT_SAME][HC_SHAPE(32, 32)] = 0;
	tables->word_aligned[0] = HC_SHAPES;
}

/**
 * hc_build_line_masks() - fill in what each line mask means
 * @line: the table
 */
void hc_build_line_masks(struct hc_line_masks *line)
{
	unsigned int mask, place, count;

	for (mask = 0; mask < HUFF_SYMBOLS; mask++) {
		for (place = 0, count = 0; place < HC_LINE_WORDS; place++) {
			if (mask & BIT(place))
				line->places[mask][count++] = place;
		}
		line->count[mask] = count;
	}
}
