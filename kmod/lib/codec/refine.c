// SPDX-License-Identifier: GPL-2.0
/*
 * The strategy HC_BY_DRAFTS, which codes a segment in as few bits as can be found.
 *
 * The cheapest parse depends on the codes, and the best codes on the parse. So a
 * quick "draft" in each model chooses codes, whose lengths become the prices by
 * which that model's slow parser searches. A third round would gain a thousandth.
 */
#include "common/encoder.h"

/* A model is refined if its draft is within this much of the other's. */
#define CLOSE_PERCENT		105
/* A small match draft may be far off, and is quick to refine. */
#define CLOSE_MATCH_BYTES	16
/* The match model's header is longer by about this much. */
#define MATCH_HEADER_BYTES	2
/* In an own code, no price is more than this above a flat code for the same symbols. */
#define RARE_SYMBOL_BITS	3

static struct hc_parse *coded(const struct hc_encoder *enc, struct hc_parse *parse)
{
	hc_choose_codes_exactly(enc, parse);
	return parse;
}

/*
 * The next own code will suit the next parse. So a symbol that this one lacks, or has
 * seldom, is priced as if it could catch on, the more so if it has few rivals.
 */
static void price_own_code(u8 *prices, const u8 *own)
{
	unsigned int symbol, used = 0;
	u8 dearest;

	hc_unpack_lengths(prices, own);
	for (symbol = 0; symbol < HUFF_SYMBOLS; symbol++)
		used += !!prices[symbol];
	dearest = min_t(u8, fls(used) + RARE_SYMBOL_BITS, HC_CODE_MAX_BITS);
	for (symbol = 0; symbol < HUFF_SYMBOLS; symbol++)
		prices[symbol] = min_t(u8, prices[symbol] ?: dearest, dearest);
}

static void note_prices(const struct hc_encoder *enc, const struct hc_stream *stream,
			const u8 *extra_bits)
{
	u8 *prices = enc->space->refinery.prices[stream->family];
	unsigned int symbol;

	if (stream->code == HC_OWN_CODE) {
		price_own_code(prices, stream->own);
	} else {
		for (symbol = 0; symbol < HUFF_SYMBOLS; symbol++)
			prices[symbol] = HC_CODE_LENGTH(enc->tables, stream->code, symbol);
	}
	for (symbol = 0; extra_bits && symbol < HUFF_SYMBOLS; symbol++)
		prices[symbol] += extra_bits[symbol];
}

/* An encoder that sees the segment as a block of its own. */
static struct hc_encoder drafter(const struct hc_encoder *enc)
{
	return (struct hc_encoder){
		.tables = enc->tables,
		.space = enc->space,
		.block = enc->block + enc->start,
		.block_size = enc->size,
		.size = enc->size,
		.level = &hc_draft_level,
		.cpu = enc->cpu,
	};
}

/* These set a model's prices, and return the size of its draft. */
static unsigned int draft_words(const struct hc_encoder *enc)
{
	struct hc_encoder draft = drafter(enc);
	const struct hc_parse *parse;

	hc_word_find_candidates(&draft);
	parse = coded(enc, hc_word_parse(&draft));
	note_prices(enc, &parse->streams[HC_TOKENS], enc->tables->word.bits);
	note_prices(enc, &parse->streams[HC_REACHES], enc->tables->reach.bits);
	return parse->size;
}

static unsigned int draft_matches(const struct hc_encoder *enc)
{
	struct hc_encoder draft = drafter(enc);
	struct hc_parse *parse = hc_match_parse(&draft);

	hc_choose_codes_exactly(enc, parse);
	note_prices(enc, &parse->streams[HC_TOKENS], enc->tables->match.bits);
	note_prices(enc, &parse->streams[HC_REACHES], enc->tables->reach.bits);
	note_prices(enc, &parse->streams[HC_LITERAL_BYTES], NULL);
	enc->space->refinery.deltas = parse->streams[HC_LITERAL_BYTES].family == HC_DELTAS;
	return parse->size;
}

/* A search takes too long to keep other tasks waiting, and has no use for vectors. */
static struct hc_parse *search(struct hc_encoder *enc, enum hc_mode mode)
{
	struct hc_parse *parse;

	hc_end_vectors(enc);
	parse = mode == HC_MODE_WORD ? hc_word_parse(enc) : hc_match_parse(enc);
	hc_begin_vectors(enc);
	return coded(enc, parse);
}

static struct hc_parse *refine_both(struct hc_encoder *enc)
{
	unsigned int word_draft = draft_words(enc), match_draft = draft_matches(enc);
	struct hc_parse *word, *match;

	if (word_draft > match_draft * CLOSE_PERCENT / 100)
		return search(enc, HC_MODE_MATCH);
	word = search(enc, HC_MODE_WORD);
	if (match_draft > word_draft * CLOSE_PERCENT / 100 + CLOSE_MATCH_BYTES)
		return word;
	match = search(enc, HC_MODE_MATCH);
	return match->size + MATCH_HEADER_BYTES < word->size ? match : word;
}

/**
 * hc_refine_segment() - model the current segment by way of drafts
 * @enc: the encoder, at a segment of at least HC_MIN_CODED bytes
 *
 * Return: the streams with their codes.
 */
struct hc_parse *hc_refine_segment(struct hc_encoder *enc)
{
	if (enc->size == HC_SEGMENT)
		return refine_both(enc);
	draft_matches(enc);
	return search(enc, HC_MODE_MATCH);
}
