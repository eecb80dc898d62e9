// SPDX-License-Identifier: GPL-2.0
/* The word model's fast parser, which has no branch that depends on the data. */
#include "word.h"

/* A new distance must save this many bits of the residual. */
#define NEW_DISTANCE_BITS	6

static u64 find_zero_lines(const u8 *segment)
{
	unsigned int line = HC_WORDS / HC_LINE_WORDS, i;
	u64 zero_lines = 0;

	while (line--) {
		u64 any = 0;

		huff_unrolled
		for (i = 0; i < HC_LINE_WORDS; i++)
			any |= hc_word(segment, line * HC_LINE_WORDS + i);
		zero_lines = 2 * zero_lines + !any;
	}
	/* A line or two cost less as tokens than the mask does. */
	return hweight64(zero_lines) > 2 ? zero_lines : 0;
}

/* The smaller number is taken for the cheaper residual: close to true, and far quicker. */
static __always_inline unsigned long parse_span(const struct hc_encoder *enc, unsigned long i,
						unsigned long end, unsigned long distance,
						bool exact)
{
	struct hc_encode_space *space = enc->space;
	struct hc_word_choices *choices = &space->word_choices;
	unsigned long n = choices->nr_words, nr_distances = choices->nr_distances;
	const u8 *block = enc->block;

	for (; i < end; i++, n++) {
		u64 word = hc_word(block, i), near = hc_word(block, i - distance);
		u64 far = hc_word(block, hc_linear_index(i - distance, distance));
		u64 best = word ^ near, linear = hc_select_below(i, 2 * distance, U64_MAX, word ^ (2 * near - far)), other;
		unsigned long found = hc_word_exchange(space->word_hash[HC_SAME_TOP], word >> 16, i);
		unsigned long predictor;

		if (exact) {
			unsigned long twin = hc_word_exchange(space->word_hash[HC_SAME_WORD], word, i);

			found = hc_select_below(word ^ hc_word(block, twin), 1, twin, found);
		}
		other = word ^ hc_word(block, found);
		predictor = hc_select_below(word, best, HC_PREDICT_ZERO, HC_PREDICT_SAME);
		best = hc_select_below(word, best, word, best);
		predictor = hc_select_below(linear, best, HC_PREDICT_LINEAR, predictor);
		best = hc_select_below(linear, best, linear, best);
		distance = hc_select_below(other, best >> NEW_DISTANCE_BITS, i - found, distance);
		predictor = hc_select_below(other, best >> NEW_DISTANCE_BITS, HC_PREDICT_NEW, predictor);
		choices->residuals[n] = hc_select_below(other, best >> NEW_DISTANCE_BITS, other, best);
		choices->predictors[n] = predictor;
		choices->distances[nr_distances] = distance;
		nr_distances += predictor == HC_PREDICT_NEW;
	}
	choices->nr_words = n;
	choices->nr_distances = nr_distances;
	return distance;
}

static __always_inline void parse(const struct hc_encoder *enc, bool bmi2)
{
	unsigned int base = enc->start / 8, first = hc_word_begin(enc), from, end;
	u64 lines = ~enc->space->word.parse.zero_lines;
	unsigned long distance = 1;

	while (lines) {
		from = max(hc_next_span(&lines, &end), first);
		if (enc->level > 1)
			distance = parse_span(enc, base + from, base + end, distance, true);
		else
			distance = parse_span(enc, base + from, base + end, distance, false);
	}
}

HUFF_VARIANTS(void, parse, (const struct hc_encoder *enc), enc)

/**
 * hc_word_parse() - predict each word of a full segment from an earlier one
 * @enc: the encoder
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_word_parse(struct hc_encoder *enc)
{
	struct hc_encode_space *space = enc->space;

	if (!enc->word_hash_ready)
		memset(space->word_hash, 0, enc->level * sizeof(space->word_hash[0]));
	enc->word_hash_ready = true;
	space->word.parse.zero_lines = find_zero_lines(enc->block + enc->start);
	if (enc->level == HC_LEVEL_MAX)
		hc_word_search(enc);
	else
		HUFF_CALL(enc->bmi2, parse, enc);
	hc_word_pack(enc);
	return &space->word.parse;
}
