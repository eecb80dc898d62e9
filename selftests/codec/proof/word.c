// SPDX-License-Identifier: GPL-2.0
/* The word model, on any masks, tokens, distances and extra bits. */
#define LOOP_hc_fill_1									\
	ASSIGNS(i)									\
	INVARIANT(i <= size && i % 8 == 0)						\
	DECREASES(size - i)

#include "state.h"

#define DISTANCES_END	(8 * HC_SEGMENT + REACH_BITS * HC_WORDS)
#define HALF_LINES	(HC_HALF_WORDS / HC_LINE_WORDS)
#define IS_BACK(back)	((back) <= 0 && (back) >= -(long)HC_MAX_REACH)

/* Any one of the distances, so what is proved of it holds for all. */
static unsigned long watched, nr_distances;

#define DISTANCE_IS_SOUND(i)	IMPLIES((i) < nr_distances, IS_BACK(SPACE->backs[i]))

/* Every symbol and distance is sound, which CBMC is told of those that come next. */
#define STEP_expand_distances_1								\
	(NARROW(i, 10), NARROW(pos, 16),						\
	 ASSUME(i >= count || REACH_IS_SOUND(dec->tables, space->reaches[i])))
#define STEP_hc_list_places_1								\
	(NARROW(line, 6), NARROW(count, 9),						\
	 ASSUME(line >= HALF_LINES || MASK_IS_SOUND(table, masks[line])))
#define STEP_place_residuals_1								\
	(NARROW(i, 9), NARROW(pos, 17),							\
	 ASSUME(i >= count || WORD_IS_SOUND(dec->tables, next[i])))
#define STEP_predict_span_2								\
	(NARROW(i, 15), NARROW(k, 4), NARROW(at.taken, 10), ASSUME(DISTANCE_IS_SOUND(at.taken)))

#define LOOP_expand_distances_1								\
	ASSIGNS(i, pos, latest, previous, ALL_OF(space->backs))				\
	INVARIANT(i <= count && pos <= 8 * HC_SEGMENT + REACH_BITS * (u16)i)		\
	INVARIANT(latest <= HC_MAX_REACH && previous <= HC_MAX_REACH)			\
	INVARIANT(IMPLIES(watched < i, IS_BACK(space->backs[watched])))			\
	DECREASES(count - i)

#define LOOP_hc_list_places_1								\
	ASSIGNS(line, count, first)							\
	INVARIANT(line <= HALF_LINES && count <= HC_LINE_WORDS * line)			\
	DECREASES(HALF_LINES - line)

#define NONE_BELOW(lines, count) \
	((count) < HC_LINES ? !((lines) & (BIT_ULL(count) - 1)) : !(lines))

#define LOOP_spread_masks_1								\
	ASSIGNS(lines, taken, ALL_OF(space->line_masks))				\
	INVARIANT(taken <= HC_LINES && NONE_BELOW(lines, taken))			\
	DECREASES(HC_LINES - taken)

/* How far the extra bits can have come after this many words. */
#define EXTRA_END(words)	(DISTANCES_END + WORD_BITS * (u16)(words))

#define LOOP_place_residuals_1								\
	ASSIGNS(i, pos, ALL_OF(space->word_tokens))					\
	INVARIANT(i <= count && pos <= EXTRA_END(first + i))				\
	DECREASES(count - i)

#define CURSOR_IS_SOUND(at)	((at).taken <= nr_distances && IS_BACK((at).back))
#define SPAN_IS_SOUND(from, end)							\
	((from) <= (end) && (end) <= HC_WORDS && (from) % HC_LINE_WORDS == (end) % HC_LINE_WORDS)

#define LOOP_predict_span_1								\
	ASSIGNS(from, i, k, at)								\
	INVARIANT(SPAN_IS_SOUND(from, end) && i == dec->start / 8 + from)		\
	INVARIANT(CURSOR_IS_SOUND(at))							\
	DECREASES(end - from)

#define LOOP_predict_span_2								\
	ASSIGNS(i, k, at)								\
	INVARIANT(k <= HC_LINE_WORDS && i == (u16)(ON_ENTRY(i) + k) && CURSOR_IS_SOUND(at)) \
	DECREASES(HC_LINE_WORDS - k)

/* predict_word() needs this, and unless it fails leaves the cursor sound. */
#define CAN_PREDICT_WORD(at, token, i)							\
	(CURSOR_IS_SOUND(at) && DISTANCE_IS_SOUND((at).taken) &&			\
	 SPACE->backs[nr_distances] == NOWHERE && (token) < HUFF_SYMBOLS &&		\
	 (i) >= 0 && (i) < (dec->start + dec->size) / 8)

#define LOOP_hc_word_decode_1								\
	ASSIGNS(lines, from, end, at)							\
	INVARIANT(CURSOR_IS_SOUND(at))							\
	DECREASES(lines)

#include "codec/word/decode.c"

static bool distances_end_soundly(const struct hc_decoder *dec)
{
	return SPACE->backs[nr_distances] == NOWHERE && dec->in.pos <= DISTANCES_END;
}

static struct hc_decoder any_words(void)
{
	struct hc_decoder dec = any_decoder();

	ASSUME(streams_are_sound(&dec, HC_MODE_WORD) && dec.size == HC_SEGMENT);
	nr_distances = dec.counts[HC_REACHES];
	return dec;
}

void prove_distances(void)
{
	struct hc_decoder dec = any_words(), old = dec;

	watched = ANY(unsigned long);
	expand_distances_plain(&dec);
	CHECK(DISTANCE_IS_SOUND(watched) && distances_end_soundly(&dec));
	CHECK(same_segment(&dec, &old));
	REACHED("the end");
}

/* Stands in for expand_distances_plain(). */
void any_distances(struct hc_decoder *dec)
{
	CHECK(segment_is_sound(dec) && streams_are_sound(dec, HC_MODE_WORD));
	dec->in.pos = ANY(unsigned long);
	SPACE->backs[nr_distances] = ANY(long);
	ASSUME(distances_end_soundly(dec));
}

static bool can_place(const struct hc_decoder *dec, unsigned long first, const u8 *next,
		      unsigned long count)
{
	return (first == 0 || first == HC_HALF_WORDS) && count <= HC_HALF_WORDS &&
	       SAME_OBJECT(next, SPACE->tokens) && OFFSET(next) <= first &&
	       dec->in.pos <= EXTRA_END(first);
}

void prove_half(void)
{
	struct hc_decoder dec = any_words(), old = dec;
	unsigned long first = ANY(u16), count = ANY(u16);
	const u8 *next = SPACE->tokens + ANY(u16);

	dec.in.pos = ANY(u32);
	ASSUME(can_place(&dec, first, next, count));
	place_residuals_plain(&dec, first, next, count);
	CHECK(dec.in.pos <= EXTRA_END(first + count) && same_segment(&dec, &old));
	REACHED("the end");
}

/* Stands in for place_residuals_plain(). The words' tokens have any values already. */
void any_half(struct hc_decoder *dec, unsigned long first, const u8 *next, unsigned long count)
{
	CHECK(segment_is_sound(dec) && dec->size == HC_SEGMENT);
	CHECK(can_place(dec, first, next, count));
	dec->in.pos = ANY(unsigned long);
	ASSUME(dec->in.pos <= EXTRA_END(first + count));
}

void prove_residuals(void)
{
	struct hc_decoder dec = any_words(), old = dec;

	dec.in.pos = ANY(u32);
	ASSUME(dec.in.pos <= DISTANCES_END);
	decode_residuals(&dec);
	CHECK(same_segment(&dec, &old));
	REACHED("the end");
}

/* Stands in for decode_residuals(). */
void any_residuals(struct hc_decoder *dec)
{
	CHECK(segment_is_sound(dec) && dec->size == HC_SEGMENT && dec->in.pos <= DISTANCES_END);
	dec->in.pos = ANY(unsigned long);
}

static const struct hc_decoder *dec;

void prove_word(void)
{
	const struct hc_decoder whole = any_words();
	struct cursor at = { ANY(u16), ANY(s32) };
	unsigned long token = ANY(u8);
	long i = ANY(u16);

	dec = &whole;
	/* Every token is sound, but only this one may be relied on. */
	ASSUME(CAN_PREDICT_WORD(at, token, i) && WORD_IS_SOUND(dec->tables, token));
	if (predict_word(&dec->tables->word, SPACE->backs, &at, token, output, i)) {
		CHECK(CURSOR_IS_SOUND(at));
		REACHED("the end");
	}
}

/* Stands in for predict_word(). */
bool any_word(const struct hc_word_tokens *tokens, const long *backs, struct cursor *at,
	      unsigned long token, u8 *block, long i)
{
	CHECK(tokens == &dec->tables->word && backs == SPACE->backs && block == output);
	CHECK(CAN_PREDICT_WORD(*at, token, i));
	*at = ANY(struct cursor);
	if (ANY(int))
		return false;
	ASSUME(CURSOR_IS_SOUND(*at));
	return true;
}

static bool can_predict_span(const struct cursor *at, unsigned long from, unsigned long end)
{
	return SPAN_IS_SOUND(from, end) && CURSOR_IS_SOUND(*at) &&
	       SPACE->backs[nr_distances] == NOWHERE;
}

void prove_span(void)
{
	const struct hc_decoder whole = any_words();
	struct cursor at = { ANY(u16), ANY(s32) };
	unsigned long from = ANY(u16), end = ANY(u16);

	dec = &whole;
	ASSUME(can_predict_span(&at, from, end));
	if (predict_span(dec, &at, from, end)) {
		CHECK(CURSOR_IS_SOUND(at));
		if (from < end)
			REACHED("the end");
	}
}

/* Stands in for predict_span(). */
bool any_span(const struct hc_decoder *dec, struct cursor *at, unsigned long from,
	      unsigned long end)
{
	CHECK(segment_is_sound(dec) && dec->size == HC_SEGMENT && can_predict_span(at, from, end));
	*at = ANY(struct cursor);
	if (ANY(int))
		return false;
	ASSUME(CURSOR_IS_SOUND(*at));
	return true;
}

void prove_words(void)
{
	struct hc_decoder dec = any_words(), old = dec;

	if (hc_word_decode(&dec) == HC_OK)
		REACHED("the end");
	CHECK(same_segment(&dec, &old));
}
