// SPDX-License-Identifier: GPL-2.0
/* The first pass of the word model's fast parsers: one candidate for each word. */
#include "word.h"

/* With both tables, the candidate is whichever word leaves the smaller residual. */
static __always_inline void find(const struct hc_encoder *enc, bool both, bool large_tables)
{
	unsigned int bits = HC_WORD_HASH_BITS(large_tables);
	struct hc_encode_space *space = enc->space;
	struct hc_word_choices *choices = &space->word_choices;
	unsigned long base = large_tables ? enc->start / 8 : 0, i;
	const u8 *words = large_tables ? hc_words(enc) : (const u8 *)hc_word_copy(choices);

#pragma GCC unroll 4
	for (i = 0; i < HC_WORDS; i++) {
		unsigned long found = hc_word_enter(space, HC_SAME_MIDDLE, bits, words, base + i);
		u64 word = hc_word(words, base + i), other = word ^ hc_word(words, found);

		if (both) {
			unsigned long equal = hc_word_enter(space, HC_SAME_WORD, bits, words,
							    base + i);

			hc_keep_least(&other, &found, word ^ hc_word(words, equal), equal);
		}
		choices->candidates[i] = found;
		choices->others[i] = other;
	}
}

/**
 * hc_word_find_candidates() - fill in the candidates, and the residuals that they leave
 * @enc: the encoder, with the copy made if this is the block's first segment
 */
void hc_word_find_candidates(const struct hc_encoder *enc)
{
	bool both = enc->level->word_hashes > 1, large_tables = enc->level->large_tables;

	if (both && large_tables)
		find(enc, true, true);
	else if (large_tables)
		find(enc, false, true);
	else if (both)
		find(enc, true, false);
	else
		find(enc, false, false);
	/* The block's first word has found itself. */
	if (!enc->start)
		enc->space->word_choices.others[0] = HC_NEVER;
}
