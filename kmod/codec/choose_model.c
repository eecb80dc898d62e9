// SPDX-License-Identifier: GPL-2.0
/* What each level does with a segment: which models it tries, and when it gives up. */
#include "common/encoder.h"

/**
 * struct level - a level's trade of time for size
 * @text: with this many words of text in the survey, only the match model runs
 * @raw_percent: the match model runs too if the word model sends this share as
 *	extra bits, which shows that it found little structure
 * @raw_size: but only if the word model needs this many bytes
 * @match_cost: the 64ths of a byte that each match counts for, in decoding time
 * @sample: about how many symbols of a stream choose its shared code
 * @own_families: a bit for each family whose streams may get their own code
 * @own_count: the fewest symbols for which that is tried
 * @own_margin: the bytes that it must save
 */
struct level {
	u16 text;
	u16 raw_percent;
	u16 raw_size;
	u16 match_cost;
	u16 sample;
	u16 own_families;
	u16 own_count;
	u16 own_margin;
};

static const struct level levels[HC_LEVEL_MAX + 1] = {
	[0] = { .sample = 128,
		.own_families = BIT(HC_LITERALS), .own_count = 256, .own_margin = 240 },
	[1] = { .text = 32, .raw_percent = 80, .raw_size = 2400, .match_cost = 150, .sample = 64,
		.own_families = BIT(HC_LITERALS), .own_count = 2000, .own_margin = 200 },
	[2] = { .text = 6, .raw_percent = 72, .match_cost = 8, .sample = 128,
		.own_families = BIT(HC_LITERALS), .own_count = 500, .own_margin = 24 },
	[3] = { .text = 40, .raw_percent = 57, .sample = 600,
		.own_families = U16_MAX, .own_count = 200, .own_margin = 8 },
};

#define FEW_MOVES	10

static struct hc_parse *priced(const struct hc_encoder *enc, struct hc_parse *parse)
{
	hc_choose_codes(enc->tables, parse, levels[enc->level].sample);
	return parse;
}

/* Level 0 works on a copy, since a code of its own has no room for a byte that changed. */
static struct hc_parse *parse_bytes(const struct hc_encoder *enc)
{
	struct hc_match_buffers *out = &enc->space->match;

	memcpy(out->literals, enc->block + enc->start, enc->size);
	out->parse.mode = HC_MODE_HUFFMAN;
	out->parse.extra = out->extra;
	out->parse.extra_size = 0;
	out->parse.nr_streams = 1;
	hc_set_stream(&out->parse.streams[0], HC_LITERALS, out->literals, enc->size);
	return &out->parse;
}

static bool match_may_win(const struct hc_encoder *enc, const struct level *level,
			  const struct hc_parse *word)
{
	unsigned int tokens = word->streams[HC_TOKENS].count;

	/* A word costs a bit at least, where a long match costs next to nothing. */
	if (word->size - word->extra_size < tokens / 4 && word->extra_size < HC_SEGMENT / 16 &&
	    tokens > HC_WORDS / 4)
		return true;
	if (word->extra_size * 100 < word->size * level->raw_percent ||
	    word->size < level->raw_size)
		return false;
	/* An array of floats or samples in which no value comes back has no matches. */
	return word->streams[HC_REACHES].count >= FEW_MOVES ||
	       hc_count_smooth(enc) < HC_SURVEY_WORDS * 3 / 8;
}

static struct hc_parse *choose_model(struct hc_encoder *enc, const struct level *level)
{
	struct hc_parse *word, *match;
	unsigned int toll;

	if (enc->size == HC_SEGMENT && hc_is_noise(enc))
		return NULL;
	if (!enc->level)
		return priced(enc, parse_bytes(enc));
	if (enc->size < HC_SEGMENT || hc_count_text(enc) >= level->text)
		return priced(enc, hc_match_parse(enc));
	word = priced(enc, hc_word_parse(enc));
	if (!match_may_win(enc, level, word))
		return word;
	match = priced(enc, hc_match_parse(enc));
	toll = match->streams[HC_TOKENS].count * level->match_cost / 64;
	return match->size + toll < word->size ? match : word;
}

/**
 * hc_parse_segment() - model the current segment as the level asks
 * @enc: the encoder
 *
 * Return: the streams with their codes, or NULL if the segment is best stored.
 */
struct hc_parse *hc_parse_segment(struct hc_encoder *enc)
{
	const struct level *level = &levels[enc->level];
	struct hc_parse *parse;
	unsigned int i;

	if (enc->size < HC_MIN_CODED)
		return NULL;
	parse = choose_model(enc, level);
	hc_end_avx2(enc);
	for (i = 0; parse && i < parse->nr_streams; i++) {
		struct hc_stream *stream = &parse->streams[i];

		if (level->own_families & BIT(stream->family) && stream->count >= level->own_count)
			hc_try_own_code(enc, stream, level->own_margin);
	}
	return parse;
}
