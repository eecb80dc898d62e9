// SPDX-License-Identifier: GPL-2.0
/* Choosing a shared code for each stream. */
#include "encoder.h"

/* As many lengths as can be summed in a byte. */
#define BATCH		(U8_MAX / HUFF_LANE_BITS)
#define EVEN_BYTES	0x00ff00ff00ff00ffULL

/* Prices the codes from @first on in @words * 8 counters that share a few registers. */
static __always_inline void price(const struct hc_tables *tables, const struct hc_stream *stream,
				  unsigned int stride, u32 *prices, unsigned int words)
{
	unsigned int first = hc_families[stream->family].first, start, i, w;
	u64 even[HC_FAMILY_MAX / 8] = {}, odd[HC_FAMILY_MAX / 8] = {};

	for (start = 0; start < stream->count; start += stride * BATCH) {
		unsigned int end = min_t(unsigned int, start + BATCH, stream->count);
		u64 sums[HC_FAMILY_MAX / 8] = {};

		for (i = start; i < end; i++) {
#pragma GCC unroll 16
			for (w = 0; w < words; w++)
				sums[w] += hc_word(&tables->lengths[stream->symbols[i]][first], w);
		}
#pragma GCC unroll 16
		for (w = 0; w < words; w++) {
			even[w] += sums[w] & EVEN_BYTES;
			odd[w] += sums[w] >> 8 & EVEN_BYTES;
		}
	}
#pragma GCC unroll 16
	for (i = 0; i < 8 * words; i++)
		prices[i] = (u16)((i % 2 ? odd : even)[i / 8] >> i % 8 / 2 * 16);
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
	if (hc_families[stream->family].count > 8)
		price(tables, stream, stride, prices, 2);
	else
		price(tables, stream, stride, prices, 1);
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

/**
 * hc_choose_codes() - give each stream of a parse its code, and the parse its size
 * @tables: the shared tables
 * @parse: from a model
 * @sample: about how many of a stream's symbols to judge it by
 */
void hc_choose_codes(const struct hc_tables *tables, struct hc_parse *parse, unsigned int sample)
{
	unsigned int i, bits = 0;

	for (i = 0; i < parse->nr_streams; i++)
		bits += choose_shared(tables, &parse->streams[i], sample);
	parse->size = bits / 8 + parse->extra_size;
	if (parse->mode == HC_MODE_WORD && parse->zero_lines)
		parse->size += sizeof(parse->zero_lines);
}
