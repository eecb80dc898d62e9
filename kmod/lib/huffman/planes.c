// SPDX-License-Identifier: GPL-2.0
/* The tables for bit planes, and coding them a bit at a time where vectors cannot be used. */
#include "planes.h"

/**
 * huff_fill_plane_encoder() - fill in the codewords
 * @encoder: receives them; an unused symbol gets length 0
 * @code: from huff_code_init(), with no codeword above HUFF_PLANES bits
 */
void huff_fill_plane_encoder(struct huff_plane_encoder *encoder, const struct huff_code *code)
{
	unsigned int bits, rank = 0, padded = 0;

	memset(encoder, 0, sizeof(*encoder));
	for (bits = 1; bits <= HUFF_PLANES; bits++) {
		for (; rank < code->end[bits]; rank++, padded += BIT(HUFF_PLANES - bits)) {
			u8 symbol = code->symbols[rank];

			encoder->heads[symbol] = padded >> HUFF_TAIL_BITS;
			encoder->tails[symbol] = bits << HUFF_LENGTH_SHIFT |
						 padded % BIT(HUFF_TAIL_BITS);
		}
	}
}

/**
 * huff_fill_plane_decoder() - fill in the ranks
 * @decoder: receives them. A symbol that is alone gets both codewords of one bit.
 * @code: from huff_code_init(), with a symbol at least and no codeword above HUFF_PLANES bits
 */
void huff_fill_plane_decoder(struct huff_plane_decoder *decoder, const struct huff_code *code)
{
	unsigned int plane;

	memcpy(decoder->symbols, code->symbols, HUFF_SYMBOLS);
	if (code->used == 1)
		decoder->symbols[1] = code->symbols[0];
	for (plane = 0; plane < HUFF_PLANES; plane++) {
		unsigned int end = code->end[plane + 1] + (code->used == 1);

		decoder->ends[plane] = min_t(u32, end, U8_MAX) * 0x01010101;
		decoder->goes_on[plane] = end < code->used ? -1 : 0;
	}
}

/* Sends a bit of each codeword in @active. Returns those that have more. */
static u64 encode_plane(struct huff_writer *out, const struct huff_batch *batch, u64 active,
			unsigned int plane)
{
	const struct huff_plane_encoder *encoder = batch->encoder;
	unsigned int count = 0;
	u64 bits = 0, longer = 0;

	for (; active; active &= active - 1) {
		unsigned int place = __ffs64(active), symbol = batch->symbols[place];
		unsigned int tail = encoder->tails[symbol];
		u64 padded = encoder->heads[symbol] << HUFF_TAIL_BITS | tail % BIT(HUFF_TAIL_BITS);

		bits |= (padded >> (HUFF_PLANES - 1 - plane) & 1) << count++;
		longer |= (u64)(tail >> HUFF_LENGTH_SHIFT > plane + 1) << place;
	}
	huff_put_long(out, bits, count);
	return longer;
}

/**
 * huff_encode_planes() - append the planes of a list of batches
 * @out: with room for HUFF_PLANES_SIZE() and HUFF_SLACK bytes
 * @batches: the list, in which every symbol has a codeword
 * @end: its end
 */
void huff_encode_planes(struct huff_writer *out, const struct huff_batch *batches,
			const struct huff_batch *end)
{
	unsigned int count, plane, k;
	u64 active[HUFF_GROUP];

	for (; batches < end; batches += count) {
		count = min_t(unsigned long, end - batches, HUFF_GROUP);
		for (k = 0; k < count; k++)
			active[k] = batches[k].in_use;
		for (plane = 0; plane < HUFF_PLANES; plane++) {
			for (k = 0; k < count; k++)
				active[k] = encode_plane(out, &batches[k], active[k], plane);
		}
	}
}

/* Takes a bit for each rank in @active. Returns those whose codewords go on. */
static u64 decode_plane(struct huff_reader *in, const struct huff_batch *batch, u64 active,
			unsigned int plane)
{
	u64 bits = huff_peek64(in->data, in->pos), longer = 0;
	u8 end = batch->decoder->ends[plane];

	in->pos += hweight64(active);
	for (; active; active &= active - 1, bits >>= 1) {
		unsigned int place = __ffs64(active);
		u8 rank = batch->symbols[place] + (bits & 1);

		batch->symbols[place] = rank + hc_select_below(rank, end, 0, rank - end);
		longer |= (u64)(rank >= end) << place;
	}
	return longer & batch->decoder->goes_on[plane];
}

/* Until the last plane is in, a batch has ranks in place of symbols. */
static void decode_group(struct huff_reader *in, const struct huff_batch *batches,
			 unsigned int count)
{
	unsigned int plane, k, i;
	u64 active[HUFF_GROUP];

	for (k = 0; k < count; k++) {
		active[k] = batches[k].in_use;
		memset(batches[k].symbols, 0, HUFF_BATCH);
	}
	for (plane = 0; plane < HUFF_PLANES; plane++) {
		for (k = 0; k < count; k++)
			active[k] = decode_plane(in, &batches[k], active[k], plane);
	}
	for (k = 0; k < count; k++) {
		const struct huff_batch *batch = &batches[k];

		for (i = 0; i < hweight64(batch->in_use); i++)
			batch->symbols[i] = batch->decoder->symbols[batch->symbols[i]];
	}
}

/**
 * huff_decode_planes() - take the planes of a list of batches
 * @in: with HUFF_PLANES_SIZE() and HUFF_SLACK readable bytes ahead. The caller checks where
 *	it ended.
 * @batches: the list
 * @end: its end
 */
void huff_decode_planes(struct huff_reader *in, const struct huff_batch *batches,
			const struct huff_batch *end)
{
	unsigned int count;

	for (; batches < end; batches += count) {
		count = min_t(unsigned long, end - batches, HUFF_GROUP);
		decode_group(in, batches, count);
	}
}
