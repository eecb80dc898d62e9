// SPDX-License-Identifier: GPL-2.0
/*
 * The first pass over a segment: a copy of it, and one candidate for each word. No
 * branch here depends on the data, so the work goes on while the rest comes from RAM.
 */
#include "word.h"

/* @words is the block, or the copy that stands for it. */
struct pass {
	struct hc_word_choices *choices;
	const u8 *words;
	u16 *same_word;
	u16 *same_middle;
	unsigned int bits;
};

/*
 * The candidate is the last equal word, or else the last with the same middle. In a first
 * segment its residual must be that in the copy, or the vector parser could move for ever.
 */
static __always_inline void find_one(const struct pass *pass, const u8 *source, unsigned long i,
				     unsigned long index)
{
	u64 word = get_unaligned_le64(source);
	unsigned long equal = word * HC_WIDE_HASH_FACTOR >> (64 - pass->bits);
	unsigned long found = hc_word_slot(source + HC_MIDDLE_SHIFT / 8, pass->bits);

	put_unaligned_le64(word, hc_word_copy(pass->choices) + i);
	equal = hc_word_enter(pass->same_word, equal, index);
	found = hc_word_enter(pass->same_middle, found, index);
	found = hc_select_equal(word, hc_word(pass->words, equal), equal, found);
	/* Or gcc makes a branch of that, to save the second load. */
	OPTIMIZER_HIDE_VAR(found);
	pass->choices->candidates[i] = found;
	pass->choices->others[i] = word ^ hc_word(pass->words, found);
}

static __always_inline void find(const struct hc_encoder *enc, bool large_tables)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const struct pass pass = {
		choices, large_tables ? hc_words(enc) : (const u8 *)hc_word_copy(choices),
		hc_word_table(enc->space, HC_SAME_WORD), hc_word_table(enc->space, HC_SAME_MIDDLE),
		HC_WORD_HASH_BITS(large_tables)
	};
	unsigned long base = large_tables ? enc->start / 8 : 0, i, k;
	const u8 *line = enc->block + 8 * base;

	for (i = 0; i < HC_WORDS; i += HC_LINE_WORDS, line += 8 * HC_LINE_WORDS) {
		unsigned long first = base + i;

		/* Or gcc keeps a counter for each word of the line. */
		OPTIMIZER_HIDE_VAR(first);
#pragma GCC unroll 8
		for (k = 0; k < HC_LINE_WORDS; k++)
			find_one(&pass, line + 8 * k, i + k, first + k);
	}
}

static void clear_tables(const struct hc_encoder *enc)
{
	unsigned int table, tables = enc->level->word_parser == HC_WORD_SEARCH ? HC_WORD_HASHES :
										 HC_SAME_LOW;

	for (table = 0; table < tables; table++)
		memset(enc->space->word_hash[table], 0,
		       sizeof(u16) << HC_WORD_HASH_BITS(enc->level->large_tables));
}

/**
 * hc_word_find_candidates() - fill in the copy, the candidates, and their residuals
 * @enc: the encoder, at a full segment, at a level whose word parser is not HC_WORD_CHEAPEST
 */
void hc_word_find_candidates(struct hc_encoder *enc)
{
	if (!enc->word_hash_ready)
		clear_tables(enc);
	enc->word_hash_ready = true;
	if (hc_is_wide(enc->cpu))
		hc_word_find_wide(enc);
	else if (enc->level->large_tables)
		find(enc, true);
	else
		find(enc, false);
	/* The block's first word has found itself. */
	if (!enc->start)
		enc->space->word_choices.others[0] = HC_NEVER;
}
