/* SPDX-License-Identifier: GPL-2.0 */
/* Small operations for the hot loops, each with the same result on any CPU. */
#ifndef HUFFCOMP_OPS_H
#define HUFFCOMP_OPS_H

#include "tables.h"

/* Offered memory for an operand, clang takes it, and spills a register to get there. */
#ifdef __clang__
#define HC_OR_MEMORY	""
#else
#define HC_OR_MEMORY	"m"
#endif

static __always_inline u64 hc_word(const u8 *words, long index)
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

static __always_inline u64 hc_select_equal(u64 a, u64 b, u64 yes, u64 no)
{
#ifdef CONFIG_X86_64
	asm("cmp %2, %1; cmove %3, %0" : "+r" (no) : "r" (a), "re" HC_OR_MEMORY(b), "r" (yes)
	    : "cc");
	return no;
#else
	return a == b ? yes : no;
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

/* The BMI2 instructions, for code that only runs where there is BMI2. */
static __always_inline u64 hc_pext(u64 value, u64 mask)
{
#ifdef CONFIG_X86_64
	asm("pext %2, %1, %0" : "=r" (value) : "r" (value), "r" HC_OR_MEMORY(mask));
#endif
	return value;
}

static __always_inline u64 hc_pdep(u64 value, u64 mask)
{
#ifdef CONFIG_X86_64
	asm("pdep %2, %1, %0" : "=r" (value) : "r" (value), "r" HC_OR_MEMORY(mask));
#endif
	return value;
}

/* The extra bits of a word's residual, packed together. */
static __always_inline u64 hc_word_gather(u64 residual, const struct hc_word_tokens *tokens,
					  unsigned long token, bool bmi2)
{
	if (bmi2)
		return hc_pext(residual, tokens->mask[token]);
	residual &= tokens->mask[token];
	return (u32)residual >> tokens->shift[token] | residual >> 32 << tokens->low_bits[token];
}

/* The reverse of hc_word_gather(), which ignores any bits that are left over. */
static __always_inline u64 hc_word_scatter(u64 bits, const struct hc_word_tokens *tokens,
					   unsigned long token, bool bmi2)
{
	if (bmi2)
		bits = hc_pdep(bits, tokens->mask[token]);
	else
		bits = ((u32)bits << tokens->shift[token] | bits >> tokens->low_bits[token] << 32) &
		       tokens->mask[token];
	return bits | tokens->ones[token];
}

/* The extra bits of a match, packed together. */
static __always_inline u64 hc_match_gather(u64 match, const struct hc_tables *tables,
					   unsigned long token, unsigned long reach, bool bmi2)
{
	u64 mask = tables->match.mask[token] | tables->reach.mask[reach];

	match -= tables->match.base[token] + tables->reach.base[reach];
	if (bmi2)
		return hc_pext(match, mask);
	match &= mask;
	return (u16)match | (u32)match >> HC_LENGTH_SHIFT << tables->match.literal_bits[token] |
	       match >> HC_REACH_EXTRA_SHIFT << tables->match.bits[token];
}

/* The reverse of hc_match_gather(), which ignores any bits that are left over. */
static __always_inline u64 hc_match_scatter(u64 bits, const struct hc_tables *tables,
					    unsigned long token, unsigned long reach, bool bmi2)
{
	u64 mask = tables->match.mask[token] | tables->reach.mask[reach];

	if (bmi2)
		bits = hc_pdep(bits, mask);
	else
		bits = ((u16)bits |
			(u32)(bits >> tables->match.literal_bits[token]) << HC_LENGTH_SHIFT |
			bits >> tables->match.bits[token] << HC_REACH_EXTRA_SHIFT) & mask;
	return bits + tables->match.base[token] + tables->reach.base[reach];
}

/* Lookups wait for each other, so left to themselves they would miss the cache one by one. */
static __always_inline void hc_prefetch(const void *table, unsigned long size)
{
	unsigned long i;

#pragma GCC unroll 16
	for (i = 0; i < size; i += 64)
		__builtin_prefetch(table + i);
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
