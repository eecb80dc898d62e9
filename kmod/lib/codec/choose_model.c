// SPDX-License-Identifier: GPL-2.0
/* Which models are tried on a segment, and which of its streams get their own code. */
#include "common/encoder.h"

static struct hc_parse *priced(const struct hc_encoder *enc, struct hc_parse *parse)
{
	hc_choose_codes(enc->tables, parse, enc->level->sample);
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
	hc_set_stream(&out->parse.streams[0], HC_LITERALS, out->literals, enc->size);
	return &out->parse;
}

/*
 * A word costs a bit at least, where a long match costs next to nothing. That shows
 * when the tokens are many, average little over that bit, and have few extra bits.
 */
#define MANY_TOKENS		(HC_WORDS / 4)
#define CHEAP_TOKEN_CENTIBITS	140
#define FEW_EXTRA_BYTES		(HC_SEGMENT / 16)

static bool is_monotonous(const struct hc_parse *word)
{
	unsigned int tokens = word->streams[HC_TOKENS].count;

	return tokens > MANY_TOKENS && word->extra_size < FEW_EXTRA_BYTES &&
	       100 * 8 * (word->size - word->extra_size) < CHEAP_TOKEN_CENTIBITS * tokens;
}

#define MANY_SMOOTH		(HC_SURVEY_WORDS * 3 / 8)

/* Digits are smooth too, but they are ASCII. */
static bool may_be_numbers(const struct hc_survey *survey)
{
	return survey->smooth >= MANY_SMOOTH && 2 * survey->ascii < survey->wide;
}

/* An array of floats or samples in which hardly a value comes back has no matches. */
#define FEW_MOVES		10

static bool is_array_of_numbers(const struct hc_survey *survey, const struct hc_parse *word)
{
	return word->streams[HC_REACHES].count < FEW_MOVES && may_be_numbers(survey);
}

static bool match_may_win(const struct hc_level *level, const struct hc_survey *survey,
			  const struct hc_parse *word)
{
	if (is_monotonous(word))
		return true;
	return survey->score >= level->word_only && word->size >= level->raw_size &&
	       word->extra_size * 100 >= word->size * level->raw_percent &&
	       !is_array_of_numbers(survey, word);
}

#define CLEAR_WIN_PERCENT	95

static struct hc_parse *compare_models(struct hc_encoder *enc, struct hc_parse *word)
{
	struct hc_parse *match = priced(enc, hc_match_parse(enc));
	unsigned int toll = match->streams[HC_TOKENS].count * enc->level->match_cost / 64;
	struct hc_parse *winner = match->size + toll < word->size ? match : word;
	bool clear = winner == word || match->size * 100 < word->size * CLEAR_WIN_PERCENT;

	if (clear) {
		enc->last_winner = winner->mode;
		enc->trust = enc->level->trusted_segments;
	}
	return winner;
}

static struct hc_parse *choose_model(struct hc_encoder *enc)
{
	const struct hc_level *level = enc->level;
	bool modelled = level->strategy != HC_NO_MODEL;
	struct hc_survey survey;
	struct hc_parse *word;

	if (enc->size < HC_SEGMENT)
		return priced(enc, modelled ? hc_match_parse(enc) : parse_bytes(enc));
	survey = hc_survey(enc);
	if (hc_is_noise(enc, &survey))
		return NULL;
	if (!modelled)
		return priced(enc, parse_bytes(enc));
	if (survey.score >= level->match_only && !may_be_numbers(&survey))
		return priced(enc, hc_match_parse(enc));
	if (enc->trust) {
		enc->trust--;
		return priced(enc, enc->last_winner == HC_MODE_WORD ? hc_word_parse(enc) :
								      hc_match_parse(enc));
	}
	word = priced(enc, hc_word_parse(enc));
	return match_may_win(level, &survey, word) ? compare_models(enc, word) : word;
}

/* In this many symbols, even a misfit too small for a sample to show is worth a code. */
#define LONG_STREAM		1600

static bool deserves_own_code(const struct hc_encoder *enc, const struct hc_stream *stream)
{
	const struct hc_level *level = enc->level;

	if (!(level->own_families & BIT(stream->family)) || stream->count < level->own_count)
		return false;
	if (!level->own_doubt || stream->count >= LONG_STREAM)
		return true;
	return hc_shared_code_misfit(enc, stream) > level->own_doubt;
}

/**
 * hc_parse_segment() - model the current segment as the level asks
 * @enc: the encoder
 *
 * Return: the streams with their codes, or NULL if the segment is best stored.
 */
struct hc_parse *hc_parse_segment(struct hc_encoder *enc)
{
	struct hc_parse *parse;
	unsigned int i;

	if (enc->size < HC_MIN_CODED)
		return NULL;
	enc->has_matches = false;
	if (enc->level->strategy == HC_BY_DRAFTS)
		return hc_refine_segment(enc);
	parse = choose_model(enc);
	hc_end_vectors(enc);
	for (i = 0; parse && i < parse->nr_streams; i++) {
		if (deserves_own_code(enc, &parse->streams[i]))
			hc_try_own_code(enc, &parse->streams[i], enc->level->own_margin);
	}
	return parse;
}
