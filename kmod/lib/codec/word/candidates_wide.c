// SPDX-License-Identifier: GPL-2.0
/* The first pass of candidates.c, with the copy and the hashes made in vectors. */
#include "word.h"

#if HC_WIDE_CODE
#include "../../arch/x86/avx512.h"

/* So many words are hashed at a time, while the later ones are still coming from RAM. */
#define CHUNK	64

static __wide_inline void hash_chunk(const struct hc_encoder *enc, unsigned long first,
				     unsigned int bits)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	unsigned long i;

#pragma GCC unroll 8
	for (i = first; i < first + CHUNK; i += HC_LINE_WORDS) {
		wide_u64 words = wide_at64(enc->block + enc->start + 8 * i);
		wide_u64 equal = words * HC_WIDE_HASH_FACTOR >> (64 - bits);
		wide_u32 middle = (wide_u32)(words >> HC_MIDDLE_SHIFT) * HC_HASH_FACTOR;

		wide_at64(hc_word_copy(choices) + i) = words;
		wide_at64(choices->others + i) = (wide_u64)(middle >> (32 - bits)) << 32 | equal;
	}
}

static __wide_inline void find(const struct hc_encoder *enc, bool large_tables)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const u8 *words = large_tables ? hc_words(enc) : (const u8 *)hc_word_copy(choices);
	u16 *same_word = hc_word_table(enc->space, HC_SAME_WORD);
	u16 *same_middle = hc_word_table(enc->space, HC_SAME_MIDDLE);
	unsigned long base = large_tables ? enc->start / 8 : 0, first, i;

	hash_chunk(enc, 0, HC_WORD_HASH_BITS(large_tables));
	for (first = 0; first < HC_WORDS; first += CHUNK) {
		if (first + CHUNK < HC_WORDS)
			hash_chunk(enc, first + CHUNK, HC_WORD_HASH_BITS(large_tables));
#pragma GCC unroll 8
		for (i = first; i < first + CHUNK; i++) {
			const u32 *slots = (const u32 *)&choices->others[i];
			unsigned long equal = hc_word_enter(same_word, slots[0], base + i);
			unsigned long found = hc_word_enter(same_middle, slots[1], base + i);
			u64 word = hc_word_copy(choices)[i];

			found = hc_select_equal(word, hc_word(words, equal), equal, found);
			OPTIMIZER_HIDE_VAR(found);
			choices->candidates[i] = found;
			choices->others[i] = word ^ hc_word(words, found);
		}
	}
}

/**
 * hc_word_find_wide() - copy the words, and find a candidate for each
 * @enc: the encoder, at a full segment, with its tables of words ready
 */
__wide void hc_word_find_wide(const struct hc_encoder *enc)
{
	if (enc->level->large_tables)
		find(enc, true);
	else
		find(enc, false);
}
#endif
