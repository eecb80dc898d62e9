// SPDX-License-Identifier: GPL-2.0
/* Turning a list of matches into tokens, offset symbols, literals and extra bits. */
#include "match.h"

static __always_inline void pack_tokens(const struct hc_encoder *enc, unsigned int count)
{
	const struct hc_match *matches = enc->space->match_choices.matches;
	struct hc_match_buffers *out = &enc->space->match;
	unsigned int anchor = 0, repeat = HC_FIRST_OFFSET;
	const struct hc_tables *tables = enc->tables;
	struct huff_writer extra = { out->extra };
	unsigned long i;

	for (i = 0; i < count; i++) {
		unsigned int literals = matches[i].start - anchor, length = matches[i].length;
		unsigned int offset = matches[i].offset;
		unsigned int reach = hc_select_below(offset ^ repeat, 1, 0, offset);
		unsigned int far = hc_reach_symbol(reach);
		unsigned int symbol = tables->literal_class[min(literals, HC_CLASS_LIMIT)] +
				      tables->length_class[min(length, HC_CLASS_LIMIT)];
		const struct hc_match_token *token = &tables->match[symbol];
		u64 bits = (reach - tables->reach[far].base) / 8;

		bits = bits << token->length.bits | (length - token->length.base);
		bits = bits << token->literals.bits | (literals - token->literals.base);
		anchor += literals + length;
		repeat = offset;
		huff_put(&extra, bits,
			 token->literals.bits + token->length.bits + tables->reach[far].bits);
		out->tokens[i] = symbol;
		out->offsets[i] = far;
	}
	out->parse.extra_size = huff_end(&extra) - out->extra;
}

/* Returns the number of literals. */
static __always_inline unsigned int pack_literals(const struct hc_encoder *enc, unsigned int count)
{
	const struct hc_match *match = enc->space->match_choices.matches, *end = match + count;
	u8 *first = enc->space->match.literals, *next = first;
	const u8 *segment = enc->block + enc->start;
	unsigned long anchor = 0, size = enc->size;

	for (; match < end; match++) {
		unsigned long start = match->start;

		if (likely(start + 16 <= size))
			hc_copy_wide(next, segment + anchor, start - anchor);
		else
			memcpy(next, segment + anchor, start - anchor);
		next += start - anchor;
		anchor = start + match->length;
	}
	memcpy(next, segment + anchor, size - anchor);
	return next - first + size - anchor;
}

static __always_inline unsigned int pack(const struct hc_encoder *enc, unsigned int count,
					 bool bmi2)
{
	pack_tokens(enc, count);
	return pack_literals(enc, count);
}

HUFF_VARIANTS(unsigned int, pack, (const struct hc_encoder *enc, unsigned int count), enc, count)

/**
 * hc_match_pack() - make the match model's streams from a parser's choices
 * @enc: the encoder
 * @nr_matches: how many matches the parser chose
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_pack(struct hc_encoder *enc, unsigned int nr_matches)
{
	unsigned int nr_literals = HUFF_CALL(enc->bmi2, pack, enc, nr_matches);
	struct hc_match_buffers *out = &enc->space->match;
	struct hc_parse *parse = &out->parse;

	parse->mode = HC_MODE_MATCH;
	parse->extra = out->extra;
	parse->nr_streams = 3;
	hc_set_stream(&parse->streams[0], HC_MATCH_TOKENS, out->tokens, nr_matches);
	hc_set_stream(&parse->streams[1], HC_MATCH_OFFSETS, out->offsets, nr_matches);
	hc_set_stream(&parse->streams[2], HC_LITERALS, out->literals, nr_literals);
	return parse;
}
