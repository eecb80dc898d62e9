// SPDX-License-Identifier: GPL-2.0
/* The last pass of nearby.c, and pack.c, in vectors. Words that take no token drop out early. */
#include "nearby.h"

#if HC_WIDE_CODE
#include "../common/reach_wide.h"
#include "word_wide.h"

/* Where the list starts in &hc_word_lists.moves. */
#define FIRST_MOVE	32

/* Marks the words that move, and lists their distances. Returns how many there are. */
static __wide_inline unsigned long list_moves(struct hc_word_choices *choices)
{
	struct hc_word_lists *lists = &choices->wide;
	wide_u16 before = wide_all16(HC_FIRST_DISTANCE);
	unsigned long i, count = 0;

	lists->moves[FIRST_MOVE - 2] = HC_FIRST_PREVIOUS;
	lists->moves[FIRST_MOVE - 1] = HC_FIRST_DISTANCE;
#pragma GCC unroll 4
	for (i = 0; i < HC_WORDS; i += 32) {
		wide_u16 distances = wide_at16(lists->in_force + i + HC_GAP(i / HC_PART_WORDS));
		u64 moved = wide_differ16(distances,
					  wide_pick2_16(WIDE_INDEX16 + 31, before, distances));

		put_unaligned_le32(moved, choices->moved + i / HC_LINE_WORDS);
		wide_at16(lists->moves + FIRST_MOVE + count) = wide_compress16(moved, distances);
		count += wide_count(moved);
		before = distances;
	}
	return count;
}

/* Picks the predictors of a line, and puts its residuals in the list from @count on. */
static __wide_inline unsigned long settle_line(struct hc_word_choices *choices, unsigned long line,
					       unsigned long count)
{
	unsigned long i = HC_LINE_WORDS * line, spaced = i + HC_GAP(i / HC_PART_WORDS);
	wide_u64 words = wide_at64(hc_word_copy(choices) + i);
	wide_u64 same = wide_at64(choices->same + spaced);
	wide_u64 linear = wide_at64(choices->linear + spaced), best;
	/* Nothing beats the residual of a word that has moved, and that takes a token. */
	wide_u64 moved = wide_keep64(choices->moved[line], wide_all64(U8_MAX));
	wide_u64 merits = hc_merits(same) | moved, word_merits = hc_merits(words);
	u64 by_zero = wide_below64(merits, word_merits);
	u64 by_line = wide_below64(wide_max64(merits, word_merits), hc_merits(linear));
	u64 changed = wide_differ64(merits, wide_all64(64));

	best = wide_replace64(by_line, wide_replace64(by_zero, same, words), linear);
	wide_at64(choices->residuals + count) = wide_compress64(changed, best);
	choices->wide.by_zero[line] = by_zero;
	choices->wide.by_line[line] = by_line;
	choices->changed[line] = changed;
	return count + wide_count(changed);
}

/* Lists the residual and the predictor of each word that takes a token. Returns how many do. */
static noinline __wide unsigned long settle(struct hc_word_choices *choices, u64 zero_lines)
{
	struct hc_word_lists *lists = &choices->wide;
	unsigned long count = 0, i;
	u64 lines;

	wide_at8(choices->changed) = wide_all8(0);
	for (lines = ~zero_lines; lines; lines &= lines - 1)
		count = settle_line(choices, __ffs64(lines), count);
	for (count = 0, i = 0; i < HC_WORDS / WIDE_BYTES; i++) {
		wide_u8 predictors = wide_keep8(~hc_word(choices->moved, i),
						wide_all8(HC_PREDICT_SAME));

		static_assert(HC_PREDICT_NEW == 0);
		predictors = wide_replace8(hc_word(lists->by_zero, i), predictors,
					   wide_all8(HC_PREDICT_ZERO));
		predictors = wide_replace8(hc_word(lists->by_line, i), predictors,
					   wide_all8(HC_PREDICT_LINEAR));
		wide_at8(lists->predictors + count) = wide_compress8(hc_word(choices->changed, i),
								     predictors);
		count += wide_count(hc_word(choices->changed, i));
	}
	return count;
}

/* What follows the lists gives tokens too, which are not sent. */
static __wide_inline void find_tokens(const struct hc_encoder *enc, unsigned long count)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const u8 *by_key = enc->tables->word_token;
	u8 *tokens = enc->space->word.tokens;
	u16 *keys = choices->wide.keys;
	unsigned long i, k;

	for (i = 0; i < count; i += HUFF_FIELDS) {
		wide_u32 predictors = wide_32_from_8(quarter_at(choices->wide.predictors + i));
		struct hc_halves residuals = hc_halves_at(choices->residuals + i);
		wide_u32 shapes = HC_SHAPE(wide_leading_zeros32(residuals.high),
					   wide_leading_zeros32(residuals.low));

		shapes = wide_add_if32(wide_disjoint32(residuals.low, wide_all32(7)), shapes,
				       wide_all32(HC_SHAPES));
		half_at(keys + i) = wide_32_to_16(shapes + HC_PLANE(predictors % HC_NR_PREDICTORS));
	}
	for (i = 0; i < count; i += HUFF_FIELDS) {
#pragma GCC unroll 16
		for (k = 0; k < HUFF_FIELDS; k++)
			tokens[i + k] = by_key[keys[i + k]];
	}
}

static __wide_inline void pack_moves(const struct hc_encoder *enc, unsigned long count,
				     struct huff_field_writer *extra)
{
	const u16 *moves = enc->space->word_choices.wide.moves + FIRST_MOVE;
	unsigned long i;

	for (i = 0; i < count; i += HUFF_FIELDS) {
		wide_u32 distances = wide_32_from_16(half_at(moves + i));
		u64 is_new = wide_differ32(distances, wide_32_from_16(half_at(moves + i - 2)));
		wide_u32 symbols = hc_reach_symbols(wide_keep32(is_new & wide_first(count - i),
								distances));

		quarter_at(enc->space->word.distances + i) = wide_32_to_8(symbols);
		huff_put_fields(extra, distances >> 3, hc_reach_bits(symbols));
	}
}

static __wide_inline void pack_residuals(const struct hc_encoder *enc, unsigned long count,
					 struct huff_field_writer *extra)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const struct hc_word_tokens *table = &enc->tables->word;
	u8 *list = choices->wide.halves;
	unsigned long i;

	for (i = 0; i < count; i += WIDE_BYTES) {
		wide_u8 tokens = wide_at8(enc->space->word.tokens + i);
		u64 sent = wide_first(count - i);

		wide_store_by_turns(list + 2 * i,
				    wide_keep8(sent, wide_look_up(table->halves[0], tokens)),
				    wide_keep8(sent, wide_look_up(table->halves[1], tokens)));
	}
	for (i = 0; i < count; i += HC_LINE_WORDS) {
		wide_u32 halves = wide_32_from_8(quarter_at(list + 2 * i));
		wide_u32 values = wide_at32(choices->residuals + i);

		values = wide_replace32(wide_overlap32(halves, wide_all32(HC_HALF_ALIGNED)), values,
					values >> 3);
		huff_put_fields(extra, values, halves & HC_HALF_BITS);
	}
}

/**
 * hc_word_pack_wide() - make the word model's streams
 * @enc: the encoder, after hc_word_nearby_wide()
 *
 * Return: the streams, without codes.
 */
__wide struct hc_parse *hc_word_pack_wide(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	struct huff_field_writer extra = { .next = out->extra };
	unsigned long moves = list_moves(choices), tokens;
	wide_u8 needed = wide_at8(choices->wide.nonzero) | wide_at8(choices->moved);
	u64 zero_lines = hc_if_worth_omitting(wide_disjoint8(needed, needed));

	tokens = settle(choices, zero_lines);
	wide_at8(out->masks) = wide_compress8(~zero_lines, wide_at8(choices->changed));
	find_tokens(enc, tokens);
	pack_moves(enc, moves, &extra);
	pack_residuals(enc, tokens, &extra);
	return hc_word_result(out, zero_lines, tokens, moves,
			      huff_finish_fields(&extra, out->extra));
}
#endif
