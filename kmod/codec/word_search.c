// SPDX-License-Identifier: GPL-2.0
/* The word model's thorough parser, which prices more candidates, in bits. */
#include "word.h"

#define CANDIDATES	8

/* A candidate's price above its number, so that one comparison keeps both. */
static __always_inline unsigned int bid(const struct hc_encoder *enc, u64 residual,
					unsigned int predictor, unsigned int surcharge,
					unsigned int number, bool bmi2)
{
	unsigned int token = hc_word_token(enc->tables, residual, predictor, bmi2);

	return (enc->space->word_choices.prices[token] + surcharge) * CANDIDATES + number;
}

static __always_inline void search(const struct hc_encoder *enc, bool bmi2)
{
	struct hc_encode_space *space = enc->space;
	struct hc_word_choices *choices = &space->word_choices;
	unsigned int base = enc->start / 8, first = hc_word_begin(enc), end;
	unsigned long distance = 1, previous = 2, i, n = first, nr_distances = 0;
	u64 lines = ~space->word.parse.zero_lines;
	const u8 *block = enc->block;

	while (lines) {
		for (i = base + max(hc_next_span(&lines, &end), first); i < base + end; i++, n++) {
			u64 word = hc_word(block, i), near = hc_word(block, i - distance);
			u64 far = hc_word(block, hc_linear_index(i - distance, distance));
			unsigned long distances[CANDIDATES] = {
				distance, distance, distance, min(previous, i), 1,
				i - hc_word_exchange(space->word_hash[HC_SAME_TOP], word >> 16, i),
				i - hc_word_exchange(space->word_hash[HC_SAME_WORD], word, i),
				i - hc_word_exchange(space->word_hash[HC_SAME_LOW], word << 32, i),
			};
			static const u8 predictors[CANDIDATES] = {
				HC_PREDICT_SAME, HC_PREDICT_LINEAR, HC_PREDICT_ZERO,
			};
			u64 residuals[CANDIDATES] = { word ^ near, word ^ (2 * near - far), word };
			unsigned int k, best = U32_MAX;

			huff_unrolled
			for (k = 0; k < CANDIDATES; k++) {
				if (k >= 3)
					residuals[k] = word ^ hc_word(block, i - distances[k]);
				best = min(best, bid(enc, residuals[k], predictors[k],
						     k == 1 ? (i < 2 * distance) * 256 : k < 3 ? 0 : k == 3 ? 2 : k == 4 ? 3 : 4 + fls(distances[k]) * 2 / 4, k, bmi2));
			}
			k = best % CANDIDATES;
			choices->residuals[n] = residuals[k];
			choices->predictors[n] = predictors[k];
			previous = hc_select_below(k, 3, previous, distance);
			distance = distances[k];
			choices->distances[nr_distances] = distance;
			nr_distances += k >= 3;
		}
	}
	choices->nr_words = n;
	choices->nr_distances = nr_distances;
}

HUFF_VARIANTS(void, search, (const struct hc_encoder *enc), enc)

/**
 * hc_word_search() - fill in the word choices, for level 3
 * @enc: the encoder, with the segment's zero lines found
 */
void hc_word_search(struct hc_encoder *enc)
{
	unsigned int i, k;

	for (i = 0; i < HUFF_SYMBOLS; i++) {
		unsigned int m = 0;

		for (k = 0; k < 16; k++)
			m += 2048 >> enc->tables->lengths[i][k];
		enc->space->word_choices.prices[i] = enc->tables->word[i].bits + 16 - fls(m);
	}
	HUFF_CALL(enc->bmi2, search, enc);
}
