/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bit streams, packed from the least significant bit of each byte up.
 *
 * Nothing here checks bounds. Readers and writers touch up to HUFF_SLACK bytes
 * from the byte that they are in, so callers give them buffers that hold the
 * worst case and that much more.
 *
 * A @bmi2 argument is a constant that says whether BMI2 and LZCNT may be used.
 */
#ifndef HUFFCOMP_BITS_H
#define HUFFCOMP_BITS_H

#include "platform.h"

#define HUFF_SLACK		16U
/* What a word-wide load or store holds after up to 7 earlier bits. */
#define HUFF_WORD_BITS		56U

#ifdef CONFIG_X86_64
#define HUFF_X86		true
#define __huff_bmi2		__attribute__((__target__("bmi,bmi2,lzcnt")))
#else
#define HUFF_X86		false
#define __huff_bmi2
#endif

/**
 * HUFF_VARIANTS() - compile one inline body for each instruction set
 * @type: what it returns
 * @body: the body, whose last parameter is @bmi2
 * @params: its other parameters, in parentheses
 * @...: their names
 *
 * HUFF_CALL() picks between the copies with a branch, since an indirect call
 * costs a retpoline.
 */
#define HUFF_VARIANTS(type, body, params, ...)					\
static noinline type body##_plain params { return body(__VA_ARGS__, false); }	\
static noinline __huff_bmi2 type body##_bmi2 params { return body(__VA_ARGS__, HUFF_X86); }

#define HUFF_CALL(bmi2, body, ...) \
	(HUFF_X86 && (bmi2) ? body##_bmi2(__VA_ARGS__) : body##_plain(__VA_ARGS__))

struct huff_writer {
	u8 *next;
	u64 pending;
	unsigned long count;
};

/* @value has no bit set above its @bits, of which there are at most HUFF_WORD_BITS. */
static __always_inline void huff_put(struct huff_writer *out, u64 value, unsigned long bits)
{
	u64 pending = out->pending | value << out->count;
	unsigned long count = out->count + bits;

	put_unaligned_le64(pending, out->next);
	out->next += count / 8;
	out->pending = pending >> (count & 56);
	out->count = count % 8;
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
	u64 low = get_unaligned_le64(data + pos / 64 * 8);
	u64 high = get_unaligned_le64(data + pos / 64 * 8 + 8);

#ifdef CONFIG_X86_64
	asm("shrd %%cl, %1, %0" : "+r" (low) : "r" (high), "c" (pos) : "cc");
	return low;
#else
	return low >> pos % 64 | high << 1 << ~pos % 64;
#endif
}

static __always_inline u64 huff_low_bits(u64 value, unsigned int bits)
{
	return value & (BIT_ULL(bits) - 1);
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
