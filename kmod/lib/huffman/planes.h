/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Coding in bit planes. Streams are cut into batches of 64 symbols, and plane j of a batch
 * holds bit j of each codeword that is that long. So one step decodes a bit of 64 symbols.
 * A group of batches takes turns, plane by plane, so that several steps are in flight.
 *
 * A symbol's "rank" is its place in the order of the codewords. For each symbol the decoder
 * keeps the rank that it would have if its codeword ended in this plane. It has ended if
 * that is below the number n of codewords that are no longer. Otherwise the rank in the next
 * plane is n + 2 * (rank - n) + the next bit, and in a complete code that fits a byte.
 */
#ifndef HUFFCOMP_PLANES_H
#define HUFFCOMP_PLANES_H

#include "bits.h"
#include "code.h"

/* The longest codeword. */
#define HUFF_PLANES		11U
#define HUFF_BATCH		64U
#define HUFF_GROUP		8U

/* The most bytes that so many symbols take. */
#define HUFF_PLANES_SIZE(symbols)	DIV_ROUND_UP((symbols) * HUFF_PLANES, 8)

/**
 * struct huff_plane_decoder - what decoding needs of a code
 * @symbols: by rank
 * @ends: for each plane, how many codewords end in it or before, but at most 255. Each byte
 *	has that number, since a 32-bit element is the smallest that a load spreads for free.
 * @goes_on: for each plane, -1 if any codeword is longer, and otherwise 0
 */
struct huff_plane_decoder {
	u8 symbols[HUFF_SYMBOLS];
	u32 ends[HUFF_PLANES];
	s8 goes_on[HUFF_PLANES];
} __aligned(64);

/* How many of a codeword's bits its head has, and where its tail has the length. */
#define HUFF_HEAD_BITS		8U
#define HUFF_TAIL_BITS		(HUFF_PLANES - HUFF_HEAD_BITS)
#define HUFF_LENGTH_SHIFT	4U

/**
 * struct huff_plane_encoder - the codewords by symbol, each padded with zeros to HUFF_PLANES bits
 * @heads: the first bits
 * @tails: the others, and above them the length
 */
struct huff_plane_encoder {
	u8 heads[HUFF_SYMBOLS];
	u8 tails[HUFF_SYMBOLS];
} __aligned(64);

/**
 * struct huff_batch - up to HUFF_BATCH symbols of one stream
 * @encoder: their code, when writing
 * @decoder: or when reading
 * @symbols: HUFF_BATCH bytes. The decoder clears those that are not in use.
 * @in_use: a bit for each symbol, from the bottom up
 */
struct huff_batch {
	union {
		const struct huff_plane_encoder *encoder;
		const struct huff_plane_decoder *decoder;
	};
	u8 *symbols;
	u64 in_use;
};

/* How long a list of batches must be, for so many symbols in so many streams. */
#define HUFF_BATCHES(symbols, streams)	((symbols) / HUFF_BATCH + (streams) + HUFF_GROUP)

/* Appends a stream to a list, in the code of @like and from its symbols on. Returns the end. */
static __always_inline struct huff_batch *huff_add_batches(struct huff_batch *next,
							   struct huff_batch like,
							   unsigned long count)
{
	like.in_use = U64_MAX;
	for (; count >= HUFF_BATCH; count -= HUFF_BATCH, like.symbols += HUFF_BATCH)
		*next++ = like;
	like.in_use = BIT_ULL(count) - 1;
	*next = like;
	return next + !!count;
}

void huff_fill_plane_encoder(struct huff_plane_encoder *encoder, const struct huff_code *code);
void huff_fill_plane_decoder(struct huff_plane_decoder *decoder, const struct huff_code *code);
void huff_encode_planes(struct huff_writer *out, const struct huff_batch *batches,
			const struct huff_batch *end);
void huff_decode_planes(struct huff_reader *in, const struct huff_batch *batches,
			const struct huff_batch *end);

/* Under CPU_WIDE. They give the same results, and may add empty batches from @end on. */
void huff_make_plane_encoder_wide(struct huff_plane_encoder *encoder,
				  const u8 lengths[HUFF_SYMBOLS]);
bool huff_make_plane_decoder_wide(struct huff_plane_decoder *decoder,
				  const u8 lengths[HUFF_SYMBOLS]);
void huff_encode_planes_wide(struct huff_writer *out, const struct huff_batch *batches,
			     struct huff_batch *end);
void huff_decode_planes_wide(struct huff_reader *in, const struct huff_batch *batches,
			     struct huff_batch *end);

#endif /* HUFFCOMP_PLANES_H */
