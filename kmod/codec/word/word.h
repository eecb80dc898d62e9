/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the word model's parsers share. Each fills in &struct hc_word_choices.
 *
 * A parser may look twice its distance back without a check. In a block's first
 * segment it reads a copy that has zeros before it, which is what the format
 * says is there. In later ones no distance exceeds half the position.
 */
#ifndef HUFFCOMP_WORD_H
#define HUFFCOMP_WORD_H

#include "../common/encoder.h"

/* The tables of &hc_encode_space.word_hash: by a word's bits 16 to 47, and 0 to 31. */
enum { HC_SAME_MIDDLE, HC_SAME_LOW };

#define HC_WORD_HASH_SHIFT	(32 - HC_WORD_HASH_BITS)

/* The fast parsers take a new distance if it saves this many bits of the residual. */
#define HC_MOVE_BITS(twins)	((twins) ? 5 : 18)

static __always_inline u64 *hc_word_copy(struct hc_word_choices *choices)
{
	return choices->window + HC_WORDS;
}

/* The block's words, or the copy that stands for them. */
static __always_inline const u8 *hc_words(const struct hc_encoder *enc)
{
	return enc->start ? enc->block : (const u8 *)hc_word_copy(&enc->space->word_choices);
}

/* Enters word @index in a slot, and returns the word that was there. */
static __always_inline unsigned long hc_word_exchange(struct hc_encode_space *space,
						      unsigned int table, unsigned long slot,
						      unsigned long index)
{
	unsigned long earlier = space->word_hash[table][slot];

	space->word_hash[table][slot] = index;
	return earlier;
}

/* The same, for the slot that @word hashes to. */
static __always_inline unsigned long hc_word_enter(struct hc_encode_space *space,
						   unsigned int table, u64 word,
						   unsigned long index)
{
	u32 key = table == HC_SAME_MIDDLE ? word >> 16 : word;

	return hc_word_exchange(space, table, key * HC_HASH_FACTOR >> HC_WORD_HASH_SHIFT, index);
}

static __always_inline unsigned long hc_word_shape(u64 residual, unsigned int cpu)
{
	return arch_high_zeros_times(residual, HC_SHAPE(1, 0), cpu) +
	       arch_leading_zeros(residual, cpu);
}

static __always_inline u32 hc_word_key(const struct hc_tables *tables, u64 residual, u32 plane,
				       unsigned int cpu)
{
	return hc_word_shape(residual, cpu) + tables->word_aligned[(u8)residual] + plane;
}

void hc_word_guess(const struct hc_encoder *enc);
u64 hc_word_guess_avx2(const struct hc_encoder *enc);
void hc_word_search(const struct hc_encoder *enc);

#endif /* HUFFCOMP_WORD_H */
