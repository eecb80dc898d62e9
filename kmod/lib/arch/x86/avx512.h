/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the wide code is written over: vectors of 512 bits, and the operations that C's
 * operators lack. All of it may run only in a vector section, under CPU_WIDE.
 *
 * A mask has a bit for each element, in a u64. The assembly here never touches memory
 * through an address of its own, so sanitizers see every access.
 */
#ifndef HUFFCOMP_AVX512_H
#define HUFFCOMP_AVX512_H

#include "../arch.h"

#define WIDE_BYTES	64
#define __wide \
	__attribute__((__target__("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,lzcnt,popcnt")))
#define __wide_inline	__always_inline __wide

#define __vector_of(bytes)	__attribute__((__vector_size__(bytes), __may_alias__)) __aligned(1)

typedef u8 wide_u8 __vector_of(WIDE_BYTES);
typedef u16 wide_u16 __vector_of(WIDE_BYTES);
typedef u32 wide_u32 __vector_of(WIDE_BYTES);
typedef u64 wide_u64 __vector_of(WIDE_BYTES);
typedef u8 half_u8 __vector_of(WIDE_BYTES / 2);
typedef u8 quarter_u8 __vector_of(WIDE_BYTES / 4);
typedef u16 quarter_u16 __vector_of(WIDE_BYTES / 4);

/* The vector at an address of any alignment, to read or to assign. */
#define wide_at8(address)	(*(wide_u8 *)(address))
#define wide_at16(address)	(*(wide_u16 *)(address))
#define wide_at32(address)	(*(wide_u32 *)(address))
#define wide_at64(address)	(*(wide_u64 *)(address))
#define half_at(address)	(*(half_u8 *)(address))
#define quarter_at(address)	(*(quarter_u8 *)(address))

/* The same value in every element. */
#define wide_all8(value)	((wide_u8) {} + (u8)(value))
#define wide_all16(value)	((wide_u16) {} + (u16)(value))
#define wide_all32(value)	((wide_u32) {} + (u32)(value))
#define wide_all64(value)	((wide_u64) {} + (u64)(value))
#define quarter_all16(value)	((quarter_u8)((quarter_u16) {} + (u16)(value)))

/* Each element's own index. */
#define WIDE_INDEX64	((wide_u64) { 0, 1, 2, 3, 4, 5, 6, 7 })
#define WIDE_INDEX32	((wide_u32)(WIDE_INDEX64 * 0x0000000200000002 + 0x0000000100000000))
#define WIDE_INDEX16	((wide_u16)(WIDE_INDEX64 * 0x0004000400040004 + 0x0003000200010000))
#define WIDE_INDEX8	((wide_u8)(WIDE_INDEX64 * 0x0808080808080808 + 0x0706050403020100))

#define WIDE_SOURCE(a)	"v" X86_OR_MEMORY(a)

#define WIDE_UNARY(name, bits, from, instruction)					\
static __wide_inline wide_u##bits name(from a)						\
{											\
	wide_u##bits result;								\
											\
	asm(instruction " %1, %0" : "=v" (result) : WIDE_SOURCE(a));			\
	return result;									\
}

#define WIDE_BINARY(name, bits, instruction)						\
static __wide_inline wide_u##bits name(wide_u##bits a, wide_u##bits b)			\
{											\
	wide_u##bits result;								\
											\
	asm(instruction " %2, %1, %0" : "=v" (result) : "v" (a), WIDE_SOURCE(b));	\
	return result;									\
}

#define WIDE_COMPARISON(name, bits, instruction)					\
static __wide_inline u64 name(wide_u##bits a, wide_u##bits b)				\
{											\
	u64 mask;									\
											\
	asm(instruction " %2, %1, %0" : "=k" (mask) : "v" (a), WIDE_SOURCE(b));		\
	return mask;									\
}

#define WIDE_MERGING(name, bits, instruction)						\
static __wide_inline wide_u##bits name(u64 mask, wide_u##bits a, wide_u##bits b)	\
{											\
	asm(instruction " %1, %0, %0%{%2%}" : "+v" (a) : WIDE_SOURCE(b), "Yk" (mask));	\
	return a;									\
}

/* In place, since Zen 4 and 5 wait for the old contents of the result even when zeroing. */
#define WIDE_ZEROING(name, bits, instruction)						\
static __wide_inline wide_u##bits name(u64 mask, wide_u##bits a)			\
{											\
	asm(instruction " %0, %0%{%1%}%{z%}" : "+v" (a) : "Yk" (mask));			\
	return a;									\
}

/*
 * These exist for elements of 8, 16, 32 and 64 bits, with that number after the name.
 * Elements are unsigned.
 *
 * wide_below(a, b), wide_at_least(a, b), wide_equal(a, b), wide_differ(a, b)
 *				a mask of the elements for which that holds
 * wide_overlap(a, b), wide_disjoint(a, b)
 *				of those that share a set bit, and of those that share none
 * wide_min(a, b), wide_max(a, b)
 * wide_replace(mask, a, b)	@a, but with @b's elements where @mask is set
 * wide_add_if(mask, a, b)	@a, plus @b where @mask is set
 * wide_keep(mask, a)		@a where @mask is set, and otherwise zero
 * wide_compress(mask, a)	the elements where @mask is set, moved to the front; then zeros
 * wide_expand(mask, a)		the reverse
 * wide_pick(indices, table)	elements of @table, by indices modulo its length
 * wide_pick2(indices, first, second)
 *				likewise, from a table of two vectors
 */
#define WIDE_OPERATIONS(bits, type, size)						\
WIDE_COMPARISON(wide_below##bits, bits, "vpcmpltu" size)				\
WIDE_COMPARISON(wide_at_least##bits, bits, "vpcmpnltu" size)				\
WIDE_COMPARISON(wide_equal##bits, bits, "vpcmpeq" size)					\
WIDE_COMPARISON(wide_differ##bits, bits, "vpcmpneq" size)				\
WIDE_COMPARISON(wide_overlap##bits, bits, "vptestm" size)				\
WIDE_COMPARISON(wide_disjoint##bits, bits, "vptestnm" size)				\
WIDE_BINARY(wide_min##bits, bits, "vpminu" size)					\
WIDE_BINARY(wide_max##bits, bits, "vpmaxu" size)					\
WIDE_MERGING(wide_replace##bits, bits, "vpblendm" size)					\
WIDE_MERGING(wide_add_if##bits, bits, "vpadd" size)					\
WIDE_ZEROING(wide_keep##bits, bits, "vmovdqu" #bits)					\
WIDE_ZEROING(wide_compress##bits, bits, "vpcompress" size)				\
WIDE_ZEROING(wide_expand##bits, bits, "vpexpand" size)					\
WIDE_BINARY(wide_pick##bits, bits, "vperm" size)					\
static __wide_inline type wide_pick2_##bits(type indices, type first, type second)	\
{											\
	asm("vpermi2" size " %2, %1, %0" : "+v" (indices) : "v" (first), WIDE_SOURCE(second)); \
	return indices;									\
}

WIDE_OPERATIONS(8, wide_u8, "b")
WIDE_OPERATIONS(16, wide_u16, "w")
WIDE_OPERATIONS(32, wide_u32, "d")
WIDE_OPERATIONS(64, wide_u64, "q")

/* @a less @b, or zero if that would be negative. */
WIDE_BINARY(wide_excess8, 8, "vpsubusb")
/* Unlike C's shifts, these give zero from 32 places up. */
WIDE_BINARY(wide_shift_up32, 32, "vpsllvd")
WIDE_BINARY(wide_shift_down32, 32, "vpsrlvd")
WIDE_BINARY(x86_sum_differences, 8, "vpsadbw")
WIDE_UNARY(wide_leading_zeros32, 32, wide_u32, "vplzcntd")
WIDE_UNARY(wide_ones32, 32, wide_u32, "vpopcntd")
WIDE_UNARY(wide_32_from_8, 32, quarter_u8, "vpmovzxbd")
WIDE_UNARY(wide_32_from_16, 32, half_u8, "vpmovzxwd")
WIDE_UNARY(wide_16_from_8, 16, half_u8, "vpmovzxbw")
WIDE_UNARY(wide_64_from_16, 64, quarter_u8, "vpmovzxwq")

static __wide_inline half_u8 half_pick(half_u8 indices, half_u8 table)
{
	asm("vpermb %2, %1, %0" : "=v" (indices) : "v" (indices), WIDE_SOURCE(table));
	return indices;
}

/* The second half is anything. */
static __wide_inline wide_u8 wide_from_half(half_u8 a)
{
	wide_u8 result;

	asm("vmovdqu8 %1, %t0" : "=v" (result) : WIDE_SOURCE(a));
	return result;
}

/* The low byte of each element. */
static __wide_inline quarter_u8 wide_32_to_8(wide_u32 a)
{
	quarter_u8 result;

	asm("vpmovdb %1, %0" : "=v" (result) : "v" (a));
	return result;
}

/* The low 16 bits of each element. */
static __wide_inline half_u8 wide_32_to_16(wide_u32 a)
{
	half_u8 result;

	asm("vpmovdw %1, %0" : "=v" (result) : "v" (a));
	return result;
}

/* A mask of the bytes that are equal. By way of a mask register it would take longer. */
static __wide_inline u64 quarter_equal(quarter_u8 a, quarter_u8 b)
{
	u64 mask;

	asm("vpcmpeqb %3, %2, %1; vpmovmskb %1, %k0"
	    : "=r" (mask), "=x" (a) : "x" (a), "x" X86_OR_MEMORY(b));
	return mask;
}

/* The top bit of each byte. */
static __wide_inline u64 wide_signs8(wide_u8 a)
{
	u64 mask;

	asm("vpmovb2m %1, %0" : "=k" (mask) : "v" (a));
	return mask;
}

/* For each element, 32 of the 64 bits in @high and @low, from bit @shift % 32 up. */
static __wide_inline wide_u32 wide_shift_pair32(wide_u32 high, wide_u32 low, wide_u32 shift)
{
	asm("vpshrdvd %2, %1, %0" : "+v" (low) : "v" (high), "v" (shift));
	return low;
}

/* (@a ^ @b) | @c, which older compilers do not make one instruction. */
static __wide_inline wide_u32 wide_xor_or32(wide_u32 a, wide_u32 b, wide_u32 c)
{
	asm("vpternlogd $0xbe, %2, %1, %0" : "+v" (a) : "v" (b), WIDE_SOURCE(c));
	return a;
}

/* @a, moved up by @places elements, a constant from 1 to 16. The last of @before move in. */
#define wide_slide32(before, a, places) ({						\
	wide_u32 slid_;									\
											\
	asm("valignd %3, %2, %1, %0"							\
	    : "=v" (slid_) : "v" (a), "v" (before), "i" (16 - (places)));		\
	slid_;										\
})

/* The sum of the eight bytes in each word. */
static __wide_inline wide_u64 wide_sum_bytes(wide_u8 a)
{
	return (wide_u64)x86_sum_differences(a, wide_all8(0));
}

/* Each element, plus all before it. */
static __wide_inline wide_u32 wide_running_sum32(wide_u32 a)
{
	a += wide_slide32(wide_all32(0), a, 1);
	a += wide_slide32(wide_all32(0), a, 2);
	a += wide_slide32(wide_all32(0), a, 4);
	return a + wide_slide32(wide_all32(0), a, 8);
}

/* The last element, in every element. */
static __wide_inline wide_u32 wide_last32(wide_u32 a)
{
	return wide_pick32(wide_all32(15), a);
}

/* @a, but @b where that is zero. */
static __wide_inline wide_u32 wide_or_else32(wide_u32 a, wide_u32 b)
{
	return wide_replace32(wide_disjoint32(a, a), a, b);
}

/* The first or the second half of @a and @b, with their elements taking turns. */
static __wide_inline wide_u32 wide_by_turns32(wide_u32 a, wide_u32 b, unsigned int half)
{
	const wide_u32 turns = (wide_u32)(WIDE_INDEX64 * 0x100000001 + (16ULL << 32));

	return wide_pick2_32(turns + 8 * half, a, b);
}

/* The low @bits of each element, which are all of them from 32 up. */
static __wide_inline wide_u32 wide_low_bits32(wide_u32 a, wide_u32 bits)
{
	return a & ~wide_shift_up32(wide_all32(U32_MAX), bits);
}

/* For each byte, that entry of a table of 256. */
static __wide_inline wide_u8 wide_look_up(const u8 *table, wide_u8 a)
{
	return wide_replace8(wide_signs8(a),
			     wide_pick2_8(a, wide_at8(table), wide_at8(table + 64)),
			     wide_pick2_8(a, wide_at8(table + 128), wide_at8(table + 192)));
}

/* Stores two vectors, with their bytes taking turns. */
static __wide_inline void wide_store_by_turns(u8 *to, wide_u8 a, wide_u8 b)
{
	const wide_u8 turns = (wide_u8)(WIDE_INDEX16 * 0x0101 + (WIDE_BYTES << 8));

	wide_at8(to) = wide_pick2_8(turns, a, b);
	wide_at8(to + WIDE_BYTES) = wide_pick2_8(turns + WIDE_BYTES / 2, a, b);
}

/* A mask of the first @count elements, or of all. */
static __wide_inline u64 wide_first(unsigned long count)
{
	u64 mask;

	asm("bzhi %2, %1, %0" : "=r" (mask) : "r" (U64_MAX), "r" (min(count, 64UL)) : "cc");
	return mask;
}

/* The index of a mask's first set bit, or 64. */
static __wide_inline unsigned long wide_first_set(u64 mask)
{
	asm("tzcnt %0, %0" : "+r" (mask) : : "cc");
	return mask;
}

/* The kernel's hweight64() is a call that is patched, and ties up two registers. */
static __wide_inline unsigned long wide_count(u64 mask)
{
	return __builtin_popcountll(mask);
}

#endif /* HUFFCOMP_AVX512_H */
