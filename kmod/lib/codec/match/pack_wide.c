// SPDX-License-Identifier: GPL-2.0
/* The work of pack.c and deltas.c on a list of matches, in vectors. */
#include "match.h"

#if HC_WIDE_CODE
#include "../common/reach_wide.h"

/* Puts @count literals from @from on at @to, and up to HC_PIECE bytes more. */
static __wide_inline void gather_run(u8 *to, const u8 *from, long count, unsigned long offset,
				     const u8 *end, bool deltas)
{
	while (likely(end - from >= HC_PIECE)) {
		half_u8 piece = half_at(from);

		if (deltas)
			piece -= half_at(from - offset);
		half_at(to) = piece;
		if (likely(count <= HC_PIECE))
			return;
		to += HC_PIECE;
		from += HC_PIECE;
		count -= HC_PIECE;
	}
	for (; count; count--, from++)
		*to++ = deltas ? *from - *(from - offset) : *from;
}

static __wide_inline unsigned int gather(const struct hc_encoder *enc, unsigned int count,
					 u8 *buffer, bool deltas)
{
	const struct hc_match *match = enc->space->match.choices.matches, *last = match + count;
	const u8 *segment = enc->block + enc->start, *end = segment + HC_SEGMENT;
	unsigned long anchor = 0, offset = HC_FIRST_OFFSET;
	u8 *next = buffer;

	/* Nothing lies before the block's first byte, which is always a literal. */
	if (deltas && !enc->start)
		*next++ = segment[anchor++];
	for (; match < last; match++) {
		long literals = match->start - anchor;

		gather_run(next, segment + anchor, literals, offset, end, deltas);
		next += literals;
		anchor = match->start + match->length;
		offset = match->offset;
	}
	gather_run(next, segment + anchor, HC_SEGMENT - anchor, offset, end, deltas);
	return next - buffer + HC_SEGMENT - anchor;
}

/**
 * hc_gather_literals_wide() - fill the buffer of literals
 * @enc: the encoder
 * @count: the number of matches, which are in one list by now
 *
 * Return: the number of literals.
 */
__wide unsigned int hc_gather_literals_wide(const struct hc_encoder *enc, unsigned int count)
{
	return gather(enc, count, enc->space->match.buffers.literals, false);
}

/**
 * hc_gather_deltas_wide() - hc_gather_deltas() in vectors
 * @enc: the encoder
 * @count: the number of matches
 */
__wide void hc_gather_deltas_wide(const struct hc_encoder *enc, unsigned int count)
{
	gather(enc, count, enc->space->match.buffers.deltas, true);
}

/* One member of each of 16 matches. */
static __wide_inline wide_u32 members(const struct hc_match *matches, unsigned int offset)
{
	const u32 size = sizeof(*matches) / sizeof(u16);
	wide_u32 places = WIDE_INDEX32 * size + offset / (u32)sizeof(u16);
	const u8 *bytes = (const u8 *)matches;

	return (wide_u32)wide_pick2_16((wide_u16)places, wide_at16(bytes),
				       (wide_u16)wide_from_half(half_at(bytes + WIDE_BYTES))) &
	       U16_MAX;
}

struct classed {
	wide_u32 classes;
	wide_u32 extras;
	wide_u32 bits;
};

/* A binary search of a table of @size classes, which is in one vector or both. */
static __wide_inline struct classed find_classes(wide_u32 values, wide_u32 first, wide_u32 second,
						 unsigned int size)
{
	wide_u32 keys = values << HC_CLASS_BASE_SHIFT | U8_MAX, classes = {}, entries;
	unsigned int step;

#pragma GCC unroll 5
	for (step = size / 2; step; step /= 2) {
		entries = wide_pick2_32(classes + step, first, second);
		classes = wide_add_if32(wide_at_least32(keys, entries), classes, wide_all32(step));
	}
	entries = wide_pick2_32(classes, first, second);
	return (struct classed){
		classes, values - (entries >> HC_CLASS_BASE_SHIFT), entries & U8_MAX
	};
}

static __wide_inline struct classed class_runs(const struct hc_match_tokens *table,
					       wide_u32 literals, wide_u32 lengths)
{
	struct classed first = find_classes(literals, wide_at32(table->literal_classes),
					    wide_at32(table->literal_classes),
					    ARRAY_SIZE(table->literal_classes));
	struct classed second = find_classes(lengths, wide_at32(table->length_classes),
					     wide_at32(table->length_classes + HUFF_FIELDS),
					     ARRAY_SIZE(table->length_classes));

	return (struct classed){
		first.classes + second.classes * HC_RUN_CLASSES,
		first.extras | wide_shift_up32(second.extras, first.bits), first.bits + second.bits
	};
}

/* Of the matches before: where each ends, its offset, and the other that can be repeated. */
struct history {
	wide_u32 ends;
	wide_u32 offsets;
	wide_u32 others;
};

static __wide_inline wide_u32 offset_symbols(struct history *history, wide_u32 offsets)
{
	const wide_u32 zeros = {};
	wide_u32 last = wide_slide32(history->offsets, offsets, 1), before;
	u64 changes = wide_differ32(offsets, last);
	/* A new offset makes the last one the other, which it stays until the next change. */
	wide_u32 others = wide_keep32(changes, last);

	others = wide_or_else32(others, wide_slide32(zeros, others, 1));
	others = wide_or_else32(others, wide_slide32(zeros, others, 2));
	others = wide_or_else32(others, wide_slide32(zeros, others, 4));
	others = wide_or_else32(others, wide_slide32(zeros, others, 8));
	others = wide_or_else32(others, wide_last32(history->others));
	before = wide_slide32(history->others, others, 1);
	history->offsets = offsets;
	history->others = others;
	offsets = wide_keep32(wide_differ32(offsets, before), offsets);
	return wide_replace32(changes, wide_all32(HC_SAME_OFFSET), hc_reach_symbols(offsets));
}

/* A match's extra bits fit one field, unless it is long, far and after many literals. */
static __wide_inline void put_extras(struct huff_field_writer *out, wide_u32 runs,
				     wide_u32 run_bits, wide_u32 reaches, wide_u32 reach_bits)
{
	unsigned int half;

	if (likely(!wide_below32(wide_all32(32), run_bits + reach_bits))) {
		huff_put_fields(out, runs | wide_shift_up32(reaches, run_bits),
				run_bits + reach_bits);
		return;
	}
	for (half = 0; half < 2; half++)
		huff_put_fields(out, wide_by_turns32(runs, reaches, half),
				wide_by_turns32(run_bits, reach_bits, half));
}

/**
 * hc_match_classify_wide() - make the tokens, the offsets' symbols and the extra bits
 * @enc: the encoder
 * @count: the number of matches, which are in one list by now
 *
 * Return: the size of the extra bits, in bytes.
 */
__wide unsigned int hc_match_classify_wide(const struct hc_encoder *enc, unsigned long count)
{
	struct history history = { {}, wide_all32(HC_FIRST_OFFSET), wide_all32(HC_FIRST_OFFSET) };
	const struct hc_match *matches = enc->space->match.choices.matches;
	struct hc_match_buffers *out = &enc->space->match.buffers;
	struct huff_field_writer extra = { .next = out->extra };
	/* Pointers, since UBSAN's checks of arrays would spill the vectors. */
	u8 *tokens = out->tokens, *reaches = out->offsets;
	unsigned long i;

	for (i = 0; i < count; i += HUFF_FIELDS) {
		wide_u32 starts = members(matches + i, offsetof(struct hc_match, start));
		wide_u32 lengths = members(matches + i, offsetof(struct hc_match, length));
		wide_u32 offsets = members(matches + i, offsetof(struct hc_match, offset));
		wide_u32 ends = starts + lengths, symbols = offset_symbols(&history, offsets);
		wide_u32 literals = starts - wide_slide32(history.ends, ends, 1);
		struct classed run = class_runs(&enc->tables->match, literals, lengths);
		u64 in_list = wide_first(count - i);

		history.ends = ends;
		quarter_at(tokens + i) = wide_32_to_8(run.classes);
		quarter_at(reaches + i) = wide_32_to_8(symbols);
		put_extras(&extra, run.extras, wide_keep32(in_list, run.bits), offsets >> 3,
			   wide_keep32(in_list, hc_reach_bits(symbols)));
	}
	return huff_finish_fields(&extra, out->extra);
}
#endif
