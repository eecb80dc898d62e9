// SPDX-License-Identifier: GPL-2.0
/* Turning the parser's matches into tokens, offset symbols, literals and extra bits. */
#include "match.h"

/* Makes one list of the parts' matches, without overlaps. Returns its length. */
static unsigned int join_parts(struct hc_match_choices *choices)
{
	struct hc_match *joined = choices->matches;
	unsigned int count = choices->counts[0], k;

	for (k = 1; k < HC_PARTS; k++) {
		struct hc_match *match = joined + k * HC_PART_MATCHES;
		const struct hc_match *end = match + choices->counts[k];
		unsigned int anchor = 0;

		if (count)
			anchor = joined[count - 1].start + joined[count - 1].length;
		while (match < end && match->start + match->length < anchor + HC_MIN_MATCH)
			match++;
		if (match < end && match->start < anchor) {
			match->length -= anchor - match->start;
			match->start = anchor;
		}
		memmove(joined + count, match, (end - match) * sizeof(*match));
		count += end - match;
	}
	return min(count, HC_MAX_MATCHES);
}

/* Gives the reach for @offset, and moves that to the front of the last two. */
static __always_inline u32 take_offset(unsigned long offset, unsigned long *last,
					    unsigned long *before)
{
	unsigned long reach = hc_select_equal(offset, *before, 0, offset);

	reach = hc_select_equal(offset, *last, HC_LAST_REACH, reach);
	*before = hc_select_equal(offset, *last, *before, *last);
	*last = offset;
	return reach;
}

/* Collects the literals, and each match's run and reach. Returns the number of literals. */
static noinline unsigned int gather(const struct hc_encoder *enc, unsigned long count)
{
	const u8 *segment = enc->block + enc->start;
	struct hc_match_scratch *scratch = &enc->space->match;
	const struct hc_match *match = scratch->choices.matches;
	unsigned long last = HC_FIRST_OFFSET, before = HC_FIRST_OFFSET;
	unsigned long anchor = 0, roomy = enc->size - HC_COPY_SLACK, i;
	u8 *next = scratch->buffers.literals;

	/* Or a fortified memcpy() has the room that is left worked out for every match. */
	OPTIMIZER_HIDE_VAR(next);
	for (i = 0; i < count; i++, match++) {
		unsigned long start = match->start, length = match->length, offset = match->offset;
		unsigned long literals = start - anchor;

		scratch->buffers.runs[i] = length << HC_LENGTH_SHIFT | literals;
		scratch->reaches[i] = take_offset(offset, &last, &before);
		if (likely(start <= roomy))
			hc_copy_wide(next, segment + anchor, literals);
		else
			memcpy(next, segment + anchor, literals);
		next += literals;
		anchor = start + length;
	}
	memcpy(next, segment + anchor, enc->size - anchor);
	return next - scratch->buffers.literals + enc->size - anchor;
}

static __always_inline void classify_match(const struct hc_tables *tables,
					   struct hc_match_scratch *match, unsigned long i,
					   bool far)
{
	struct hc_match_buffers *out = &match->buffers;
	unsigned long literals = (u16)out->runs[i], length = out->runs[i] >> HC_LENGTH_SHIFT;
	unsigned long reach = (u16)match->reaches[i], symbol, bits;
	u32 first, second, both;
	u64 extra;

	if (likely((literals | length) < HC_COMMON_FIELDS)) {
		first = tables->literal_field[literals];
		second = tables->length_field[length];
	} else {
		first = hc_literal_field(literals);
		second = hc_length_field(length);
	}
	both = first + second;
	symbol = hc_select_equal(match->reaches[i], HC_LAST_REACH, HC_SAME_OFFSET,
				 hc_reach_symbol(tables, reach, far));
	bits = tables->reach.bits[symbol];
	extra = first >> HC_FIELD_EXTRA_SHIFT | second >> HC_FIELD_EXTRA_SHIFT << first % 32 |
		huff_low_bits(reach / 8, bits) << both % 64;
	out->tokens[i] = both >> HC_FIELD_TOKEN_SHIFT;
	out->offsets[i] = symbol;
	out->extras[i] = extra;
	match->sizes[i] = (u8)both + bits + (far ? extra >> 32 << 8 : 0);
}

static __always_inline void classify(const struct hc_encoder *enc, unsigned long count,
				     unsigned int cpu)
{
	const struct hc_tables *tables = enc->tables;
	struct hc_match_scratch *match = &enc->space->match;
	unsigned long i;

	if (enc->spans_segments) {
		for (i = 0; i < count; i++)
			classify_match(tables, match, i, true);
	} else {
		for (i = 0; i < count; i++)
			classify_match(tables, match, i, false);
	}
}

static __always_inline void put_one(struct huff_writer *extra, u32 bits, u32 size)
{
	huff_put(extra, bits | (u64)(size >> 8) << 32, (u8)size);
}

/* Two matches' extra bits nearly always go out in one store. Returns the size of them all. */
static __always_inline unsigned int put_extras(struct hc_match_scratch *match, unsigned long count,
					       unsigned int cpu)
{
	const u32 *bits = match->buffers.extras, *sizes = match->sizes;
	struct huff_writer extra = { match->buffers.extra };
	unsigned long i;

	for (i = 0; i + 1 < count; i += 2) {
		u32 size = sizes[i] + sizes[i + 1];

		if (likely(size <= HUFF_WORD_BITS)) {
			huff_put(&extra, bits[i] | (u64)bits[i + 1] << sizes[i] % 64, size);
		} else {
			put_one(&extra, bits[i], sizes[i]);
			put_one(&extra, bits[i + 1], sizes[i + 1]);
		}
	}
	if (count % 2)
		put_one(&extra, bits[count - 1], sizes[count - 1]);
	return huff_end(&extra) - match->buffers.extra;
}

HC_CPU_VARIANTS(void, classify, (const struct hc_encoder *enc, unsigned long count), enc, count)
HC_CPU_VARIANTS(unsigned int, put_extras, (struct hc_match_scratch *match, unsigned long count),
		match, count)

/* Makes all but the deltas. Returns the number of literals. */
static unsigned int make_streams(const struct hc_encoder *enc, unsigned int count,
				 unsigned int *extra_size)
{
	unsigned int literals;

	if (hc_is_wide(enc->cpu)) {
		*extra_size = hc_match_classify_wide(enc, count);
		return hc_gather_literals_wide(enc, count);
	}
	literals = gather(enc, count);
	if (hc_has_vectors(enc->cpu))
		HC_VECTOR_CALL(enc->cpu, hc_match_classify, &enc->space->match, count);
	else
		HC_CPU_CALL(enc->cpu, classify, enc, count);
	*extra_size = HC_CPU_CALL(enc->cpu, put_extras, &enc->space->match, count);
	return literals;
}

/* Deltas are tried on this many literals or more, if one match in this many repeats an offset. */
#define DELTA_LITERALS	32
#define DELTA_REPEATS	3
#define DELTA_SAMPLE	32U

/* Literals are like the bytes an offset back in records, which keep coming back to that offset. */
static bool looks_like_records(const u8 *offsets, unsigned int count)
{
	unsigned int i, step = 1 + count / DELTA_SAMPLE, seen = 0, repeats = 0;

	for (i = 0; i < count; i += step, seen++)
		repeats += offsets[i] == HC_SAME_OFFSET;
	return repeats * DELTA_REPEATS >= seen;
}

static bool wants_deltas(const struct hc_level *level, const u8 *offsets, unsigned int count)
{
	if (level->deltas == HC_DELTAS_IN_RECORDS)
		return looks_like_records(offsets, count);
	return level->deltas == HC_DELTAS_ALWAYS;
}

/**
 * hc_match_pack() - make the match model's streams from the parser's choices
 * @enc: the encoder
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_pack(const struct hc_encoder *enc)
{
	unsigned int count = join_parts(&enc->space->match.choices);
	struct hc_match_buffers *out = &enc->space->match.buffers;
	struct hc_parse *parse = &out->parse;
	unsigned int literals = make_streams(enc, count, &parse->extra_size);

	parse->mode = HC_MODE_MATCH;
	parse->extra = out->extra;
	parse->deltas = NULL;
	if (literals >= DELTA_LITERALS && wants_deltas(enc->level, out->offsets, count)) {
		if (hc_is_wide(enc->cpu))
			hc_gather_deltas_wide(enc, count);
		else
			hc_gather_deltas(enc, count);
		parse->deltas = out->deltas;
	}
	parse->nr_streams = HC_MAX_STREAMS;
	hc_set_stream(&parse->streams[HC_TOKENS], HC_MATCH_TOKENS, out->tokens, count);
	hc_set_stream(&parse->streams[HC_REACHES], HC_MATCH_OFFSETS, out->offsets, count);
	hc_set_stream(&parse->streams[HC_LITERAL_BYTES], HC_LITERALS, out->literals, literals);
	return parse;
}
