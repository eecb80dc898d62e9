/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the word model's parsers share. Each fills in &struct hc_word_choices.
 *
 * A parser has a distance in force, and predicts each word from the word that far
 * back. It "moves" when it takes another distance. The "candidates" to move to come
 * from hash tables. One finds the last word with the same middle bits, such as a
 * pointer into the same area, another the last that was equal, and a third the last
 * with the same low half. Only HC_WORD_SEARCH has that; HC_WORD_CHEAPEST has chains instead.
 *
 * Parsers look back without a check. In a block's first segment they read a copy
 * that has zeros before it, which is what the format says is there.
 */
#ifndef HUFFCOMP_WORD_H
#define HUFFCOMP_WORD_H

#include "../common/encoder.h"

/* The tables of &hc_encode_space.word_hash. */
enum { HC_SAME_MIDDLE, HC_SAME_WORD, HC_SAME_LOW };

/* The middle of a word is the 32 bits from this one up. */
#define HC_MIDDLE_SHIFT		16

/* HC_WORD_GUESS moves if that saves this many bits. */
#define HC_MOVE_BITS		5

static __always_inline u64 *hc_word_copy(struct hc_word_choices *choices)
{
	return choices->window + HC_LINEAR_LIMIT;
}

/* The block's words, or the copy that stands for them. */
static __always_inline const u8 *hc_words(const struct hc_encoder *enc)
{
	return enc->start ? enc->block : (const u8 *)hc_word_copy(&enc->space->word_choices);
}

/*
 * How far apart the two words are that the linear predictor reads. Beyond the limit
 * the second might lie outside the block. A step of 0 predicts what "same" does,
 * and "same" wins a tie.
 */
static __always_inline long hc_linear_step(long distance)
{
	return hc_select_below(HC_LINEAR_LIMIT, distance, 0, distance);
}

/* Or gcc adds the table's place in the workspace to every slot. */
static __always_inline u16 *hc_word_table(struct hc_encode_space *space, unsigned int table)
{
	u16 *slots = space->word_hash[table];

	OPTIMIZER_HIDE_VAR(slots);
	return slots;
}

/* Puts @index in a slot of a hash table, and returns the word that had it. */
static __always_inline unsigned long hc_word_enter(u16 *slots, unsigned long slot,
						   unsigned long index)
{
	unsigned long earlier = slots[slot];

	/* Or gcc spends instructions on the address that both share, and on a copy. */
	OPTIMIZER_HIDE_VAR(earlier);
	OPTIMIZER_HIDE_VAR(slot);
	slots[slot] = index;
	return earlier;
}

/* The slot for four bytes, in a table of @bits. */
static __always_inline unsigned long hc_word_slot(const u8 *bytes, unsigned int bits)
{
	return get_unaligned_le32(bytes) * HC_HASH_FACTOR >> (32 - bits);
}

static __always_inline unsigned long hc_word_shape(u64 residual, unsigned int cpu)
{
	return hc_high_zeros_times(residual, HC_SHAPE(1, 0), cpu) +
	       hc_leading_zeros(residual, cpu);
}

static __always_inline u32 hc_word_key(const struct hc_tables *tables, u64 residual, u32 plane,
				       unsigned int cpu)
{
	return hc_word_shape(residual, cpu) + tables->word_aligned[residual % 8] + plane;
}

/* A few lines cost less to send than the field that leaves them out. */
static inline u64 hc_if_worth_omitting(u64 lines)
{
	return hweight64(lines) > 3 ? lines : 0;
}

/* Describes what a packer has put in the buffers. */
static inline struct hc_parse *hc_word_result(struct hc_word_buffers *out, u64 zero_lines,
					      unsigned int tokens, unsigned int moves,
					      unsigned int extra_size)
{
	struct hc_parse *parse = &out->parse;

	hc_set_stream(&parse->streams[HC_MASKS], HC_WORD_MASKS, out->masks,
		      HC_LINES - hweight64(zero_lines));
	hc_set_stream(&parse->streams[HC_TOKENS], HC_WORD_TOKENS, out->tokens, tokens);
	hc_set_stream(&parse->streams[HC_REACHES], HC_WORD_DISTANCES, out->distances, moves);
	parse->mode = HC_MODE_WORD;
	parse->zero_lines = zero_lines;
	parse->deltas = NULL;
	parse->extra = out->extra;
	parse->extra_size = extra_size;
	parse->nr_streams = HC_MAX_STREAMS;
	return parse;
}

void hc_word_find_wide(const struct hc_encoder *enc);
HC_VECTOR_DECLARE(void, hc_word_survey,
		  (const u8 *words, const u64 *others, struct hc_survey *survey));
void hc_word_guess(const struct hc_encoder *enc);
HC_VECTOR_DECLARE(u64, hc_word_guess, (const struct hc_encoder *enc));
void hc_word_search(struct hc_encoder *enc);
void hc_word_chain(const struct hc_encoder *enc);
void hc_word_cheapest(const struct hc_encoder *enc, u64 omitted);
struct hc_parse *hc_word_pack(const struct hc_encoder *enc, u64 zero_lines);

#endif /* HUFFCOMP_WORD_H */
