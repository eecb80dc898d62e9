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

/* Makes the tokens. Leaves each match's extra bits in @extras, above their number. */
static __always_inline void pack_lengths(const struct hc_encoder *enc, unsigned long count)
{
	const struct hc_match *match = enc->space->match.choices.matches;
	struct hc_match_buffers *out = &enc->space->match.buffers;
	const struct hc_tables *tables = enc->tables;
	unsigned long anchor = 0, i;

	for (i = 0; i < count; i++, match++) {
		unsigned long literals = match->start - anchor, length = match->length;
		u32 first, second, both;

		anchor = match->start + length;
		if (likely((literals | length) < HC_COMMON_FIELDS)) {
			first = tables->literal_field[literals];
			second = tables->length_field[length];
		} else {
			first = hc_literal_field(literals);
			second = hc_length_field(length);
		}
		both = first + second;
		out->tokens[i] = both >> HC_FIELD_TOKEN_SHIFT;
		out->extras[i] = (first >> HC_FIELD_EXTRA_SHIFT |
				  second >> HC_FIELD_EXTRA_SHIFT << first % 32) << 8 | (u8)both;
	}
}

/* Makes the offsets' symbols, and writes all the extra bits. Returns their size. */
static __always_inline unsigned int pack_offsets(const struct hc_encoder *enc, unsigned long count,
						 bool far)
{
	const struct hc_match *match = enc->space->match.choices.matches;
	unsigned long last = HC_FIRST_OFFSET, before = HC_FIRST_OFFSET, i;
	struct hc_match_buffers *out = &enc->space->match.buffers;
	const struct hc_tables *tables = enc->tables;
	struct huff_writer extra = { out->extra };

	for (i = 0; i < count; i++, match++) {
		unsigned long offset = match->offset, lengths = out->extras[i], bits;
		unsigned long symbol = hc_reach_symbol(tables, offset, far);

		symbol = hc_select_equal(offset, before, 0, symbol);
		symbol = hc_select_equal(offset, last, HC_SAME_OFFSET, symbol);
		before = hc_select_equal(offset, last, before, last);
		last = offset;
		out->offsets[i] = symbol;
		bits = tables->reach.bits[symbol];
		huff_put(&extra, lengths >> 8 | huff_low_bits(offset / 8, bits) << lengths % 64,
			 (u8)lengths + bits);
	}
	return huff_end(&extra) - out->extra;
}

static __always_inline unsigned int pack_tokens(const struct hc_encoder *enc, unsigned long count,
						unsigned int cpu)
{
	pack_lengths(enc, count);
	if (enc->spans_segments)
		return pack_offsets(enc, count, true);
	return pack_offsets(enc, count, false);
}

HC_CPU_VARIANTS(unsigned int, pack_tokens, (const struct hc_encoder *enc, unsigned long count),
		enc, count)

/* Deltas are tried on this many literals or more, if one match in this many repeats an offset. */
#define DELTA_LITERALS	32
#define DELTA_REPEATS	4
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
	unsigned int literals = hc_gather_literals(enc, count);
	struct hc_match_buffers *out = &enc->space->match.buffers;
	struct hc_parse *parse = &out->parse;

	parse->mode = HC_MODE_MATCH;
	parse->extra = out->extra;
	parse->extra_size = HC_CPU_CALL(enc->cpu, pack_tokens, enc, count);
	parse->deltas = NULL;
	if (literals >= DELTA_LITERALS && wants_deltas(enc->level, out->offsets, count)) {
		hc_gather_deltas(enc, count);
		parse->deltas = out->deltas;
	}
	parse->nr_streams = HC_MAX_STREAMS;
	hc_set_stream(&parse->streams[HC_TOKENS], HC_MATCH_TOKENS, out->tokens, count);
	hc_set_stream(&parse->streams[HC_REACHES], HC_MATCH_OFFSETS, out->offsets, count);
	hc_set_stream(&parse->streams[HC_LITERAL_BYTES], HC_LITERALS, out->literals, literals);
	return parse;
}
