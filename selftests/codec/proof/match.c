// SPDX-License-Identifier: GPL-2.0
/* The match model, on any tokens, offsets, literals and extra bits. */
#define LOOP_hc_copy_wide_1								\
	ASSIGNS(done)									\
	INVARIANT(done % 16 == 0 && done <= size + 16)					\
	DECREASES(size + 16 - done)

#include "state.h"

/* For a @count of 16 bits. Narrow sums are quicker to prove. */
#define FITS(pointer, count, buffer)							\
	(SAME_OBJECT(pointer, buffer) && OFFSET(pointer) < 2 * HC_MAX_INPUT &&		\
	 (u32)OFFSET(pointer) + (u16)(count) <= __CPROVER_OBJECT_SIZE(buffer))

/* Every token and symbol is sound, which CBMC is told of those that come next. */
#define STEP_expand_1									\
	(NARROW(i, 11), NARROW(pos, 17),						\
	 ASSUME(i >= count || (MATCH_IS_SOUND(tables, space->tokens[i]) &&		\
			       REACH_IS_SOUND(tables, space->reaches[i]))))
#define LOOP_expand_1									\
	ASSIGNS(i, pos, ALL_OF(space->matches))						\
	INVARIANT(i <= count && pos <= 8 * HC_SEGMENT + (MATCH_BITS + REACH_BITS) * (u16)i) \
	DECREASES(count - i)

#define LOOP_copy_near_1								\
	ASSIGNS(done)									\
	INVARIANT(done < length + 8)							\
	DECREASES(length + 8 - done)

#define STEP_copy_exactly_1	REBASE(to, output, 18)
#define LOOP_copy_exactly_1								\
	ASSIGNS(to, ALL_OF(output))							\
	INVARIANT(SAME_OBJECT(to, output) && OFFSET(to) >= offset && OFFSET(to) <= OFFSET(stop)) \
	DECREASES(OFFSET(stop) - OFFSET(to))

/* Only the first offset can reach before the block, and then by one byte. */
#define OFFSET_IS_SOUND(offset, to)	((offset) == 1 || ((offset) && (offset) <= OFFSET(to)))

#define EACH_DELTA									\
	ASSIGNS(count, to, literal, ALL_OF(output))					\
	INVARIANT(count <= HC_SEGMENT && OFFSET_IS_SOUND(offset, to) &&			\
		  IMPLIES(count, OFFSET(to)) && FITS(to, count, output) &&		\
		  FITS(literal, count, SPACE->literals))				\
	DECREASES(count)

#define STEP_hc_put_literals_1	(REBASE(to, output, 18), REBASE(literal, SPACE->literals, 13))
#define LOOP_hc_put_literals_1	EACH_DELTA
#define STEP_hc_put_literals_2	STEP_hc_put_literals_1
#define LOOP_hc_put_literals_2	EACH_DELTA

#define CURSOR_IS_SOUND(at)								\
	(SAME_OBJECT((at).match, last) && OFFSET((at).match) <= OFFSET(last) &&		\
	 OFFSET((at).match) % sizeof(u64) == 0 &&					\
	 SAME_OBJECT((at).to, output) && OFFSET((at).to) <= OFFSET(end) &&		\
	 SAME_OBJECT((at).literal, SPACE->literals) && \
	 OFFSET((at).literal) <= HC_SEGMENT &&						\
	 (u16)OFFSET((at).literal) + dec->start <= OFFSET((at).to) &&			\
	 OFFSET_IS_SOUND((at).offset, (at).to) && (at).before)

#define REBASE_CURSOR(at)								\
	(REBASE((at).match, SPACE->matches, 14), REBASE((at).to, output, 18),		\
	 REBASE((at).literal, SPACE->literals, 13))
#define EACH_MATCH(at)									\
	ASSIGNS(at)									\
	INVARIANT(CURSOR_IS_SOUND(at))							\
	DECREASES(OFFSET(last) - OFFSET((at).match))

#define STEP_execute_wide_1	REBASE_CURSOR(at)
#define LOOP_execute_wide_1	EACH_MATCH(at)
#define STEP_execute_exactly_1	REBASE_CURSOR(*at)
#define LOOP_execute_exactly_1	EACH_MATCH(*at)

#include "codec/match/decode.c"

/* Each can_*() is what a function needs, and each any_*() stands in for that function. */
static bool can_copy_near(const u8 *to, unsigned long offset, unsigned long length)
{
	return offset && offset < 8 && offset <= OFFSET(to) && length <= HC_SEGMENT &&
	       FITS(to, length + 8, output);
}

void any_near_copy(u8 *to, unsigned long offset, unsigned long length)
{
	CHECK(can_copy_near(to, offset, length));
}

static bool can_copy_wide(const u8 *to, const u8 *from, unsigned long size)
{
	return size <= HC_SEGMENT && FITS(to, size + HC_COPY_SLACK, output) &&
	       (FITS(from, size + HC_COPY_SLACK, SPACE->literals) ||
		(SAME_OBJECT(from, to) && OFFSET(from) <= OFFSET(to)));
}

void any_wide_copy(u8 *to, const u8 *from, unsigned long size)
{
	CHECK(can_copy_wide(to, from, size));
}

void prove_wide_copies(void)
{
	struct hc_decoder dec = any_decoder();
	u8 *to = output + ANY(u32), *from = (ANY(int) ? output : SPACE->literals) + ANY(u32);
	unsigned long length = ANY(u16), offset = ANY(u8);

	if (can_copy_near(to, offset, length))
		copy_near(to, offset, length);
	if (can_copy_wide(to, from, length))
		hc_copy_wide(to, from, length);
	REACHED("the end");
}

static bool can_copy_exactly(u8 *to, unsigned long offset, unsigned long length, const u8 *end)
{
	return offset && offset <= OFFSET(to) && length <= HC_SEGMENT &&
	       FITS(to, length, output) && end == output + __CPROVER_OBJECT_SIZE(output);
}

void any_exact_copy(u8 *to, unsigned long offset, unsigned long length, const u8 *end)
{
	CHECK(can_copy_exactly(to, offset, length, end));
}

void prove_exact_copy(void)
{
	struct hc_decoder dec = any_decoder();
	u8 *to = output + ANY(u32), *end = output + (dec.start + dec.size);
	unsigned long length = ANY(u16), offset = ANY(u32);

	ASSUME(can_copy_exactly(to, offset, length, end));
	copy_exactly(to, offset, length, end);
	REACHED("the end");
}

static bool can_put_literals(const u8 *to, const u8 *literal, unsigned long count,
			     unsigned long offset)
{
	return count <= HC_SEGMENT && OFFSET_IS_SOUND(offset, to) &&
	       FITS(to, count, output) && FITS(literal, count, SPACE->literals);
}

void any_literals(const struct hc_decoder *dec, u8 *to, const u8 *literal, unsigned long count,
		  unsigned long offset)
{
	CHECK(dec->block == output && can_put_literals(to, literal, count, offset));
}

void prove_literals(void)
{
	struct hc_decoder dec = any_decoder();
	unsigned long count = ANY(u16), offset = ANY(u32);
	const u8 *literal = SPACE->literals + ANY(u16);
	u8 *to = output + ANY(u32);

	ASSUME(can_put_literals(to, literal, count, offset));
	hc_put_literals(&dec, to, literal, count, offset);
	REACHED("the end");
}

static bool can_execute(const struct hc_decoder *dec, const struct hc_match_cursor *at,
			const u64 *last, const u8 *end)
{
	return segment_is_sound(dec) && end == output + (dec->start + dec->size) &&
	       SAME_OBJECT(last, SPACE->matches) && OFFSET(last) % sizeof(u64) == 0 &&
	       OFFSET(last) <= MEMBER_COUNT(matches) * sizeof(u64) && CURSOR_IS_SOUND(*at);
}

bool any_wide_matches(const struct hc_decoder *dec, struct hc_match_cursor *at, const u64 *last,
		      const u8 *end, bool deltas)
{
	CHECK(can_execute(dec, at, last, end));
	*at = ANY(struct hc_match_cursor);
	if (ANY(int))
		return false;
	ASSUME(CURSOR_IS_SOUND(*at));
	return true;
}

void prove_wide_matches(void)
{
	const struct hc_decoder whole = any_decoder(), *dec = &whole;
	const u64 *last = SPACE->matches + ANY(u16);
	const u8 *end = output + (dec->start + dec->size);
	struct hc_match_cursor at = {
		SPACE->matches + ANY(u16), SPACE->literals + ANY(u16), output + ANY(u32),
		ANY(u32), ANY(unsigned long)
	};

	ASSUME(can_execute(dec, &at, last, end));
	if (execute_wide(dec, &at, last, end, ANY(int))) {
		CHECK(CURSOR_IS_SOUND(at));
		REACHED("the end");
	}
}

void prove_expand(void)
{
	struct hc_decoder dec = any_decoder(), old = dec;

	ASSUME(streams_are_sound(&dec, HC_MODE_MATCH));
	expand_plain(&dec);
	CHECK(same_segment(&dec, &old) && dec.counts[HC_TOKENS] == old.counts[HC_TOKENS]);
	REACHED("the end");
}

/* The matches have any values already. */
void any_expansion(struct hc_decoder *dec)
{
	CHECK(segment_is_sound(dec) && streams_are_sound(dec, HC_MODE_MATCH));
	dec->in.pos = ANY(unsigned long);
}

void prove_matches(void)
{
	struct hc_decoder dec = any_decoder(), old = dec;

	ASSUME(streams_are_sound(&dec, HC_MODE_MATCH));
	if (hc_match_decode(&dec) == HC_OK)
		REACHED("the end");
	CHECK(same_segment(&dec, &old));
}
