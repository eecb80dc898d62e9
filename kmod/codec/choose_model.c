// SPDX-License-Identifier: GPL-2.0
/* What each level does with a segment: which models it tries, and when it gives up. */
#include "encoder.h"

static struct hc_parse *priced(struct hc_encoder *enc, struct hc_parse *parse)
{
	hc_choose_codes(enc, parse);
	return parse;
}

/* Level 0 works on a copy, since a code of its own has no room for a byte that changed. */
static struct hc_parse *parse_bytes(struct hc_encoder *enc)
{
	struct hc_match_buffers *out = &enc->space->match;

	memcpy(out->literals, enc->block + enc->start, enc->size);
	out->parse.mode = HC_MODE_HUFFMAN;
	out->parse.extra = out->extra;
	out->parse.extra_size = 0;
	out->parse.nr_streams = 1;
	hc_set_stream(&out->parse.streams[0], HC_BYTES, out->literals, enc->size);
	return &out->parse;
}

/* How many of 64 words look like numbers or pointers, going by their top bytes. */
static unsigned int count_fields(const u8 *segment)
{
	unsigned int i, fields = 0;

	for (i = 0; i < 64; i++) {
		u64 word = hc_word(segment, 8 * i + i % 7), next = hc_word(segment, 8 * i + i % 7 + 1);

		fields += (word >> 48 == 0) | ((word ^ next) >> 56 == 0);
	}
	return fields;
}

/**
 * hc_parse_segment() - model the current segment as the level asks
 * @enc: the encoder
 *
 * Return: the streams, with their codes.
 */
struct hc_parse *hc_parse_segment(struct hc_encoder *enc)
{
	struct hc_parse *word, *match;
	unsigned int fields;

	if (!enc->level)
		return priced(enc, parse_bytes(enc));
	if (enc->size < HC_SEGMENT)
		return priced(enc, hc_match_parse(enc));
	fields = count_fields(enc->block + enc->start);
	if (enc->level < 3 && fields < 32)
		return priced(enc, hc_match_parse(enc));
	word = priced(enc, hc_word_parse(enc));
	if (enc->level < 3 && word->size < 900)
		return word;
	match = priced(enc, hc_match_parse(enc));
	return match->size < word->size ? match : word;
}
