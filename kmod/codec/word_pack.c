// SPDX-License-Identifier: GPL-2.0
/* Turning a word parser's choices into tokens, distance symbols and extra bits. */
#include "word.h"

/* Returns the number of extra bits. */
static __always_inline unsigned long pack_distances(const struct hc_encoder *enc)
{
	const struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	const struct hc_range *ranges = enc->tables->reach;
	unsigned int i, count = choices->nr_distances, latest = 1, previous = 2;
	struct huff_writer extra = { out->extra };

	put_unaligned_le64(0, out->extra);
	for (i = 0; i < count; i++) {
		unsigned int distance = choices->distances[i];
		unsigned int reach = hc_select_below(distance ^ previous, 1, 0, distance);
		unsigned int symbol = hc_reach_symbol(reach);

		out->distances[i] = symbol;
		huff_put(&extra, (reach - ranges[symbol].base) / 8, ranges[symbol].bits);
		previous = latest;
		latest = distance;
	}
	return 8 * (extra.next - out->extra) + extra.count;
}

/* Extra bits go out a whole word at a time, since a residual can have 64. */
static __always_inline void pack(const struct hc_encoder *enc, bool bmi2)
{
	const struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	const struct hc_tables *tables = enc->tables;
	unsigned long i, count = choices->nr_words, pos = pack_distances(enc);
	u64 pending = huff_low_bits(hc_word(out->extra, pos / 64), pos % 64);

	for (i = 0; i < count; i++) {
		u64 residual = choices->residuals[i];
		unsigned int symbol = hc_word_token(tables, residual, choices->predictors[i], bmi2);
		const struct hc_word_token *token = &tables->word[symbol];
		u64 bits = hc_gather(residual, token, bmi2);
		unsigned long next = pos + token->bits;

		out->tokens[i] = symbol;
		pending |= bits << pos % 64;
		put_unaligned_le64(pending, out->extra + pos / 64 * 8);
		pending = hc_select_below(pos | 63, next, bits >> 1 >> ~pos % 64, pending);
		pos = next;
	}
	put_unaligned_le64(pending, out->extra + pos / 64 * 8);
	out->parse.extra_size = DIV_ROUND_UP(pos, 8);
}

HUFF_VARIANTS(void, pack, (const struct hc_encoder *enc), enc)

/**
 * hc_word_pack() - make the word model's streams from a parser's choices
 * @enc: the encoder
 */
void hc_word_pack(struct hc_encoder *enc)
{
	const struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	struct hc_parse *parse = &out->parse;

	HUFF_CALL(enc->bmi2, pack, enc);
	parse->mode = HC_MODE_WORD;
	parse->extra = out->extra;
	parse->nr_streams = 2;
	hc_set_stream(&parse->streams[0], HC_WORD_TOKENS, out->tokens, choices->nr_words);
	hc_set_stream(&parse->streams[1], HC_WORD_DISTANCES, out->distances, choices->nr_distances);
}
