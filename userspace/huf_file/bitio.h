/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bit streams of .huf files, packed from the least significant bit up.
 * The page codec has its own, which may change with any release.
 */
#ifndef HUFFCTL_BITIO_H
#define HUFFCTL_BITIO_H

#include "shim.h"

/* The most bits that one write or one peek moves. */
#define BITIO_MAX_BITS	56U

/* The buffer needs 8 bytes of room past the end of the stream. */
struct bit_sink {
	u8 *next;
	u64 pending;
	unsigned int count;
};

static __always_inline void sink_put(struct bit_sink *sink, u64 value, unsigned int bits)
{
	sink->pending |= value << sink->count;
	sink->count += bits;
	put_unaligned_le64(sink->pending, sink->next);
	sink->next += sink->count / 8;
	sink->pending >>= sink->count & ~7U;
	sink->count %= 8;
}

/* Pads with zeros to a whole byte, and returns the end of the stream. */
static inline u8 *sink_align(struct bit_sink *sink)
{
	sink_put(sink, 0, -sink->count % 8);
	return sink->next;
}

/* Past @size bytes a source yields zeros, so checking once at the end is enough. */
struct bit_source {
	const u8 *data;
	size_t size;
	size_t bit;
};

static __always_inline u64 source_peek(const struct bit_source *source)
{
	size_t byte = source->bit / 8;
	u8 tail[8] = {};

	if (likely(byte + 8 <= source->size))
		return get_unaligned_le64(source->data + byte) >> source->bit % 8;
	if (byte < source->size)
		memcpy(tail, source->data + byte, source->size - byte);
	return get_unaligned_le64(tail) >> source->bit % 8;
}

static __always_inline u32 source_get(struct bit_source *source, unsigned int bits)
{
	u32 value = source_peek(source) & (BIT_ULL(bits) - 1);

	source->bit += bits;
	return value;
}

static inline size_t source_bytes_used(const struct bit_source *source)
{
	return DIV_ROUND_UP(source->bit, 8);
}

#endif /* HUFFCTL_BITIO_H */
