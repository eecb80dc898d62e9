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

/* Returns the size of the extra bits. */
static __always_inline unsigned int pack_tokens(const struct hc_encoder *enc, unsigned long count,
						unsigned int cpu)
{
	const struct hc_match *matches = enc->space->match_choices.matches;
	unsigned long anchor = 0, repeat = HC_FIRST_OFFSET, i;
	struct hc_match_buffers *out = &enc->space->match;
	const struct hc_tables *tables = enc->tables;
	struct huff_writer extra = { out->extra };

	for (i = 0; i < count; i++) {
		unsigned long literals = matches[i].start - anchor, length = matches[i].length;
		unsigned long offset = matches[i].offset;
		unsigned long sent = arch_select_equal(offset, repeat, 0, offset);
		unsigned long reach = hc_reach_symbol(tables, sent);
		unsigned long token = tables->literal_class[min(literals, HC_CLASS_LIMIT)] +
				      tables->length_class[min(length, HC_CLASS_LIMIT)];
		u64 fields = (u64)offset << HC_REACH_SHIFT | length << HC_LENGTH_SHIFT | literals;

		out->tokens[i] = token;
		out->offsets[i] = reach;
		huff_put(&extra, hc_match_gather(fields, tables, token, reach, cpu),
			 tables->match.bits[token] + tables->reach.bits[reach]);
		anchor += literals + length;
		repeat = offset;
	}
	return huff_end(&extra) - out->extra;
}

ARCH_PDEP_VARIANTS(unsigned int, pack_tokens, (const struct hc_encoder *enc, unsigned long count),
	      enc, count)

/* Returns the number of literals. */
static unsigned int pack_literals(const struct hc_encoder *enc, unsigned int count)
{
	const struct hc_match *match = enc->space->match_choices.matches, *end = match + count;
	u8 *first = enc->space->match.literals, *next = first;
	const u8 *segment = enc->block + enc->start;
	unsigned long anchor = 0, size = enc->size;

	for (; match < end; match++) {
		unsigned long start = match->start;

		if (likely(start + HC_COPY_SLACK <= size))
			hc_copy_wide(next, segment + anchor, start - anchor);
		else
			memcpy(next, segment + anchor, start - anchor);
		next += start - anchor;
		anchor = start + match->length;
	}
	memcpy(next, segment + anchor, size - anchor);
	return next - first + size - anchor;
}

/**
 * hc_match_pack() - make the match model's streams from the parser's choices
 * @enc: the encoder
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_pack(const struct hc_encoder *enc)
{
	unsigned int count = join_parts(&enc->space->match_choices);
	struct hc_match_buffers *out = &enc->space->match;
	struct hc_parse *parse = &out->parse;

	parse->mode = HC_MODE_MATCH;
	parse->extra = out->extra;
	parse->extra_size = ARCH_PDEP_CALL(enc->cpu, pack_tokens, enc, count);
	parse->nr_streams = HC_MAX_STREAMS;
	hc_set_stream(&parse->streams[HC_TOKENS], HC_MATCH_TOKENS, out->tokens, count);
	hc_set_stream(&parse->streams[HC_REACHES], HC_MATCH_OFFSETS, out->offsets, count);
	hc_set_stream(&parse->streams[HC_LITERAL_BYTES], HC_LITERALS, out->literals,
		      pack_literals(enc, count));
	return parse;
}
