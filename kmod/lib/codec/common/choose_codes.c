// SPDX-License-Identifier: GPL-2.0
/* Choosing a code for each stream. */
#include "encoder.h"

/* So many lengths are summed in a byte, and taken together in a sample. */
#define BATCH		16U
#define GROUPS		(HC_FAMILY_MAX / 8)
#define EVEN_BYTES	0x00ff00ff00ff00ffULL

static_assert(BATCH * HUFF_LANE_BITS <= U8_MAX, "a batch's sum fits a byte");

/* The prices of two groups of eight codes, in 16-bit counters that share a few registers. */
struct prices {
	u64 even[GROUPS];
	u64 odd[GROUPS];
};

static __always_inline void price_batch(struct prices *prices, const u8 *first, const u8 *second,
					const u8 *symbols, unsigned long count, unsigned int groups)
{
	u64 sums[GROUPS] = {};
	unsigned long i;

#pragma GCC unroll 4
	for (i = 0; i < count; i++) {
		sums[0] += hc_word(first, symbols[i]);
		if (groups > 1)
			sums[1] += hc_word(second, symbols[i]);
	}
#pragma GCC unroll 2
	for (i = 0; i < groups; i++) {
		prices->even[i] += sums[i] & EVEN_BYTES;
		prices->odd[i] += sums[i] >> 8 & EVEN_BYTES;
	}
}

static __always_inline void price(const u8 (*lengths)[HUFF_SYMBOLS][8],
				  const struct hc_stream *stream, unsigned long step, u16 *all,
				  unsigned int groups)
{
	unsigned long start, i, count = stream->count;
	const u8 *first = lengths[0][0], *second = lengths[groups - 1][0];
	struct prices prices = {};

	/* Or gcc adds their places in the tables to every symbol. */
	OPTIMIZER_HIDE_VAR(first);
	OPTIMIZER_HIDE_VAR(second);
	for (start = 0; start + BATCH <= count; start += step)
		price_batch(&prices, first, second, stream->symbols + start, BATCH, groups);
	if (step == BATCH)
		price_batch(&prices, first, second, stream->symbols + start, count % BATCH, groups);
#pragma GCC unroll 16
	for (i = 0; i < 8 * groups; i++)
		all[i] = (i % 2 ? prices.odd : prices.even)[i / 8] >> i % 8 / 2 * 16;
}

/* Prices a batch in every @step symbols. Returns where in @all the family's prices start. */
static const u16 *price_family(const struct hc_tables *tables, const struct hc_stream *stream,
			       unsigned int step, u16 all[HC_FAMILY_MAX])
{
	const struct hc_family_info *family = &hc_families[stream->family];

	if (family->first % 8 + family->count > 8)
		price(&tables->lengths[family->first / 8], stream, step, all, 2);
	else
		price(&tables->lengths[family->first / 8], stream, step, all, 1);
	return all + family->first % 8;
}

/**
 * hc_choose_shared() - give a stream the shared code in which it is shortest
 * @tables: the shared tables
 * @stream: at most HC_SEGMENT symbols
 * @sample: about how many of them to judge it by
 * @nr_codes: how many of its family's codes to choose from
 *
 * Return: its size in bits, which is exact unless @sample is below its length.
 */
unsigned int hc_choose_shared(const struct hc_tables *tables, struct hc_stream *stream,
			      unsigned int sample, unsigned int nr_codes)
{
	unsigned int count = stream->count, step = max(count * BATCH / sample, BATCH);
	unsigned int best = U32_MAX, i;
	u16 all[HC_FAMILY_MAX];
	const u16 *prices = price_family(tables, stream, step, all);

	for (i = 0; i < nr_codes; i++)
		best = min(best, prices[i] * HC_FAMILY_MAX + i);
	stream->code = hc_families[stream->family].first + best % HC_FAMILY_MAX;
	best /= HC_FAMILY_MAX;
	stream->bits = step == BATCH ? best : best * count / ((count - BATCH) / step + 1) / BATCH;
	return stream->bits;
}

/* Wide code prices every symbol in less time than a sample takes, so in planes all variants do. */
static unsigned int choose_shared(const struct hc_encoder *enc, struct hc_stream *stream,
				  unsigned int sample)
{
	if (hc_is_wide(enc->cpu))
		return hc_choose_shared_wide(enc->tables, stream);
	if (enc->tables->layout == HC_LAYOUT_PLANES)
		sample = U32_MAX;
	return hc_choose_shared(enc->tables, stream, sample, hc_families[stream->family].count);
}

/* The first stream may be literals that can also go as deltas. Keeps the smaller form. */
static unsigned int choose_first(const struct hc_encoder *enc, struct hc_parse *parse,
				 unsigned int sample)
{
	struct hc_stream *stream = &parse->streams[HC_LITERAL_BYTES];
	unsigned int bits = choose_shared(enc, stream, sample), delta_bits;
	const u8 *literals = stream->symbols;
	u8 code = stream->code;

	if (!parse->deltas)
		return bits;
	hc_set_stream(stream, HC_DELTAS, parse->deltas, stream->count);
	delta_bits = choose_shared(enc, stream, sample);
	if (delta_bits <= bits)
		return delta_bits;
	hc_set_stream(stream, HC_LITERALS, literals, stream->count);
	stream->code = code;
	stream->bits = bits;
	return bits;
}

static void set_size(struct hc_parse *parse, unsigned int stream_bits)
{
	parse->size = stream_bits / 8 + parse->extra_size;
	if (parse->mode == HC_MODE_WORD && parse->zero_lines)
		parse->size += sizeof(parse->zero_lines);
}

/**
 * hc_choose_codes() - give each stream of a parse a shared code, and the parse its size
 * @enc: the encoder
 * @parse: from a model
 */
void hc_choose_codes(const struct hc_encoder *enc, struct hc_parse *parse)
{
	unsigned int i, sample = enc->level->sample, bits = choose_first(enc, parse, sample);

	for (i = 1; i < parse->nr_streams; i++)
		bits += choose_shared(enc, &parse->streams[i], sample);
	set_size(parse, bits);
}

/* The lengths of an own code take at least a bit for each of their symbols. */
static unsigned int choose_exactly(const struct hc_encoder *enc, struct hc_stream *stream)
{
	unsigned int bits = choose_shared(enc, stream, U32_MAX);

	return bits > HC_OWN_SYMBOLS + stream->count ? hc_try_own_code(enc, stream, 0) : bits;
}

/* Makes @literals deltas if they then take fewer than @bits. Returns what they take. */
static unsigned int try_deltas(const struct hc_encoder *enc, struct hc_stream *literals,
			       const u8 *deltas, unsigned int bits)
{
	struct hc_stream trial = { deltas, literals->count, .family = HC_DELTAS };
	unsigned int delta_bits = choose_exactly(enc, &trial);

	if (delta_bits >= bits)
		return bits;
	hc_set_stream(literals, HC_DELTAS, deltas, literals->count);
	literals->code = trial.code;
	memcpy(literals->own, trial.own, sizeof(trial.own));
	return delta_bits;
}

/**
 * hc_choose_codes_exactly() - like hc_choose_codes(), by every symbol and with own codes
 * @enc: the encoder
 * @parse: from a model
 */
void hc_choose_codes_exactly(const struct hc_encoder *enc, struct hc_parse *parse)
{
	struct hc_stream *first = &parse->streams[HC_LITERAL_BYTES];
	unsigned int i, bits = choose_exactly(enc, first);

	if (parse->deltas)
		bits = try_deltas(enc, first, parse->deltas, bits);
	for (i = 1; i < parse->nr_streams; i++)
		bits += choose_exactly(enc, &parse->streams[i]);
	set_size(parse, bits);
}
