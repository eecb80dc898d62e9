// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the word model's streams. */
#include "decoder.h"

/* Where the decoder is in each stream. */
struct cursor {
	const u8 *token;
	const u32 *next_distance;
	unsigned long distance;
	unsigned long pos;
};

/* Returns false if a symbol has no meaning. */
static __always_inline bool expand_distances(struct hc_decoder *dec)
{
	const struct hc_range *ranges = dec->tables->reach;
	unsigned int i, count = dec->counts[1], latest = 1, previous = 2;
	struct hc_decode_space *space = dec->space;
	struct huff_reader in = dec->in;

	for (i = 0; i < count; i++) {
		unsigned int symbol = space->reaches[i];
		unsigned int distance = ranges[symbol].base + 8 * huff_get(&in, ranges[symbol].bits);

		if (unlikely(symbol >= HC_REACH_SYMBOLS))
			return false;
		distance = hc_select_below(symbol, 1, previous, distance);
		previous = latest;
		latest = distance;
		space->distances[i] = distance;
	}
	/* It is out of reach, so a token that takes one distance too many fails. */
	space->distances[count] = HC_MAX_REACH;
	dec->in.pos = in.pos;
	return true;
}

static __always_inline u64 residual(const u8 *extra, unsigned long *pos,
				    const struct hc_word_token *token, bool bmi2)
{
	u64 bits = huff_peek64(extra, *pos);

	*pos += token->bits;
	return hc_scatter(bits, token, bmi2) | token->ones;
}

/* Returns false if a prediction reaches before the block. */
static __always_inline bool decode_span(const struct hc_decoder *dec, struct cursor *cursor,
					long i, long end, bool bmi2)
{
	const struct hc_word_token *tokens = dec->tables->word;
	const u8 *extra = dec->in.data;
	struct cursor at = *cursor;
	u8 *block = dec->block;

	for (; i < end; i++) {
		unsigned long symbol = *at.token++;
		const struct hc_word_token *token = &tokens[symbol];
		long near, far;
		u64 prediction;

		at.distance = hc_select_below(symbol, HC_NEW_TOKENS, *at.next_distance, at.distance);
		at.next_distance += symbol < HC_NEW_TOKENS;
		near = i - at.distance;
		far = near - (at.distance & token->linear);
		if (unlikely(far < 0))
			return false;
		prediction = (2 * hc_word(block, near) - hc_word(block, far)) & token->keep;
		put_unaligned_le64(prediction ^ residual(extra, &at.pos, token, bmi2), block + 8 * i);
	}
	*cursor = at;
	return true;
}

static __always_inline bool decode(struct hc_decoder *dec, bool bmi2)
{
	struct cursor at = { dec->space->tokens, dec->space->distances, 1 };
	unsigned int base = dec->start / 8, done = 0, from, end;
	u8 *segment = dec->block + dec->start;
	u64 lines = ~dec->zero_lines;

	if (!expand_distances(dec))
		return false;
	at.pos = dec->in.pos;
	for (; lines; done = end) {
		from = hc_next_span(&lines, &end);
		if (from > done)
			memset(segment + 8 * done, 0, 8 * (from - done));
		/* The block's first word has nothing before it. */
		if (!(base + from)) {
			const struct hc_word_token *token = &dec->tables->word[*at.token++];

			if (token->keep)
				return false;
			put_unaligned_le64(residual(dec->in.data, &at.pos, token, bmi2), segment);
			from++;
		}
		if (!decode_span(dec, &at, base + from, base + end, bmi2))
			return false;
	}
	if (done < HC_WORDS)
		memset(segment + 8 * done, 0, 8 * (HC_WORDS - done));
	dec->in.pos = at.pos;
	return at.next_distance == dec->space->distances + dec->counts[1];
}

HUFF_VARIANTS(bool, decode, (struct hc_decoder *dec), dec)

/**
 * hc_word_decode() - rebuild a full segment from tokens, distances and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_word_decode(struct hc_decoder *dec)
{
	return HUFF_CALL(dec->bmi2, decode, dec) ? HC_OK : HC_ERR_TOKEN;
}
