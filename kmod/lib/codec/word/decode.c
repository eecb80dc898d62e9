// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the word model's streams. */
#include "../common/decoder.h"

/* A distance that lands before any block. */
#define NOWHERE		(-(long)HC_MAX_INPUT)

/* Where the decoder is in each stream. Distances are kept negated, to be added. */
struct cursor {
	const u8 *token;
	unsigned long taken;
	unsigned long pos;
	long back;
};

static __always_inline void expand_distances(struct hc_decoder *dec, unsigned int cpu)
{
	const struct hc_reaches *reaches = &dec->tables->reach;
	unsigned long i, count = dec->counts[HC_REACHES], pos = dec->in.pos;
	unsigned long latest = HC_FIRST_DISTANCE, previous = HC_FIRST_PREVIOUS;
	struct hc_decode_space *space = dec->space;

	for (i = 0; i < count; i++) {
		unsigned long symbol = space->reaches[i];
		u64 extra = huff_peek(space->input, pos) << HC_REACH_EXTRA_SHIFT;
		unsigned long distance;

		extra &= reaches->mask[symbol];
		distance = (u16)((reaches->base[symbol] + extra) >> HC_REACH_SHIFT);
		pos += reaches->bits[symbol];
		distance = hc_select_equal(distance, 0, previous, distance);
		previous = latest;
		latest = distance;
		space->backs[i] = -distance;
	}
	/* A token that takes one distance too many lands before the block, and is caught there. */
	space->backs[count] = NOWHERE;
	dec->in.pos = pos;
}

HC_CPU_VARIANTS(void, expand_distances, (struct hc_decoder *dec), dec)

/* Rebuilds word @i. Returns false if its token takes a distance that is not there. */
static __always_inline bool decode_word(const struct hc_word_tokens *tokens,
					const struct hc_decode_space *space, struct cursor *at,
					unsigned long token, u8 *block, long i, unsigned int cpu)
{
	u64 bits = huff_peek64(space->input, at->pos), prediction;
	long near, far;

	at->pos += tokens->bits[token];
	hc_take_if_below(token, HC_NEW_TOKENS, space->backs, &at->taken, &at->back);
	near = i + at->back;
	far = near + (at->back & tokens->linear[token]);
	if (likely(far >= 0)) {
		prediction = 2 * hc_word(block, near) - hc_word(block, far);
	} else {
		if (at->back == NOWHERE)
			return false;
		prediction = near < 0 ? 0 : 2 * hc_word(block, near);
	}
	prediction &= tokens->keep[token];
	/* See hc_word_scatter(). */
	OPTIMIZER_HIDE_VAR(token);
	put_unaligned_le64(prediction ^ hc_word_scatter(bits, tokens, token, cpu), block + 8 * i);
	return true;
}

static __always_inline bool decode_span(const struct hc_decoder *dec, struct cursor *cursor,
					unsigned long i, unsigned long end, unsigned int cpu)
{
	const struct hc_word_tokens *tokens = &dec->tables->word;
	const struct hc_decode_space *space = dec->space;
	struct cursor at = *cursor;
	u8 *block = dec->block;
	unsigned int k;

	for (; i < end; at.token += HC_LINE_WORDS) {
#pragma GCC unroll 8
		for (k = 0; k < HC_LINE_WORDS; k++, i++) {
			/* Or clang keeps several sums of it, and runs out of registers. */
			OPTIMIZER_HIDE_VAR(i);
			if (!decode_word(tokens, space, &at, at.token[k], block, i, cpu))
				return false;
		}
	}
	*cursor = at;
	return true;
}

HC_PDEP_VARIANTS(bool, decode_span,
		 (const struct hc_decoder *dec, struct cursor *cursor, unsigned long i,
		  unsigned long end),
		 dec, cursor, i, end)

static __always_inline void clear_lines(u8 *segment, unsigned long i, unsigned long end)
{
	for (; i < end; i += HC_LINE_WORDS)
		hc_clear(segment + 8 * i, 8 * HC_LINE_WORDS);
}

/**
 * hc_word_decode() - rebuild a full segment from tokens, distances and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_word_decode(struct hc_decoder *dec)
{
	struct cursor at = { .token = dec->space->tokens, .back = -(long)HC_FIRST_DISTANCE };
	unsigned int base = dec->start / 8, done = 0, from, end;
	u8 *segment = dec->block + dec->start;
	u64 lines;

	HC_CPU_CALL(dec->cpu, expand_distances, dec);
	at.pos = dec->in.pos;
	for (lines = ~dec->zero_lines; lines; done = end) {
		from = hc_next_span(&lines, &end);
		clear_lines(segment, done, from);
		if (!HC_PDEP_CALL(dec->cpu, decode_span, dec, &at, base + from, base + end))
			return HC_ERR_TOKEN;
	}
	clear_lines(segment, done, HC_WORDS);
	dec->in.pos = at.pos;
	return at.taken == dec->counts[HC_REACHES] ? HC_OK : HC_ERR_TOKEN;
}
