/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Small operations for the hot loops, each with the same result on any CPU.
 *
 * A shift by a number from a table takes it modulo the width, though it is in range.
 * That is free, and spares the check in kernels that are built with UBSAN.
 */
#ifndef HUFFCOMP_OPS_H
#define HUFFCOMP_OPS_H

#include "tables.h"

#define HC_EACH_BYTE(value)	(0x0101010101010101ULL * (value))

/* The CPU_* features that each variant uses. */
extern const u8 hc_variant_cpu[HC_NR_VARIANTS];

/* Those that it uses with these tables. */
static inline unsigned int hc_features(enum hc_variant variant, const struct hc_tables *tables)
{
	return hc_variant_cpu[variant] & ~(tables->layout == HC_LAYOUT_PLANES ? 0 : CPU_WIDE);
}

static __always_inline u64 hc_word(const u8 *words, long index)
{
	return get_unaligned_le64(words + 8 * index);
}

/* The extra bits of a word's residual, packed together. */
static __always_inline u64 hc_word_gather(u64 residual, const struct hc_word_tokens *tokens,
					  unsigned long token, unsigned int cpu)
{
	if (cpu & CPU_PDEP)
		return hc_pext(residual, tokens->mask[token]);
	residual &= tokens->mask[token];
	return (u32)residual >> tokens->shift[token] % 32 |
	       residual >> 32 << tokens->low_bits[token] % 64;
}

/* The reverse of hc_word_gather(), which ignores any bits that are left over. */
static __always_inline u64 hc_word_scatter(u64 bits, const struct hc_word_tokens *tokens,
					   unsigned long token, unsigned int cpu)
{
	if (cpu & CPU_PDEP)
		bits = hc_pdep(bits, tokens->mask[token]);
	else
		bits = ((u32)bits << tokens->shift[token] % 32 |
			bits >> tokens->low_bits[token] % 64 << 32) & tokens->mask[token];
	/* Or gcc spends an instruction on the address that the tables share. */
	OPTIMIZER_HIDE_VAR(token);
	return bits | tokens->ones[token];
}

/* A match from its symbols and extra bits. Any bits that are left over are ignored. */
static __always_inline u64 hc_match_scatter(u64 bits, const struct hc_tables *tables,
					    unsigned long token, unsigned long reach,
					    unsigned int cpu)
{
	u64 mask = tables->match.mask[token] | tables->reach.mask[reach];

	if (cpu & CPU_PDEP)
		bits = hc_pdep(bits, mask);
	else
		bits = ((u16)bits |
			(u32)(bits >> tables->match.literal_bits[token] % 64) << HC_LENGTH_SHIFT |
			bits >> tables->match.bits[token] % 64 << HC_REACH_EXTRA_SHIFT) & mask;
	return bits + tables->match.base[token] + tables->reach.base[reach];
}

/* Steps that wait for each other would miss the cache one by one, if left to themselves. */
static __always_inline void hc_prefetch(const void *start, unsigned long size)
{
	unsigned long i;

#pragma GCC unroll 16
	for (i = 0; i < size; i += 64)
		hc_prefetch_line(start + i);
}

/* For a few lines, which are filled before a string instruction has started. */
static __always_inline void hc_fill(void *start, u8 byte, unsigned long size)
{
	unsigned long i;

#pragma GCC unroll 16
	for (i = 0; i < size; i += 8) {
		/* Or the compiler makes a memset() of it. */
		OPTIMIZER_HIDE_VAR(start);
		put_unaligned_le64(HC_EACH_BYTE(byte), start + i);
	}
}

static __always_inline void hc_clear(void *start, unsigned long size)
{
	hc_fill(start, 0, size);
}

/* In 256ths, by a straight line between powers of two, which is at most 0.09 too low. */
static __always_inline u32 hc_log2_roughly(u32 value, unsigned int cpu)
{
	unsigned int zeros = hc_leading_zeros(value | 1, cpu);

	return 256 * (30 - zeros) + (value << zeros >> 23);
}

/* Adds and subtracts eight bytes at a time, with no carry from one to the next. */
static __always_inline u64 hc_add_bytes(u64 a, u64 b)
{
	const u64 tops = HC_EACH_BYTE(0x80);

	return ((a & ~tops) + (b & ~tops)) ^ ((a ^ b) & tops);
}

static __always_inline u64 hc_subtract_bytes(u64 a, u64 b)
{
	const u64 tops = HC_EACH_BYTE(0x80);

	return ((a | tops) - (b & ~tops)) ^ (~(a ^ b) & tops);
}

static __always_inline void hc_copy8(u8 *to, const u8 *from)
{
	put_unaligned_le64(get_unaligned_le64(from), to);
}

static __always_inline void hc_copy16(u8 *to, const u8 *from)
{
	hc_copy8(to, from);
	hc_copy8(to + 8, from + 8);
}

/* Copies 16 bytes at least, and up to 15 more than @size. @from may be 8 bytes behind @to. */
static __always_inline void hc_copy_wide(u8 *to, const u8 *from, unsigned long size)
{
	unsigned long done;

	hc_copy16(to, from);
	for (done = 16; unlikely(done < size); done += 16)
		hc_copy16(to + done, from + done);
}

#endif /* HUFFCOMP_OPS_H */
