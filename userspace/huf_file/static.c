// SPDX-License-Identifier: GPL-2.0
/*
 * The static method: one code for the block. Each quarter of the data has a
 * stream of its own, so that the decoder's four chains of lookups overlap.
 */
#include "method.h"
#include "stored_code.h"

#define STREAMS		4
/* The payload starts with the offset of each stream. */
#define DIRECTORY_SIZE	(STREAMS * sizeof(u32))

/* All the whole codewords at the start of LOOKUP_BITS bits. None if the first is longer. */
struct lookup {
	u8 symbols[6];
	u8 count;
	u8 bits;
};

/* A round is as many lookups as one load feeds, then perhaps one long codeword. */
#define ROUND_LOOKUPS	(BITIO_MAX_BITS / LOOKUP_BITS)
#define ROUND_IN	DIV_ROUND_UP(ROUND_LOOKUPS * LOOKUP_BITS + STORED_CODE_MAX_BITS, 8)
#define ROUND_OUT	(ROUND_LOOKUPS * sizeof(struct lookup))

struct decoder {
	struct lookup lookups[LOOKUP_SIZE];
	struct symbol_decoder single;
	const u8 *payload;
	size_t payload_size;
};

struct stream {
	size_t bit;
	u8 *out, *out_end;
};

static size_t quarter_start(size_t size, size_t index)
{
	return size * index / STREAMS;
}

/* Neighbours go to different tables, or each would wait for an equal one's store. */
static void count_bytes(u32 counts[HUFF_SYMBOLS], const u8 *data, size_t size)
{
	u32 part[8][HUFF_SYMBOLS] = {};
	size_t i, j;

	for (i = 0; i + 8 <= size; i += 8) {
#pragma GCC unroll 8
		for (j = 0; j < 8; j++)
			part[j][data[i + j]]++;
	}
	for (; i < size; i++)
		part[0][data[i]]++;

	memset(counts, 0, sizeof(part[0]));
	for (j = 0; j < 8; j++)
		for (i = 0; i < HUFF_SYMBOLS; i++)
			counts[i] += part[j][i];
}

static u8 *encode_stream(u8 *out, const struct symbol_encoder *encoder, const u8 *data,
			 const u8 *end)
{
	struct bit_sink sink = { out };

	for (; end - data >= 4; data += 4) {
		unsigned int bits = 0;
		u64 joined = 0;

#pragma GCC unroll 4
		for (int i = 3; i >= 0; i--) {
			u32 entry = encoder->table[data[i]];

			joined = joined << (u8)entry | entry >> 8;
			bits += (u8)entry;
		}
		if (likely(bits <= BITIO_MAX_BITS))
			sink_put(&sink, joined, bits);
		else
			for (int i = 0; i < 4; i++)
				symbol_put(&sink, encoder, data[i]);
	}
	while (data < end)
		symbol_put(&sink, encoder, *data++);
	return sink_align(&sink);
}

/* An optimal code never averages more than 8 bits, so the payload has room. */
static size_t static_encode(u8 *payload, const u8 *data, size_t size)
{
	struct bit_sink sink = { payload + DIRECTORY_SIZE };
	struct symbol_encoder encoder;
	u32 counts[HUFF_SYMBOLS];
	u8 *out;

	count_bytes(counts, data, size);
	stored_code_put(&sink, &encoder, counts);
	out = sink_align(&sink);
	for (size_t i = 0; i < STREAMS; i++) {
		put_unaligned_le32(out - payload, payload + i * sizeof(u32));
		out = encode_stream(out, &encoder, data + quarter_start(size, i),
				    data + quarter_start(size, i + 1));
	}
	return out - payload;
}

static void fill_lookups(struct decoder *decoder)
{
	for (size_t window = 0; window < LOOKUP_SIZE; window++) {
		struct lookup *lookup = &decoder->lookups[window];
		unsigned int count = 0, bits = 0;

		*lookup = (struct lookup){};
		while (count < sizeof(lookup->symbols)) {
			u16 entry = decoder->single.table[window >> bits];

			if (!entry || bits + (u8)entry > LOOKUP_BITS)
				break;
			lookup->symbols[count++] = entry >> 8;
			bits += (u8)entry;
		}
		lookup->count = count;
		lookup->bits = bits;
	}
}

/* A stream may stray into the next one; static_decode() refuses that afterwards. */
static size_t safe_rounds(const struct decoder *decoder, const struct stream *stream)
{
	size_t loaded = stream->bit / 8 + sizeof(u64);

	if (loaded > decoder->payload_size)
		return 0;
	return min((decoder->payload_size - loaded) / ROUND_IN,
		   (size_t)(stream->out_end - stream->out) / ROUND_OUT);
}

static noinline size_t decode_one(const struct decoder *decoder, size_t bit, u8 *out)
{
	struct bit_source source = { decoder->payload, decoder->payload_size, bit };

	*out = symbol_get(&source, &decoder->single);
	return source.bit;
}

/* A long codeword makes the lookups stand still, so one test at the end finds it. */
static __always_inline void decode_round(const struct decoder *decoder, const u8 *payload,
					 struct stream *stream)
{
	u64 window = get_unaligned_le64(payload + stream->bit / 8) >> stream->bit % 8;
	size_t bits;

#pragma GCC unroll 4
	for (size_t i = 0; i < ROUND_LOOKUPS; i++) {
		const struct lookup *lookup = &decoder->lookups[window % LOOKUP_SIZE];

		bits = lookup->bits;
		memcpy(stream->out, lookup, sizeof(*lookup));
		stream->out += lookup->count;
		stream->bit += bits;
		window >>= bits;
	}
	if (unlikely(!bits))
		stream->bit = decode_one(decoder, stream->bit, stream->out++);
}

/* Advances @n streams together until one is near the end of a buffer. */
static __always_inline void decode_together(const struct decoder *decoder, struct stream *streams,
					    size_t n)
{
	const u8 *payload = decoder->payload;
	/* A copy that no store can alias stays in registers. */
	struct stream local[STREAMS];

	for (;;) {
		size_t rounds = SIZE_MAX;

		for (size_t i = 0; i < n; i++)
			rounds = min(rounds, safe_rounds(decoder, &streams[i]));
		if (!rounds)
			return;

		memcpy(local, streams, n * sizeof(*streams));
		while (rounds--) {
#pragma GCC unroll 4
			for (size_t i = 0; i < n; i++)
				decode_round(decoder, payload, &local[i]);
		}
		memcpy(streams, local, n * sizeof(*streams));
	}
}

static bool static_decode(u8 *data, size_t size, const u8 *payload, size_t payload_size)
{
	struct bit_source source = { payload, payload_size };
	struct stream streams[STREAMS];
	size_t offsets[STREAMS + 1];
	struct decoder decoder;

	for (size_t i = 0; i < STREAMS; i++) {
		offsets[i] = source_get(&source, 32);
		if (offsets[i] > payload_size)
			return false;
		streams[i] = (struct stream){ offsets[i] * 8, data + quarter_start(size, i),
					      data + quarter_start(size, i + 1) };
	}
	offsets[STREAMS] = payload_size;
	if (!stored_code_get(&source, &decoder.single) || source_bytes_used(&source) != offsets[0])
		return false;

	decoder.payload = payload;
	decoder.payload_size = payload_size;
	fill_lookups(&decoder);
	decode_together(&decoder, streams, STREAMS);
	for (size_t i = 0; i < STREAMS; i++) {
		struct stream *stream = &streams[i];

		decode_together(&decoder, stream, 1);
		while (stream->out < stream->out_end)
			stream->bit = decode_one(&decoder, stream->bit, stream->out++);
		if (DIV_ROUND_UP(stream->bit, 8) != offsets[i + 1])
			return false;
	}
	return true;
}

const struct method static_method = { "static", static_encode, static_decode };
