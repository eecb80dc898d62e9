// SPDX-License-Identifier: GPL-2.0
/* Choosing a shared code for each stream, or making it one of its own. */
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
			huff_unrolled
			for (w = 0; w < words; w++)
				sums[w] += hc_word(&tables->lengths[stream->symbols[i]][first], w);
		}
		huff_unrolled
		for (w = 0; w < words; w++) {
			even[w] += sums[w] & EVEN_BYTES;
			odd[w] += sums[w] >> 8 & EVEN_BYTES;
		}
	}
	huff_unrolled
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
static unsigned int choose_shared(const struct hc_encoder *enc, struct hc_stream *stream)
{
	const struct hc_family_info *family = &hc_families[stream->family];
	unsigned int count = stream->count, best = U32_MAX, i, seen;
	unsigned int stride = enc->level == HC_LEVEL_MAX ? 1 : 1 + count / 128;
	u32 prices[HC_FAMILY_MAX];

	hc_price_family(enc->tables, stream, stride, prices);
	for (i = 0; i < family->count; i++)
		best = min(best, prices[i] * HC_FAMILY_MAX + i);
	stream->code = family->first + best % HC_FAMILY_MAX;
	seen = count / (stride * BATCH) * BATCH + min(count % (stride * BATCH), BATCH);
	return best / HC_FAMILY_MAX * count / max(seen, 1U);
}

/* Four counters a symbol keep a run of one symbol from waiting on one counter. */
static void count_symbols(struct hc_own_scratch *own, const struct hc_stream *stream)
{
	unsigned int i, k, count = stream->count;
	const u8 *symbols = stream->symbols;

	memset(own->partial, 0, sizeof(own->partial));
	for (i = 0; i + 4 <= count; i += 4) {
		huff_unrolled
		for (k = 0; k < 4; k++)
			own->partial[k][symbols[i + k]]++;
	}
	for (; i < count; i++)
		own->partial[0][symbols[i]]++;
	for (i = 0; i < HUFF_SYMBOLS; i++)
		own->counts[i] = own->partial[0][i] + own->partial[1][i] + own->partial[2][i] +
				 own->partial[3][i];
}

/* Returns the stream's size in bits, the code's lengths included. */
static unsigned int make_own(const struct hc_encoder *enc, struct hc_stream *stream)
{
	unsigned int lengths_code = hc_families[HC_OWN_LENGTHS].first, bits = 0, i;
	struct hc_own_scratch *own = &enc->space->own;

	count_symbols(own, stream);
	huff_lengths_from_counts(own->lengths, own->counts, HUFF_LANE_BITS, &own->huff);
	for (i = 0; i < HUFF_SYMBOLS; i++)
		bits += own->counts[i] * own->lengths[i];
	for (i = 0; i < HC_OWN_SYMBOLS; i++) {
		stream->own[i] = own->lengths[2 * i] | own->lengths[2 * i + 1] << 4;
		bits += (u8)enc->tables->encode[lengths_code][stream->own[i]];
	}
	return bits;
}

static unsigned int choose_code(const struct hc_encoder *enc, struct hc_stream *stream)
{
	unsigned int shared = choose_shared(enc, stream), own;

	if (stream->count < 200 || !(48 >> stream->family & 1))
		return shared;
	own = make_own(enc, stream);
	if (own + 8 * 16 >= shared)
		return shared;
	stream->code = HC_OWN_CODE;
	return own;
}

/**
 * hc_choose_codes() - give each stream of a parse its code, and the parse its size
 * @enc: the encoder
 * @parse: from a model
 */
void hc_choose_codes(struct hc_encoder *enc, struct hc_parse *parse)
{
	unsigned int i, bits = 0;

	for (i = 0; i < parse->nr_streams; i++)
		bits += choose_code(enc, &parse->streams[i]);
	parse->size = bits / 8 + parse->extra_size;
	if (parse->mode == HC_MODE_WORD && parse->zero_lines)
		parse->size += sizeof(parse->zero_lines);
}
