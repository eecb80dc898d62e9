/* SPDX-License-Identifier: GPL-2.0 */
/* What the word model's two parsers and its packer share. */
#ifndef HUFFCOMP_WORD_H
#define HUFFCOMP_WORD_H

#include "encoder.h"

/* The tables of &hc_encode_space.word_hash, by what a candidate has in common. */
enum { HC_SAME_TOP, HC_SAME_WORD, HC_SAME_LOW };

/* Enters word @index under @key, and returns the word that was there. */
static __always_inline unsigned long hc_word_exchange(u16 *table, u64 key, unsigned long index)
{
	u16 *slot = &table[key * 0x9e3779b97f4a7c15ULL >> (64 - HC_WORD_HASH_BITS)];
	unsigned long earlier = *slot;

	*slot = index;
	return earlier;
}

/* The index of the earlier word of a linear prediction; before the block, the nearer one. */
static __always_inline unsigned long hc_linear_index(unsigned long near, unsigned long distance)
{
	return hc_select_below(near, distance, near, near - distance);
}

static __always_inline unsigned int hc_word_token(const struct hc_tables *tables, u64 residual,
						  unsigned long predictor, bool bmi2)
{
	return tables->word_token[hc_leading_zeros(residual >> 32, bmi2)]
				 [hc_leading_zeros(residual, bmi2)][!(residual & 7)][predictor];
}

/*
 * Starts a parse. The block's first word has nothing before it, so it is dealt
 * with here. Returns the index of the first word that is left to the parser.
 */
static inline unsigned int hc_word_begin(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;

	choices->nr_distances = 0;
	choices->nr_words = !enc->start && !(enc->space->word.parse.zero_lines & 1);
	choices->residuals[0] = hc_word(enc->block, 0);
	choices->predictors[0] = HC_PREDICT_ZERO;
	return choices->nr_words;
}

#endif /* HUFFCOMP_WORD_H */
