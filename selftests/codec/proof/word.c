// SPDX-License-Identifier: GPL-2.0
/* The word model, on any tokens, distances and extra bits. */
#define LOOP_hc_clear_1									\
	ASSIGNS(i)									\
	INVARIANT(i <= size && i % 8 == 0)						\
	DECREASES(size - i)

#include "state.h"

#define DISTANCES_END	(8 * HC_SEGMENT + REACH_BITS * HC_WORDS)
#define IS_BACK(back)	((back) <= 0 && (back) >= -(long)HC_MAX_REACH)

/* Any one of the distances, so what is proved of it holds for all. */
static unsigned long watched, nr_distances;

#define DISTANCE_IS_SOUND(i)	IMPLIES((i) < nr_distances, IS_BACK(SPACE->backs[i]))

/* Every symbol and distance is sound, which CBMC is told of those that come next. */
#define STEP_expand_distances_1								\
	(NARROW(i, 10), NARROW(pos, 16),						\
	 ASSUME(i >= count || REACH_IS_SOUND(dec->tables, space->reaches[i])))
#define STEP_decode_span_2								\
	(NARROW(i, 15), NARROW(k, 4), NARROW(at.pos, 17), NARROW(at.taken, 10),		\
	 ASSUME(DISTANCE_IS_SOUND(at.taken)))

#define LOOP_expand_distances_1								\
	ASSIGNS(i, pos, latest, previous, ALL_OF(space->backs))				\
	INVARIANT(i <= count && pos <= 8 * HC_SEGMENT + REACH_BITS * (u16)i)		\
	INVARIANT(latest <= HC_MAX_REACH && previous <= HC_MAX_REACH)			\
	INVARIANT(IMPLIES(watched < i, IS_BACK(space->backs[watched])))			\
	DECREASES(count - i)

/* Once @words words of the segment are done, and the tokens of @passed of them are passed. */
#define CURSOR_IS_SOUND(at, words, passed)						\
	(SAME_OBJECT((at).token, SPACE->tokens) && OFFSET((at).token) <= (u16)(passed) && \
	 (at).pos <= DISTANCES_END + WORD_BITS * (u16)(words) &&			\
	 (at).taken <= nr_distances && IS_BACK((at).back))
#define WORDS(i)	((u16)((u16)(i) - dec->start / 8))
#define SPAN_IS_SOUND(i, end)								\
	((i) >= dec->start / 8 && (i) <= (end) && (end) <= dec->start / 8 + HC_WORDS &&	\
	 (i) % HC_LINE_WORDS == (end) % HC_LINE_WORDS)

#define STEP_decode_span_1	REBASE(at.token, SPACE->tokens, 10)
#define LOOP_decode_span_1								\
	ASSIGNS(i, k, at)								\
	INVARIANT(SPAN_IS_SOUND(i, end) && CURSOR_IS_SOUND(at, WORDS(i), WORDS(i)))	\
	DECREASES(end - i)

#define LOOP_decode_span_2								\
	ASSIGNS(i, k, at.pos, at.taken, at.back)					\
	INVARIANT(k <= HC_LINE_WORDS && i == (u16)(ON_ENTRY(i) + k))			\
	INVARIANT(CURSOR_IS_SOUND(at, WORDS(i), HC_WORDS))				\
	DECREASES(HC_LINE_WORDS - k)

/* decode_word() needs the first of these, and promises the second unless it fails. */
#define CAN_DECODE_WORD(at, token, i)							\
	((at).pos <= DISTANCES_END + WORD_BITS * (HC_WORDS - 1) && (at).taken <= nr_distances && \
	 IS_BACK((at).back) && DISTANCE_IS_SOUND((at).taken) &&				\
	 SPACE->backs[nr_distances] == NOWHERE && (token) < HUFF_SYMBOLS &&		\
	 (i) >= 0 && (i) < (dec->start + dec->size) / 8)
#define WORD_WAS_DECODED(at, old)							\
	((at).token == (old).token && (at).pos <= (u32)(old).pos + WORD_BITS &&		\
	 (at).taken <= nr_distances && IS_BACK((at).back))

#define LOOP_clear_lines_1								\
	ASSIGNS(i)									\
	INVARIANT(i <= HC_WORDS && i % HC_LINE_WORDS == 0)				\
	DECREASES(HC_WORDS - i)

#define LOOP_hc_word_decode_1								\
	ASSIGNS(lines, done, from, end, at)						\
	INVARIANT(done <= HC_WORDS && done % HC_LINE_WORDS == 0)			\
	INVARIANT(done < HC_WORDS ? !(lines & (BIT_ULL(done / HC_LINE_WORDS) - 1)) : !lines) \
	INVARIANT(CURSOR_IS_SOUND(at, done, done))					\
	DECREASES(HC_WORDS - done)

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

static const struct hc_decoder *dec;

void prove_word(void)
{
	const struct hc_decoder whole = any_words();
	struct cursor at = { NULL, ANY(u16), ANY(u32), ANY(s32) }, old = at;
	unsigned long token = ANY(u8);
	long i = ANY(u16);

	dec = &whole;
	/* Every token is sound, but only this one may be relied on. */
	ASSUME(CAN_DECODE_WORD(at, token, i) && WORD_IS_SOUND(dec->tables, token));
	if (decode_word(&dec->tables->word, SPACE, &at, token, output, i, 0)) {
		CHECK(WORD_WAS_DECODED(at, old));
		REACHED("the end");
	}
}

/* Stands in for decode_word(). */
bool any_word(const struct hc_word_tokens *tokens, const struct hc_decode_space *space,
	      struct cursor *at, unsigned long token, u8 *block, long i, unsigned int cpu)
{
	struct cursor old = *at;

	CHECK(tokens == &dec->tables->word && space == SPACE && block == output);
	CHECK(CAN_DECODE_WORD(old, token, i));
	at->pos = ANY(unsigned long);
	at->taken = ANY(unsigned long);
	at->back = ANY(long);
	if (ANY(int))
		return false;
	ASSUME(WORD_WAS_DECODED(*at, old));
	return true;
}

static bool can_decode_span(const struct hc_decoder *dec, const struct cursor *at,
			    unsigned long i, unsigned long end)
{
	return SPAN_IS_SOUND(i, end) && CURSOR_IS_SOUND(*at, WORDS(i), WORDS(i)) &&
	       SPACE->backs[nr_distances] == NOWHERE;
}

void prove_span(void)
{
	const struct hc_decoder whole = any_words();
	struct cursor at = { SPACE->tokens + ANY(u16), ANY(u16), ANY(u32), ANY(s32) };
	unsigned long i = ANY(u16), end = ANY(u16);

	dec = &whole;
	ASSUME(can_decode_span(dec, &at, i, end));
	if (decode_span_plain(dec, &at, i, end)) {
		CHECK(CURSOR_IS_SOUND(at, WORDS(end), WORDS(end)));
		if (i < end)
			REACHED("the end");
	}
}

/* Stands in for decode_span_plain(). */
bool any_span(const struct hc_decoder *dec, struct cursor *at, unsigned long i, unsigned long end)
{
	CHECK(segment_is_sound(dec) && can_decode_span(dec, at, i, end));
	*at = ANY(struct cursor);
	if (ANY(int))
		return false;
	ASSUME(CURSOR_IS_SOUND(*at, WORDS(end), WORDS(end)));
	return true;
}

void prove_words(void)
{
	struct hc_decoder dec = any_words(), old = dec;

	if (hc_word_decode(&dec) == HC_OK)
		REACHED("the end");
	CHECK(same_segment(&dec, &old));
}
