// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the word model's streams. */
#include "decoder.h"

/* Where the decoder is in each stream. Distances are kept negated, to be added. */
struct cursor {
	const u8 *token;
	unsigned long taken;
	unsigned long pos;
	u32 back;
};

static __always_inline void expand_distances(struct hc_decoder *dec, bool bmi2)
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
		distance = (reaches->base[symbol] + extra) >> HC_REACH_SHIFT;
		pos += reaches->bits[symbol];
		distance = hc_select_equal(distance, 0, previous, distance);
		previous = latest;
		latest = distance;
		space->backs[i] = -distance;
	}
	/* A token that takes one distance too many lands before the block, and is caught there. */
	space->backs[count] = -HC_MAX_INPUT;
	dec->in.pos = pos;
}

HUFF_VARIANTS(void, expand_distances, (struct hc_decoder *dec), dec)

static __always_inline void follow_distance(struct cursor *at, const struct hc_decode_space *space,
					    unsigned long token)
{
#ifdef CONFIG_X86_64
	asm("cmp %[limit], %[token]; cmovb %c[backs](%[space], %[taken], 4), %[back];"
	    "adc $0, %[taken]"
	    : [back] "+r" (at->back), [taken] "+r" (at->taken)
	    : [space] "r" (space), [backs] "i" (offsetof(struct hc_decode_space, backs)),
	      [token] "r" (token), [limit] "i" (HC_NEW_TOKENS) : "cc");
#else
	u32 next = space->backs[at->taken];

	at->back = token < HC_NEW_TOKENS ? next : at->back;
	at->taken += token < HC_NEW_TOKENS;
#endif
}

/* Returns false if the token takes a distance that is not there. */
static __always_inline bool decode_word(const struct hc_decoder *dec, struct cursor *at,
					unsigned long i, unsigned long token, u64 bits, bool bmi2)
{
	const struct hc_word_tokens *tokens = &dec->tables->word;
	u64 prediction, residual = hc_word_scatter(bits, tokens, token, bmi2);
	u32 near, far;

	follow_distance(at, dec->space, token);
	near = i + at->back;
	far = near + (at->back & tokens->linear[token]);
	if (likely((s32)far >= 0)) {
		prediction = 2 * hc_word(dec->block, near) - hc_word(dec->block, far);
	} else {
		if (at->back == -HC_MAX_INPUT)
			return false;
		prediction = (s32)near < 0 ? 0 : 2 * hc_word(dec->block, near);
	}
	put_unaligned_le64((prediction & tokens->keep[token]) ^ residual, dec->block + 8 * i);
	return true;
}

/* One read nearly always holds the extra bits of two words. */
static __always_inline bool decode_span(const struct hc_decoder *shared, struct cursor *cursor,
					unsigned long i, unsigned long end, bool bmi2)
{
	const struct hc_decoder dec = { shared->tables, shared->space, shared->block };
	const u8 *symbols = cursor->token - i;
	struct cursor at = *cursor;

	cursor->token += end - i;
	for (; i < end; i += 2) {
		unsigned long a = symbols[i], b = symbols[i + 1];
		unsigned long a_count = dec.tables->word.bits[a];
		unsigned long count = a_count + dec.tables->word.bits[b];
		u64 a_bits = huff_peek(dec.space->input, at.pos), b_bits = a_bits >> (a_count & 63);

		if (unlikely(count > HUFF_WORD_BITS)) {
			a_bits = huff_peek64(dec.space->input, at.pos);
			b_bits = huff_peek64(dec.space->input, at.pos + a_count);
		}
		at.pos += count;
		if (!decode_word(&dec, &at, i, a, a_bits, bmi2))
			return false;
		if (!decode_word(&dec, &at, i + 1, b, b_bits, bmi2))
			return false;
	}
	cursor->taken = at.taken;
	cursor->back = at.back;
	cursor->pos = at.pos;
	return true;
}

HUFF_VARIANTS(bool, decode_span,
	      (const struct hc_decoder *dec, struct cursor *cursor, unsigned long i,
	       unsigned long end),
	      dec, cursor, i, end)

/**
 * hc_word_decode() - rebuild a full segment from tokens, distances and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_word_decode(struct hc_decoder *dec)
{
	struct cursor at = { .token = dec->space->tokens, .back = -HC_FIRST_DISTANCE };
	unsigned int base = dec->start / 8, done = 0, from, end;
	u8 *segment = dec->block + dec->start;
	u64 lines;

	HUFF_CALL(dec->bmi2, expand_distances, dec);
	at.pos = dec->in.pos;
	for (lines = ~dec->zero_lines; lines; done = end) {
		from = hc_next_span(&lines, &end);
		if (from > done)
			memset(segment + 8 * done, 0, 8 * (from - done));
		if (!HUFF_CALL(dec->bmi2, decode_span, dec, &at, base + from, base + end))
			return HC_ERR_TOKEN;
	}
	if (done < HC_WORDS)
		memset(segment + 8 * done, 0, 8 * (HC_WORDS - done));
	dec->in.pos = at.pos;
	return at.taken == dec->counts[HC_REACHES] ? HC_OK : HC_ERR_TOKEN;
}
