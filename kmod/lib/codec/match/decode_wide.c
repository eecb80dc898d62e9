// SPDX-License-Identifier: GPL-2.0
/* decode.c in vectors: matches are expanded 16 at a time, and copied in pieces of 32 bytes. */
#include "decode.h"

#if HC_WIDE_CODE
#include "../common/reach_wide.h"

static_assert(sizeof(half_u8) == HC_PIECE, "a piece is half a vector");
static_assert(HC_MAX_MATCHES * (12 + 12 + 11) / 8 + HUFF_WIDE_SLACK <= HC_INPUT_SIZE - HC_SEGMENT,
	      "even corrupt extra bits end inside the input buffer");

/* The class of each count of literals and of each length, as the tables describe them. */
struct classes {
	wide_u32 literals;
	wide_u32 length;
};

static __wide_inline struct classes classes_of(const struct hc_match_tokens *table, wide_u32 tokens)
{
	/* Up to 255 this divides by HC_RUN_CLASSES, and the products fit 16 bits. */
	wide_u16 second = (wide_u16)tokens * 171 >> 11;
	wide_u16 first = (wide_u16)tokens - second * HC_RUN_CLASSES;

	static_assert(HC_RUN_CLASSES == 12);
	return (struct classes){
		wide_pick32((wide_u32)first, wide_at32(table->literal_classes)),
		wide_pick2_32((wide_u32)second, wide_at32(table->length_classes),
			      wide_at32(table->length_classes + 16)),
	};
}

/*
 * Turns symbols and extra bits into the matches from @i on. Returns where their bits end.
 *
 * Extra bits come only with long runs. So if 16 matches have too many for huff_peek_fields(),
 * they overrun the segment whatever it gives.
 */
static __wide_inline unsigned long expand_some(const struct hc_decoder *dec, unsigned long i,
					       unsigned long pos)
{
	struct hc_decode_space *space = dec->space;
	wide_u32 symbols = wide_32_from_8(quarter_at(space->reaches + i));
	struct classes class = classes_of(&dec->tables->match,
					  wide_32_from_8(quarter_at(space->tokens + i)));
	wide_u32 literal_bits = class.literals & U8_MAX, length_bits = class.length & U8_MAX;
	wide_u32 reach_bits = hc_reach_bits(symbols), run_bits = literal_bits + length_bits;
	wide_u32 ends = wide_running_sum32(run_bits + reach_bits);
	wide_u32 extras = huff_peek_fields(space->input, pos, ends - reach_bits - run_bits);
	wide_u32 literals = (class.literals >> HC_CLASS_BASE_SHIFT) +
			    wide_low_bits32(extras, literal_bits);
	wide_u32 lengths = (class.length >> HC_CLASS_BASE_SHIFT) +
			   wide_low_bits32(wide_shift_down32(extras, literal_bits), length_bits);
	wide_u32 runs = lengths << HC_LENGTH_SHIFT | literals, reaches;

	extras = huff_peek_fields(space->input, pos, ends - reach_bits);
	reaches = wide_replace32(wide_equal32(symbols, wide_all32(HC_SAME_OFFSET)),
				 hc_reach_values(symbols, reach_bits, extras),
				 wide_all32(HC_SAME_OFFSET_BASE >> HC_REACH_SHIFT));
	wide_at32(space->matches + i) = wide_by_turns32(runs, reaches, 0);
	wide_at32(space->matches + i + 8) = wide_by_turns32(runs, reaches, 1);
	return pos + ends[HUFF_FIELDS - 1];
}

/* After a stream its batch holds zeros, which as symbols have no extra bits. */
static noinline __wide void expand(struct hc_decoder *dec)
{
	unsigned long i, count = dec->counts[HC_TOKENS], pos = dec->in.pos;

	for (i = 0; i < count; i += HUFF_FIELDS)
		pos = expand_some(dec, i, pos);
	dec->in.pos = pos;
}

/* These two may write up to HC_PIECE bytes too many. */
static __wide_inline void put_literals(const struct hc_decoder *dec,
				       const struct hc_match_cursor *at, unsigned long count,
				       bool deltas)
{
	unsigned long done;

	if (!deltas) {
		half_at(at->to) = half_at(at->literal);
		for (done = HC_PIECE; unlikely(done < count); done += HC_PIECE)
			half_at(at->to + done) = half_at(at->literal + done);
	} else if (likely(count <= HC_PIECE && count <= at->offset && at->to != dec->block)) {
		half_at(at->to) = half_at(at->literal) + half_at(at->to - at->offset);
	} else {
		hc_put_literals(dec, at->to, at->literal, count, at->offset);
	}
}

/* A permutation spreads a match that overlaps itself, so a short one takes no branch. */
static __wide_inline void copy_match(const u8 (*periods)[HC_PIECE], u8 *to, unsigned long offset,
				     unsigned long length)
{
	const u8 *period = periods[min_t(unsigned long, offset, HC_PIECE)];
	half_u8 piece = half_pick(half_at(period), half_at(to - offset));
	unsigned long done, step;

	half_at(to) = piece;
	if (likely(length <= HC_PIECE))
		return;
	if (offset >= HC_PIECE) {
		for (done = HC_PIECE; done < length; done += HC_PIECE)
			half_at(to + done) = half_at(to + done - offset);
		return;
	}
	/* Up to the start of the period that the piece ends in. */
	step = HC_PIECE - 1 - period[HC_PIECE - 1];
	for (done = step; done < length; done += step)
		half_at(to + done) = piece;
}

/*
 * Carries out matches until one ends too near the segment's end for whole pieces.
 * Returns false if one reaches back before the block.
 */
static __wide_inline bool execute(const struct hc_decoder *dec, struct hc_match_cursor *cursor,
				  bool deltas)
{
	const u64 *last = dec->space->matches + dec->counts[HC_TOKENS];
	const u8 *block = dec->block, *end = block + dec->start + dec->size;
	const u8 (*periods)[HC_PIECE] = dec->tables->planes.periods;
	struct hc_match_cursor at = *cursor;

	for (; at.match < last; at.match++) {
		unsigned long literals = (u16)*at.match, length = (u32)*at.match >> HC_LENGTH_SHIFT;
		long reach = (s64)*at.match >> HC_REACH_SHIFT;

		if (unlikely(literals + length + HC_PIECE > end - at.to))
			break;
		put_literals(dec, &at, literals, deltas);
		at.to += literals;
		at.literal += literals;
		hc_move_to_front(reach, &at.offset, &at.before);
		if (unlikely(at.offset > at.to - block))
			return false;
		copy_match(periods, at.to, at.offset, length);
		at.to += length;
	}
	*cursor = at;
	return true;
}

/**
 * hc_match_decode_wide() - hc_match_decode() in vectors
 * @dec: the decoder, after hc_read_planes()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
__wide enum hc_status hc_match_decode_wide(struct hc_decoder *dec)
{
	struct hc_match_cursor at = hc_match_start(dec);

	hc_prefetch(dec->tables->planes.periods, sizeof(dec->tables->planes.periods));
	expand(dec);
	if (!(dec->deltas ? execute(dec, &at, true) : execute(dec, &at, false)))
		return HC_ERR_TOKEN;
	return hc_match_finish(dec, &at);
}
#endif
