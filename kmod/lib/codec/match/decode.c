// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the match model's streams. */
#include "decode.h"

/* Copies a match whose offset is below 8. It may write up to 7 bytes too many. */
static __always_inline void copy_near(u8 *to, unsigned long offset, unsigned long length)
{
	/* The most bytes of a word that hold whole periods. */
	static const u8 steps[8] = { 0, 8, 8, 6, 8, 5, 6, 7 };
	static const u64 spreaders[8] = {
		0, 0x0101010101010101ULL, 0x0001000100010001ULL, 0x0001000001000001ULL,
		0x0000000100000001ULL, 0x0000010000000001ULL, 0x0001000000000001ULL,
		0x0100000000000001ULL,
	};
	u64 word = huff_low_bits(get_unaligned_le64(to - offset), 8 * offset) * spreaders[offset];
	unsigned long done;

	for (done = 0; done < length; done += steps[offset])
		put_unaligned_le64(word, to + done);
}

/* For the end of a segment, where there is no room for wide copies. */
static noinline void copy_exactly(u8 *to, unsigned long offset, unsigned long length, const u8 *end)
{
	const u8 *stop = to + length;

	if (end - to > HC_COPY_SLACK) {
		length = min_t(unsigned long, length, end - to - HC_COPY_SLACK);
		if (offset < 8)
			copy_near(to, offset, length);
		else
			hc_copy_wide(to, to - offset, length);
		to += length;
	}
	for (; to < stop; to++)
		*to = *(to - offset);
}

/**
 * hc_put_literals() - output literals, and not a byte more
 * @dec: the decoder
 * @to: where in the output
 * @literal: the first of them
 * @count: how many
 * @offset: a delta is added to the byte this far back, or to 0 at the start of the block
 */
noinline void hc_put_literals(const struct hc_decoder *dec, u8 *to, const u8 *literal,
			      unsigned long count, unsigned long offset)
{
	if (!dec->deltas) {
		memcpy(to, literal, count);
		return;
	}
	if (count && to == dec->block) {
		*to++ = *literal++;
		count--;
	}
	for (; count >= 8 && offset >= 8; count -= 8, to += 8, literal += 8)
		put_unaligned_le64(hc_add_bytes(get_unaligned_le64(literal),
						get_unaligned_le64(to - offset)), to);
	for (; count; count--, to++)
		*to = *literal++ + *(to - offset);
}

/* The same, but it may write up to HC_COPY_SLACK bytes too many. */
static __always_inline void put_literals(const struct hc_decoder *dec, u8 *to, const u8 *literal,
					 unsigned long count, unsigned long offset, bool deltas)
{
	if (!deltas)
		hc_copy_wide(to, literal, count);
	else if (likely(count <= 8 && count <= offset && to != dec->block))
		put_unaligned_le64(hc_add_bytes(get_unaligned_le64(literal),
						get_unaligned_le64(to - offset)), to);
	else
		hc_put_literals(dec, to, literal, count, offset);
}

static_assert(HC_MAX_MATCHES * (12 + 12 + 11) / 8 + HUFF_SLACK <= HC_INPUT_SIZE - HC_SEGMENT,
	      "even corrupt extra bits end inside the input buffer");

/* Turns the symbols and extra bits into matches. */
static __always_inline void expand(struct hc_decoder *dec, unsigned int cpu)
{
	const struct hc_tables *tables = dec->tables;
	unsigned long i, count = dec->counts[HC_TOKENS], pos = dec->in.pos;
	struct hc_decode_space *space = dec->space;

	for (i = 0; i < count; i++) {
		unsigned long token = space->tokens[i], reach = space->reaches[i];
		u64 bits = huff_peek(space->input, pos);

		space->matches[i] = hc_match_scatter(bits, tables, token, reach, cpu);
		pos += tables->match.bits[token] + tables->reach.bits[reach];
	}
	dec->in.pos = pos;
}

HC_PDEP_VARIANTS(void, expand, (struct hc_decoder *dec), dec)

/*
 * Carries out matches, with wide copies, until one ends too near @end for those.
 * Returns false if one reaches back before the block.
 */
static __always_inline bool execute_wide(const struct hc_decoder *dec,
					 struct hc_match_cursor *cursor,
					 const u64 *last, const u8 *end, bool deltas)
{
	const u8 *block = dec->block;
	struct hc_match_cursor at = *cursor;

	for (; at.match < last; at.match++) {
		unsigned long literals = (u16)*at.match, length = (u32)*at.match >> HC_LENGTH_SHIFT;
		long reach = (s64)*at.match >> HC_REACH_SHIFT;
		u8 *middle;

		if (unlikely(literals + length + HC_COPY_SLACK > end - at.to))
			break;
		middle = at.to + literals;
		put_literals(dec, at.to, at.literal, literals, at.offset, deltas);
		hc_move_to_front(reach, &at.offset, &at.before);
		if (unlikely(at.offset > middle - block))
			return false;
		if (unlikely(at.offset < 8))
			copy_near(middle, at.offset, length);
		else
			hc_copy_wide(middle, middle - at.offset, length);
		at.to = middle + length;
		at.literal += literals;
	}
	*cursor = at;
	return true;
}

static noinline bool execute_with_literals(const struct hc_decoder *dec, struct hc_match_cursor *at,
					   const u64 *last, const u8 *end)
{
	return execute_wide(dec, at, last, end, false);
}

static noinline bool execute_with_deltas(const struct hc_decoder *dec, struct hc_match_cursor *at,
					 const u64 *last, const u8 *end)
{
	return execute_wide(dec, at, last, end, true);
}

/* Carries out the rest. Returns false if a match reaches outside the output. */
static bool execute_exactly(const struct hc_decoder *dec, struct hc_match_cursor *at,
			    const u64 *last, const u8 *end)
{
	for (; at->match < last; at->match++) {
		unsigned long length = (u32)*at->match >> HC_LENGTH_SHIFT;
		unsigned long literals = (u16)*at->match;

		if (literals + length > end - at->to)
			return false;
		hc_put_literals(dec, at->to, at->literal, literals, at->offset);
		at->to += literals;
		at->literal += literals;
		hc_move_to_front((s64)*at->match >> HC_REACH_SHIFT, &at->offset, &at->before);
		if (at->offset > at->to - dec->block)
			return false;
		copy_exactly(at->to, at->offset, length, end);
		at->to += length;
	}
	return true;
}

/**
 * hc_match_finish() - carry out the matches that are left, and output the last literals
 * @dec: the decoder, with its matches expanded
 * @at: how far it has come, within the segment
 *
 * Return: HC_OK, or HC_ERR_TOKEN if a match reaches outside the output or the literals do
 * not add up.
 */
enum hc_status hc_match_finish(const struct hc_decoder *dec, struct hc_match_cursor *at)
{
	const u8 *end = dec->block + dec->start + dec->size;

	if (!execute_exactly(dec, at, dec->space->matches + dec->counts[HC_TOKENS], end) ||
	    at->literal - dec->space->literals + (end - at->to) != dec->counts[HC_LITERAL_BYTES])
		return HC_ERR_TOKEN;
	hc_put_literals(dec, at->to, at->literal, end - at->to, at->offset);
	return HC_OK;
}

/**
 * hc_match_decode() - rebuild a segment from tokens, offsets, literals and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_match_decode(struct hc_decoder *dec)
{
	const u64 *last = dec->space->matches + dec->counts[HC_TOKENS];
	struct hc_match_cursor at = hc_match_start(dec);
	const u8 *end = at.to + dec->size;

	HC_PDEP_CALL(dec->cpu, expand, dec);
	if (!(dec->deltas ? execute_with_deltas(dec, &at, last, end) :
			    execute_with_literals(dec, &at, last, end)))
		return HC_ERR_TOKEN;
	return hc_match_finish(dec, &at);
}
