// SPDX-License-Identifier: GPL-2.0
/* The word model: running a parser, and making streams of its choices. */
#include "word.h"

static u64 find_zero_lines(const u8 *segment)
{
	unsigned int line = HC_WORDS / HC_LINE_WORDS, i;
	u64 zero_lines = 0;

	while (line--) {
		u64 any = 0;

#pragma GCC unroll 16
		for (i = 0; i < HC_LINE_WORDS; i++)
			any |= hc_word(segment, line * HC_LINE_WORDS + i);
		zero_lines = 2 * zero_lines + !any;
	}
	return zero_lines;
}

static void find_moves(struct hc_word_choices *choices)
{
	unsigned int line, k;

	for (line = 0; line < HC_WORDS / 8; line++) {
		unsigned int moved = 0;

#pragma GCC unroll 16
		for (k = 8; k--;)
			moved += moved + (choices->keys[8 * line + k] < HC_PLANE(HC_PREDICT_SAME));
		choices->moved[line] = moved;
	}
}

/* HC_WORD_CHEAPEST has no first pass. */
static void prepare_chains(struct hc_encoder *enc)
{
	struct hc_refinery *refinery = &enc->space->refinery;

	if (!enc->word_hash_ready)
		memset(refinery->word_heads, 0, sizeof(refinery->word_heads));
	enc->word_hash_ready = true;
	if (!enc->start)
		memcpy(hc_word_copy(&enc->space->word_choices), enc->block, HC_SEGMENT);
}

/* A few lines cost less as tokens than the mask does. */
static u64 if_worth_a_mask(u64 lines)
{
	return hweight64(lines) > 3 ? lines : 0;
}

/* Runs the level's parser. Returns a bit for each line of zeros. */
static u64 choose(struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	enum hc_word_parser parser = enc->level->word_parser;
	u64 zero_lines;

	if (parser == HC_WORD_GUESS && hc_use_vectors(enc))
		return HC_VECTOR_CALL(enc->cpu, hc_word_guess, enc);
	if (parser == HC_WORD_CHEAPEST)
		prepare_chains(enc);
	if (!enc->start)
		memset(choices->window, 0, 8 * HC_LINEAR_LIMIT);
	zero_lines = find_zero_lines(hc_words(enc) + enc->start);
	if (parser == HC_WORD_CHEAPEST)
		hc_word_cheapest(enc, if_worth_a_mask(zero_lines));
	else if (parser == HC_WORD_SEARCH)
		hc_word_search(enc);
	else
		hc_word_guess(enc);
	find_moves(choices);
	return zero_lines;
}

/* A line in which the distance moves has to be sent. */
static u64 lines_to_omit(const struct hc_word_choices *choices, u64 zero_lines)
{
	u64 rest;

	for (rest = zero_lines; rest; rest &= rest - 1)
		zero_lines ^= (u64)!!choices->moved[__ffs64(rest)] << __ffs64(rest);
	return if_worth_a_mask(zero_lines);
}

static __always_inline void pack_moves(const struct hc_encoder *enc, struct huff_writer *extra,
				       bool far)
{
	const struct hc_tables *tables = enc->tables;
	const struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	const struct hc_reaches *reaches = &tables->reach;
	unsigned long group, latest = HC_FIRST_DISTANCE, previous = HC_FIRST_PREVIOUS;
	struct huff_writer bits = *extra;
	u8 *next = out->distances;
	u64 moved;

	for (group = 0; group < HC_WORDS / 64; group++) {
		for (moved = hc_word(choices->moved, group); moved; moved &= moved - 1) {
			unsigned long distance = choices->distances[64 * group + __ffs64(moved)];
			unsigned long reach = hc_select_equal(distance, previous, 0, distance);
			unsigned long symbol = hc_reach_symbol(tables, reach, far);

			*next++ = symbol;
			huff_put(&bits, huff_low_bits(reach / 8, reaches->bits[symbol]),
				 reaches->bits[symbol]);
			previous = latest;
			latest = distance;
		}
	}
	*extra = bits;
	hc_set_stream(&out->parse.streams[HC_REACHES], HC_WORD_DISTANCES, out->distances,
		      next - out->distances);
}

static __always_inline void pack_distances(const struct hc_encoder *enc, struct huff_writer *extra,
					   unsigned int cpu)
{
	if (enc->spans_segments)
		pack_moves(enc, extra, true);
	else
		pack_moves(enc, extra, false);
}

static __always_inline void put_wide(struct huff_writer *extra, u64 bits, unsigned int count)
{
	huff_put(extra, huff_low_bits(bits, count / 2), count / 2);
	huff_put(extra, bits >> count / 2, count - count / 2);
}

/* Stores a word's token, and returns its extra bits and their number. */
static __always_inline u64 pack_word(const struct hc_tables *tables,
				     const struct hc_word_choices *choices, unsigned long i,
				     u8 *token, unsigned long *count, unsigned int cpu)
{
	unsigned long found = tables->word_token[choices->keys[i]];

	*token = found;
	*count = tables->word.bits[found];
	return hc_word_gather(choices->residuals[i], &tables->word, found, cpu);
}

/* Two words' extra bits nearly always go out in one store. */
static __always_inline void pack_pair(const struct hc_tables *tables,
				      const struct hc_word_choices *choices, unsigned long i,
				      u8 *tokens, struct huff_writer *extra, unsigned int cpu)
{
	unsigned long a_count, count;
	u64 a_bits = pack_word(tables, choices, i, tokens, &a_count, cpu);
	u64 b_bits = pack_word(tables, choices, i + 1, tokens + 1, &count, cpu);

	count += a_count;
	if (likely(count <= HUFF_WORD_BITS)) {
		huff_put(extra, a_bits | b_bits << a_count % 64, count);
	} else {
		put_wide(extra, a_bits, a_count);
		put_wide(extra, b_bits, count - a_count);
	}
}

static __always_inline void pack_words(const struct hc_encoder *enc, struct huff_writer *extra,
				       unsigned int cpu)
{
	struct hc_word_buffers *out = &enc->space->word;
	const struct hc_word_choices *choices = &enc->space->word_choices;
	const struct hc_tables *tables = enc->tables;
	u64 lines = ~out->parse.zero_lines;
	struct huff_writer bits = *extra;
	u8 *tokens = out->tokens;
	unsigned long i, k;
	unsigned int end;

	while (lines) {
		for (i = hc_next_span(&lines, &end); i < end; i += 4, tokens += 4) {
#pragma GCC unroll 16
			for (k = 0; k < 4; k += 2)
				pack_pair(tables, choices, i + k, tokens + k, &bits, cpu);
		}
	}
	*extra = bits;
	hc_set_stream(&out->parse.streams[HC_TOKENS], HC_WORD_TOKENS, out->tokens,
		      tokens - out->tokens);
}

HC_CPU_VARIANTS(void, pack_distances, (const struct hc_encoder *enc, struct huff_writer *extra),
		enc, extra)
HC_PDEP_VARIANTS(void, pack_words, (const struct hc_encoder *enc, struct huff_writer *extra),
		 enc, extra)

/**
 * hc_word_parse() - predict each word of a full segment from an earlier one
 * @enc: the encoder, after the first pass if its parser has one. It has not run the match
 *	model on this segment, whose streams would be overwritten.
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_word_parse(struct hc_encoder *enc)
{
	struct hc_word_buffers *out = &enc->space->word;
	struct huff_writer extra = { out->extra };
	struct hc_parse *parse = &out->parse;

	hc_assert(!enc->has_matches);
	parse->zero_lines = lines_to_omit(&enc->space->word_choices, choose(enc));
	HC_CPU_CALL(enc->cpu, pack_distances, enc, &extra);
	HC_PDEP_CALL(enc->cpu, pack_words, enc, &extra);
	parse->mode = HC_MODE_WORD;
	parse->deltas = NULL;
	parse->extra = out->extra;
	parse->extra_size = huff_end(&extra) - out->extra;
	parse->nr_streams = HC_REACHES + 1;
	return parse;
}
