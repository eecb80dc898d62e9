/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bit streams, packed from the least significant bit of each byte up.
 *
 * Nothing here checks bounds. Readers and writers touch up to HUFF_SLACK bytes
 * from the byte that they are in, so callers give them buffers that hold the
 * worst case and that much more.
 */
#ifndef HUFFCOMP_BITS_H
#define HUFFCOMP_BITS_H

#include "../arch/arch.h"

#define HUFF_SLACK		16U
/* The same for those of bits_wide.h. */
#define HUFF_WIDE_SLACK		128U
/* What a word-wide load or store holds after up to 7 earlier bits. */
#define HUFF_WORD_BITS		56U

struct huff_writer {
	u8 *next;
	u64 pending;
	unsigned long count;
};

/* @value has no bit set above its @bits, of which there are at most HUFF_WORD_BITS. */
static __always_inline void huff_put(struct huff_writer *out, u64 value, unsigned long bits)
{
	u64 pending = out->pending | value << out->count % 64;
	unsigned long count = out->count + bits;

	put_unaligned_le64(pending, out->next);
	out->count = count % 8;
	count &= 56;
	/* Or gcc keeps the whole count for the division, in a copy. */
	OPTIMIZER_HIDE_VAR(count);
	out->pending = pending >> count % 64;
	out->next += count / 8;
}

/* The same for up to 64 bits. */
static __always_inline void huff_put_long(struct huff_writer *out, u64 value, unsigned int bits)
{
	huff_put(out, value & (BIT_ULL(bits / 2 % 64) - 1), bits / 2);
	huff_put(out, value >> bits / 2 % 64, bits - bits / 2);
}

/* The end of what was written. The last byte is already padded with zeros. */
static __always_inline u8 *huff_end(const struct huff_writer *out)
{
	return out->next + (out->count != 0);
}

/* At least HUFF_WORD_BITS bits, from bit @pos of @data on. */
static __always_inline u64 huff_peek(const u8 *data, unsigned long pos)
{
	return get_unaligned_le64(data + pos / 8) >> pos % 8;
}

/* All 64 bits from bit @pos of @data on. */
static __always_inline u64 huff_peek64(const u8 *data, unsigned long pos)
{
	const u8 *word = data + pos / 64 * 8;
	u64 low = get_unaligned_le64(word), high = get_unaligned_le64(word + 8);

	return hc_shift_pair(high, low, pos);
}

static __always_inline u64 huff_low_bits(u64 value, unsigned int bits)
{
	return value & (BIT_ULL(bits % 64) - 1);
}

struct huff_reader {
	const u8 *data;
	unsigned long pos;
};

static __always_inline u64 huff_get(struct huff_reader *in, unsigned int bits)
{
	u64 value = huff_low_bits(huff_peek(in->data, in->pos), bits);

	in->pos += bits;
	return value;
}

#endif /* HUFFCOMP_BITS_H */
