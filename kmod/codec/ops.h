/* SPDX-License-Identifier: GPL-2.0 */
/* Small operations for the hot loops, each with the same result on any CPU. */
#ifndef HUFFCOMP_OPS_H
#define HUFFCOMP_OPS_H

#include "tables.h"

static __always_inline u64 hc_word(const u8 *words, unsigned long index)
{
	return get_unaligned_le64(words + 8 * index);
}

/*
 * @a < @b ? @yes : @no, without a branch. These choices follow the data, so a
 * branch would be mispredicted, yet on x86 gcc often emits one.
 */
static __always_inline u64 hc_select_below(u64 a, u64 b, u64 yes, u64 no)
{
#ifdef CONFIG_X86_64
	asm("cmp %2, %1; cmovb %3, %0" : "+r" (no) : "r" (a), "re" (b), "r" (yes) : "cc");
	return no;
#else
	return a < b ? yes : no;
#endif
}

static __always_inline unsigned long hc_leading_zeros(u32 x, bool bmi2)
{
#ifdef CONFIG_X86_64
	unsigned long zeros;

	if (bmi2) {
		asm("lzcnt %1, %k0" : "=r" (zeros) : "r" (x) : "cc");
		return zeros;
	}
#endif
	return __builtin_clzll((u64)x << 32 | BIT_ULL(31));
}

/* The bits of @residual under the token's mask, packed together. */
static __always_inline u64 hc_gather(u64 residual, const struct hc_word_token *token, bool bmi2)
{
#ifdef CONFIG_X86_64
	if (bmi2) {
		asm("pext %2, %1, %0" : "=r" (residual) : "r" (residual), "m" (token->mask));
		return residual;
	}
#endif
	residual &= token->mask;
	return (u32)residual >> token->shift | residual >> 32 << token->low_bits;
}

/* The reverse of hc_gather(), which ignores any bits that are left over. */
static __always_inline u64 hc_scatter(u64 bits, const struct hc_word_token *token, bool bmi2)
{
#ifdef CONFIG_X86_64
	if (bmi2) {
		asm("pdep %2, %1, %0" : "=r" (bits) : "r" (bits), "m" (token->mask));
		return bits;
	}
#endif
	return ((u32)bits << token->shift | bits >> token->low_bits << 32) & token->mask;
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

/**
 * hc_next_span() - find the next run of lines that are not left out as zero
 * @lines: a bit for each such line; the run's bits are cleared
 * @end: receives the index of the word after the run
 *
 * Return: the index of the run's first word.
 */
static __always_inline unsigned int hc_next_span(u64 *lines, unsigned int *end)
{
	unsigned int first = __ffs64(*lines);
	u64 carried = *lines + BIT_ULL(first);

	*lines &= carried;
	*end = carried ? __ffs64(carried) * HC_LINE_WORDS : HC_WORDS;
	return first * HC_LINE_WORDS;
}

#endif /* HUFFCOMP_OPS_H */
