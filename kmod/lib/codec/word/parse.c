// SPDX-License-Identifier: GPL-2.0
/* The word model: running a parser, and choosing the lines to leave out. */
#include "nearby.h"

static u64 find_zero_lines(const u8 *segment)
{
	unsigned int line = HC_LINES, i;
	u64 zero_lines = 0;

	while (line--) {
		u64 any = 0;

#pragma GCC unroll 16
		for (i = 0; i < HC_LINE_WORDS; i++)
			any |= hc_word(segment, line * HC_LINE_WORDS + i);
		zero_lines = 2 * zero_lines + !any;
	}
	return zero_lines;
}

static void mark_lines(struct hc_word_choices *choices)
{
	unsigned int line, k;

	for (line = 0; line < HC_LINES; line++) {
		const u32 *keys = &choices->keys[HC_LINE_WORDS * line];
		unsigned int moved = 0, changed = 0;

#pragma GCC unroll 16
		for (k = HC_LINE_WORDS; k--;) {
			moved += moved + (keys[k] < HC_PLANE(HC_PREDICT_SAME));
			changed += changed + (keys[k] != HC_UNCHANGED_KEY);
		}
		choices->moved[line] = moved;
		choices->changed[line] = changed;
	}
}

/* HC_WORD_CHEAPEST has no first pass. */
static void prepare_chains(struct hc_encoder *enc)
{
	struct hc_refinery *refinery = &enc->space->refinery;

	if (!enc->word_hash_ready)
		memset(refinery->word_heads, 0, sizeof(refinery->word_heads));
	enc->word_hash_ready = true;
	if (!enc->start)
		memcpy(hc_word_copy(&enc->space->word_choices), enc->block, HC_SEGMENT);
}

/* Runs the level's parser. Returns a bit for each line of zeros. */
static u64 choose(struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	enum hc_word_parser parser = enc->level->word_parser;
	bool in_planes = enc->tables->layout == HC_LAYOUT_PLANES;
	u64 zero_lines;

	if (parser == HC_WORD_GUESS && !in_planes && hc_has_vectors(enc->cpu))
		return HC_VECTOR_CALL(enc->cpu, hc_word_guess, enc);
	if (parser == HC_WORD_CHEAPEST)
		prepare_chains(enc);
	if (!enc->start)
		memset(choices->window, 0, 8 * HC_LINEAR_LIMIT);
	zero_lines = find_zero_lines(hc_words(enc) + enc->start);
	if (parser == HC_WORD_CHEAPEST)
		hc_word_cheapest(enc, hc_if_worth_omitting(zero_lines));
	else if (parser == HC_WORD_SEARCH)
		hc_word_search(enc);
	else if (in_planes)
		hc_word_nearby(enc);
	else
		hc_word_guess(enc);
	mark_lines(choices);
	return zero_lines;
}

/* A line in which the distance moves has to be sent. */
static u64 lines_to_omit(const struct hc_word_choices *choices, u64 zero_lines)
{
	u64 rest;

	for (rest = zero_lines; rest; rest &= rest - 1)
		zero_lines ^= (u64)!!choices->moved[__ffs64(rest)] << __ffs64(rest);
	return hc_if_worth_omitting(zero_lines);
}

/**
 * hc_word_parse() - predict each word of a full segment from an earlier one
 * @enc: the encoder, after the first pass if its parser has one. It has not run the match
 *	model on this segment, whose streams would be overwritten.
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_word_parse(struct hc_encoder *enc)
{
	hc_assert(!enc->has_matches);
	if (enc->level->word_parser == HC_WORD_GUESS && hc_is_wide(enc->cpu)) {
		hc_word_nearby_wide(enc);
		return hc_word_pack_wide(enc);
	}
	return hc_word_pack(enc, lines_to_omit(&enc->space->word_choices, choose(enc)));
}
