// SPDX-License-Identifier: GPL-2.0
/* Choosing a code for each stream. */
#include "encoder.h"

/* As many lengths as can be summed in a byte. */
#define BATCH		(U8_MAX / HUFF_LANE_BITS)
#define EVEN_BYTES	0x00ff00ff00ff00ffULL

/* Prices @groups groups of eight codes, in counters that share a few registers. */
static __always_inline void price(const u8 (*lengths)[HUFF_SYMBOLS][8],
				  const struct hc_stream *stream, unsigned int stride,
				  u16 *prices, unsigned int groups)
{
	u64 even[HC_FAMILY_MAX / 8] = {}, odd[HC_FAMILY_MAX / 8] = {};
	unsigned long start, i, g;

	for (start = 0; start < stream->count; start += stride * BATCH) {
		const u8 *symbols = stream->symbols + start;
		u64 sums[HC_FAMILY_MAX / 8] = {};

#pragma GCC unroll 8
		for (i = min_t(unsigned long, stream->count - start, BATCH); i--;) {
#pragma GCC unroll 2
			for (g = 0; g < groups; g++)
				sums[g] += get_unaligned_le64(lengths[g][symbols[i]]);
		}
#pragma GCC unroll 2
		for (g = 0; g < groups; g++) {
			even[g] += sums[g] & EVEN_BYTES;
			odd[g] += sums[g] >> 8 & EVEN_BYTES;
		}
	}
#pragma GCC unroll 16
	for (i = 0; i < 8 * groups; i++)
		prices[i] = (i % 2 ? odd : even)[i / 8] >> i % 8 / 2 * 16;
}

/**
 * hc_price_family() - add up a stream's code lengths under each code of its family
 * @tables: the shared tables
 * @stream: at most HC_SEGMENT symbols
 * @stride: 1 to count all of them, or n for one batch in n
 * @prices: receives a number of bits for each code
 */
void hc_price_family(const struct hc_tables *tables, const struct hc_stream *stream,
		     unsigned int stride, u32 prices[HC_FAMILY_MAX])
{
	const struct hc_family_info *family = &hc_families[stream->family];
	unsigned int skipped = family->first % 8, i;
	u16 all[HC_FAMILY_MAX];

	if (skipped + family->count > 8)
		price(&tables->lengths[family->first / 8], stream, stride, all, 2);
	else
		price(&tables->lengths[family->first / 8], stream, stride, all, 1);
	for (i = 0; i < family->count; i++)
		prices[i] = all[skipped + i];
}

/* Returns an estimate of the stream's size in bits. */
static unsigned int choose_shared(const struct hc_tables *tables, struct hc_stream *stream,
				  unsigned int sample)
{
	const struct hc_family_info *family = &hc_families[stream->family];
	unsigned int count = stream->count, best = U32_MAX, i, seen;
	unsigned int stride = 1 + count / sample;
	u32 prices[HC_FAMILY_MAX];

	hc_price_family(tables, stream, stride, prices);
	for (i = 0; i < family->count; i++)
		best = min(best, prices[i] * HC_FAMILY_MAX + i);
	stream->code = family->first + best % HC_FAMILY_MAX;
	seen = count / (stride * BATCH) * BATCH + min(count % (stride * BATCH), BATCH);
	return best / HC_FAMILY_MAX * count / max(seen, 1U);
}

/* The last stream may be literals that can also go as deltas. Keeps the smaller form. */
static unsigned int choose_last(const struct hc_tables *tables, struct hc_parse *parse,
				unsigned int sample)
{
	struct hc_stream *stream = &parse->streams[parse->nr_streams - 1];
	unsigned int bits = choose_shared(tables, stream, sample), delta_bits;
	const u8 *literals = stream->symbols;
	u8 code = stream->code;

	if (!parse->deltas)
		return bits;
	hc_set_stream(stream, HC_DELTAS, parse->deltas, stream->count);
	delta_bits = choose_shared(tables, stream, sample);
	if (delta_bits <= bits)
		return delta_bits;
	hc_set_stream(stream, HC_LITERALS, literals, stream->count);
	stream->code = code;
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
 * @tables: the shared tables
 * @parse: from a model
 * @sample: about how many of a stream's symbols to judge it by
 */
void hc_choose_codes(const struct hc_tables *tables, struct hc_parse *parse, unsigned int sample)
{
	unsigned int i, bits = 0;

	for (i = 0; i + 1 < parse->nr_streams; i++)
		bits += choose_shared(tables, &parse->streams[i], sample);
	set_size(parse, bits + choose_last(tables, parse, sample));
}

/* The lengths of an own code take at least a bit for each of their symbols. */
static unsigned int choose_exactly(const struct hc_encoder *enc, struct hc_stream *stream)
{
	unsigned int bits = choose_shared(enc->tables, stream, U32_MAX);

	return bits > HC_OWN_SYMBOLS + stream->count ? hc_try_own_code(enc, stream, 0) : bits;
}

/* Makes @literals deltas if they then take fewer than @bits. Returns what they take. */
static unsigned int try_deltas(const struct hc_encoder *enc, struct hc_stream *literals,
			       const u8 *deltas, unsigned int bits)
{
	struct hc_stream trial = { deltas, literals->count, HC_DELTAS };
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
	struct hc_stream *stream, *last = &parse->streams[parse->nr_streams - 1];
	unsigned int bits = choose_exactly(enc, last);

	if (parse->deltas)
		bits = try_deltas(enc, last, parse->deltas, bits);
	for (stream = parse->streams; stream < last; stream++)
		bits += choose_exactly(enc, stream);
	set_size(parse, bits);
}
