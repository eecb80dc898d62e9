// SPDX-License-Identifier: GPL-2.0
/*
 * Rebuilding a segment from the word model's streams. The output starts as zeros. One
 * pass puts the residuals there, of the words that have a token. A second goes through
 * all words in order, and XORs in their predictions.
 */
#include "../common/decoder.h"
#include "places.h"

/* A distance that lands before any block. */
#define NOWHERE		(-(long)HC_MAX_INPUT)

/* What stands for no token. Only its predictor counts, which is HC_PREDICT_SAME. */
#define UNCHANGED	HC_NEW_TOKENS

/* How many distances were taken, and the last. They are kept negated, to be added. */
struct cursor {
	unsigned long taken;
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

/* Returns a mask for every line. */
static const u8 *spread_masks(const struct hc_decoder *dec)
{
	struct hc_decode_space *space = dec->space;
	unsigned long taken = 0;
	u64 lines;

	if (!dec->zero_lines)
		return space->masks;
	hc_clear(space->line_masks, HC_LINES);
	for (lines = ~dec->zero_lines; lines; lines &= lines - 1)
		space->line_masks[__ffs64(lines)] = space->masks[taken++];
	return space->line_masks;
}

/* Hands out the tokens from @next on to the half that starts at word @first, and its residuals. */
static __always_inline void place_residuals(struct hc_decoder *dec, unsigned long first,
					    const u8 *next, unsigned long count, unsigned int cpu)
{
	const struct hc_word_tokens *tokens = &dec->tables->word;
	struct hc_decode_space *space = dec->space;
	u8 *words = dec->block + dec->start + 8 * first;
	u8 *word_tokens = space->word_tokens + first;
	unsigned long pos = dec->in.pos, i;

#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		unsigned long token = next[i], place = space->places[i];
		u64 bits = huff_peek64(space->input, pos);

		word_tokens[place] = token;
		pos += tokens->bits[token];
		/* See hc_word_scatter(). */
		OPTIMIZER_HIDE_VAR(token);
		put_unaligned_le64(hc_word_scatter(bits, tokens, token, cpu), words + 8 * place);
	}
	dec->in.pos = pos;
}

HC_PDEP_VARIANTS(void, place_residuals,
		 (struct hc_decoder *dec, unsigned long first, const u8 *next, unsigned long count),
		 dec, first, next, count)

static void decode_residuals(struct hc_decoder *dec)
{
	const u8 *masks = spread_masks(dec), *next = dec->space->tokens;
	unsigned long first, count;

	hc_fill(dec->space->word_tokens, UNCHANGED, HC_WORDS);
	for (first = 0; first < HC_WORDS; first += HC_HALF_WORDS, next += count) {
		count = hc_list_places(&dec->tables->line, masks + first / HC_LINE_WORDS,
				       dec->space->places);
		HC_PDEP_CALL(dec->cpu, place_residuals, dec, first, next, count);
	}
}

/* Completes word @i. Returns false if its token takes a distance that is not there. */
static __always_inline bool predict_word(const struct hc_word_tokens *tokens, const long *backs,
					 struct cursor *at, unsigned long token, u8 *block, long i)
{
	u64 prediction;
	long near, far;

	hc_take_if_below(token, HC_NEW_TOKENS, backs, &at->taken, &at->back);
	near = i + at->back;
	far = near + (at->back & tokens->linear[token]);
	if (likely(far >= 0)) {
		prediction = 2 * hc_word(block, near) - hc_word(block, far);
	} else {
		if (at->back == NOWHERE)
			return false;
		prediction = near < 0 ? 0 : 2 * hc_word(block, near);
	}
	put_unaligned_le64(hc_word(block, i) ^ (prediction & tokens->keep[token]), block + 8 * i);
	return true;
}

/* Completes the segment's words from @from to @end, which are whole lines. */
static noinline bool predict_span(const struct hc_decoder *dec, struct cursor *cursor,
				  unsigned long from, unsigned long end)
{
	const struct hc_word_tokens *tokens = &dec->tables->word;
	const u8 *word_tokens = dec->space->word_tokens;
	const long *backs = dec->space->backs;
	unsigned long i = dec->start / 8 + from;
	struct cursor at = *cursor;
	u8 *block = dec->block;
	unsigned int k;

	for (; from < end; from += HC_LINE_WORDS) {
#pragma GCC unroll 8
		for (k = 0; k < HC_LINE_WORDS; k++, i++) {
			/* Or clang keeps several sums of it, and runs out of registers. */
			OPTIMIZER_HIDE_VAR(i);
			if (!predict_word(tokens, backs, &at, word_tokens[from + k], block, i))
				return false;
		}
	}
	*cursor = at;
	return true;
}

/*
 * Takes the first run of set bits out of @lines. Returns the index of its first word, and
 * gives that of the word after it.
 */
static __always_inline unsigned int next_span(u64 *lines, unsigned int *end)
{
	unsigned int first = __ffs64(*lines);
	u64 carried = *lines + BIT_ULL(first);

	*lines &= carried;
	*end = carried ? __ffs64(carried) * HC_LINE_WORDS : HC_WORDS;
	return first * HC_LINE_WORDS;
}

/**
 * hc_word_decode() - rebuild a full segment from masks, tokens, distances and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_word_decode(struct hc_decoder *dec)
{
	struct cursor at = { .back = -(long)HC_FIRST_DISTANCE };
	unsigned int from, end;
	u64 lines;

	memset(dec->block + dec->start, 0, HC_SEGMENT);
	HC_CPU_CALL(dec->cpu, expand_distances, dec);
	decode_residuals(dec);
	for (lines = ~dec->zero_lines; lines;) {
		from = next_span(&lines, &end);
		if (!predict_span(dec, &at, from, end))
			return HC_ERR_TOKEN;
	}
	return at.taken == dec->counts[HC_REACHES] ? HC_OK : HC_ERR_TOKEN;
}
