// SPDX-License-Identifier: GPL-2.0
/* Which models are tried on a segment. */
#include "common/encoder.h"

static struct hc_parse *priced(const struct hc_encoder *enc, struct hc_parse *parse)
{
	hc_choose_codes(enc, parse);
	return parse;
}

/* This works on a copy, since a code of its own has no room for a byte that changed. */
static struct hc_parse *parse_bytes(const struct hc_encoder *enc)
{
	struct hc_match_buffers *out = &enc->space->match.buffers;

	memcpy(out->literals, enc->block + enc->start, enc->size);
	out->parse.mode = HC_MODE_HUFFMAN;
	out->parse.deltas = NULL;
	out->parse.extra = out->extra;
	out->parse.extra_size = 0;
	out->parse.nr_streams = 1;
	hc_set_stream(&out->parse.streams[HC_LITERAL_BYTES], HC_LITERALS, out->literals, enc->size);
	return &out->parse;
}

/* Above zero the match model is the likelier to win. */
static int score(const struct hc_weights *weights, const struct hc_survey *survey)
{
	int sum = weights->constant;
	unsigned int i;

#pragma GCC unroll 24
	for (i = 0; i < HC_WEIGHTS; i++)
		sum += weights->of_count[i] * survey->counts[i];
	return sum;
}

/* Counters cost the word model next to nothing, and the match model nearly all. */
static bool has_counters(const struct hc_survey *survey)
{
	const u8 *counts = &survey->counts[8 * HC_ON_THE_LINE];
	unsigned int i, sum = 0;

#pragma GCC unroll 8
	for (i = 0; i < 8; i++)
		sum += counts[i];
	return 2 * sum > HC_SURVEY_WORDS;
}

/*
 * Rows of 32-bit numbers miss in all but their top bytes. The first pass cannot see what
 * the word model makes of those, which may be all, while nothing matches.
 */
static bool has_rows_of_numbers(const struct hc_survey *survey)
{
	const u8 *missed = &survey->counts[8 * HC_MISSED];

	return 4 * min(missed[0], missed[4]) > 3 * HC_SURVEY_WORDS &&
	       8 * max(missed[3], missed[7]) < HC_SURVEY_WORDS;
}

/* A pattern that repeats costs the word model up to eight periods, and a mask for each line. */
static bool ends_in_a_pattern(const struct hc_stream *masks)
{
	return masks->count >= HC_LINES / 2 &&
	       !get_unaligned_le64(masks->symbols + masks->count - 8);
}

#define FEW_MOVES	10

/* Floats share a few top bytes. If no value comes back, nothing matches either. */
static bool is_array_of_floats(const struct hc_survey *survey, const struct hc_parse *word)
{
	unsigned int new_tops = survey->counts[8 * HC_MISSED + 7] +
				survey->counts[8 * HC_ON_THE_LINE + 7];

	return word->streams[HC_REACHES].count < FEW_MOVES && 4 * new_tops < 3 * HC_SURVEY_WORDS;
}

static bool words_may_win(const struct hc_level *level, const struct hc_survey *survey)
{
	return level->wary && (has_counters(survey) || has_rows_of_numbers(survey));
}

static bool matches_may_win(const struct hc_level *level, const struct hc_survey *survey,
			    const struct hc_parse *word)
{
	if (word->size > level->poor_size && !is_array_of_floats(survey, word))
		return true;
	return level->wary && ends_in_a_pattern(&word->streams[HC_MASKS]);
}

/* The score decides, but for the few kinds of data on which it errs badly. */
static struct hc_parse *run_models(struct hc_encoder *enc)
{
	const struct hc_level *level = enc->level;
	struct hc_parse *word, *match;
	struct hc_survey survey;
	int leaning;

	hc_take_survey(enc, &survey);
	leaning = score(enc->weights, &survey);
	if (leaning > level->doubt && !words_may_win(level, &survey))
		return priced(enc, hc_match_parse(enc));
	word = priced(enc, hc_word_parse(enc));
	if (leaning < -level->doubt && !matches_may_win(level, &survey, word))
		return word;
	match = priced(enc, hc_match_parse(enc));
	return match->size < word->size ? match : word;
}

static struct hc_parse *run_strategy(struct hc_encoder *enc)
{
	const struct hc_level *level = enc->level;
	struct hc_parse *parse;

	if (level->strategy == HC_BY_DRAFTS)
		return hc_refine_segment(enc);
	if (level->strategy == HC_NO_MODEL)
		parse = priced(enc, parse_bytes(enc));
	else if (enc->size < HC_SEGMENT)
		parse = priced(enc, hc_match_parse(enc));
	else
		parse = run_models(enc);
	hc_choose_own_codes(enc, parse);
	return parse;
}

/**
 * hc_is_worth_parsing() - tell whether the current segment may code to less than its size
 * @enc: the encoder
 *
 * Return: false if it is best stored.
 */
bool hc_is_worth_parsing(struct hc_encoder *enc)
{
	return enc->size == HC_SEGMENT ? !hc_is_noise(enc) : enc->size >= HC_MIN_CODED;
}

/**
 * hc_parse_segment() - model the current segment as the level asks
 * @enc: the encoder, at a segment of at least HC_MIN_CODED bytes
 *
 * Return: the streams with their codes.
 */
struct hc_parse *hc_parse_segment(struct hc_encoder *enc)
{
	bool is_full = enc->size == HC_SEGMENT;
	struct hc_parse *parse;

	enc->has_matches = false;
	parse = run_strategy(enc);
	if (is_full && enc->level->wary && hc_plain_is_smaller(enc, parse->size)) {
		parse = parse_bytes(enc);
		hc_choose_codes_exactly(enc, parse);
	}
	return parse;
}
