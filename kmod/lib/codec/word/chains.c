// SPDX-License-Identifier: GPL-2.0
/* Linking each word to earlier ones that are like it, for cheapest.c. */
#include "word.h"

/* The bits in which the words of each chain agree: ever fewer top ones, and the low half. */
static const u64 masks[HC_WORD_CHAINS] = {
	U64_MAX << 6, U64_MAX << 16, U64_MAX << 40, U32_MAX
};

/**
 * hc_word_chain() - fill in the chains of the word choices
 * @enc: the encoder, with the copy made if this is the block's first segment
 *
 * A chain's last link may lead into an earlier segment, whose own links are gone.
 */
void hc_word_chain(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_refinery *refinery = &enc->space->refinery;
	const u8 *words = hc_words(enc) + enc->start;
	unsigned long base = enc->start / 8, chain, i;

	for (i = 0; i < HC_WORDS; i++) {
#pragma GCC unroll 4
		for (chain = 0; chain < HC_WORD_CHAINS; chain++) {
			u64 hash = (hc_word(words, i) & masks[chain]) * HC_WIDE_HASH_FACTOR;
			u16 *head = &refinery->word_heads[chain][hash >> (64 - HC_WORD_HEAD_BITS)];

			choices->chains[chain][i] = hc_push_chain(head, base + i);
		}
	}
}
