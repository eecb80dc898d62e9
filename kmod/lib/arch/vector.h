/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The thin layer that the vector parsers are written over: the compiler's vector
 * types, and the few operations that C's operators lack. (The compilers' headers of
 * intrinsics need a C library, so the kernel cannot use them.)
 *
 * Each instruction set has a header that defines these, and then includes this one:
 *
 * VEC_BYTES		the size of a vector
 * VEC_NAME(name)	what a function is called when it is built for that set
 * __vec		marks a function that may only run in a vector section
 *
 * It goes on to define the operations. A "group" is the VEC_GROUP words in two
 * vectors. One 32-bit number for each of them fills a single vector, in the "packed
 * order", which is whatever the instructions give most cheaply.
 *
 * vec_low_halves(a, b)		the low 32 bits of a group's words, packed
 * vec_reorder(a)		from the packed order to the natural one, or back
 * vec_first_masks(a), vec_second_masks(a)
 *				packed masks, widened for either vector of the group
 * vec_weigh_zeros(a, b, n)	for each word of a group, packed: the leading zeros of
 *				its low half, plus n times those of its high half
 * vec_narrow(a, b)		two vectors of numbers below 2^16, as 16-bit elements
 * vec_select(mask, yes, no)	by elements of @mask that are all ones or all zeros
 * vec_signs64(a, b)		the top bit of each word of a group
 * vec_signs32(a)		the top bit of each element
 * vec_zeros16(a)		a bit for each 16-bit element that is zero
 * vec_is_zero(a)		whether all bits are zero
 * vec_quads(bytes)		element k is the four bytes from bytes[k]; reads 16
 * vec_exchange(table, slots, entries)
 *				for each k in turn, stores entries[k] in table[slots[k]];
 *				returns what was there
 * vec_min16(a, b)		the lesser of each pair of signed 16-bit elements
 * vec_look_up(table, a)	for each byte, which is below 16, that entry of a table
 * vec_shift_up(a, n)		each element of @a, shifted by that of @n, which is below 31
 * vec_to_float(a)		the bits of each signed element as a float
 * vec_store_bytes(p, q, a, b)	stores each element, which is below 256, as a byte: @a's at @p
 *				and @b's at @q
 * vec_common(a, b)		how many of the first 16 bytes are equal, from the start
 */
#ifndef HUFFCOMP_VECTOR_H
#define HUFFCOMP_VECTOR_H

#include "arch.h"

static_assert(VEC_BYTES <= 32, "the parsers' buffers and constants allow for no more");

#define VEC_WORDS	(VEC_BYTES / 8)
#define VEC_GROUP	(2 * VEC_WORDS)

#define __vec_type	__attribute__((__vector_size__(VEC_BYTES), __may_alias__)) __aligned(1)

typedef u64 vec_u64 __vec_type;
typedef s64 vec_s64 __vec_type;
typedef u32 vec_u32 __vec_type;
typedef s32 vec_s32 __vec_type;
typedef s16 vec_s16 __vec_type;
typedef s8 vec_s8 __vec_type;

/* The vector at an address of any alignment, to read or to assign. */
#define vec_at64(address)	(*(vec_u64 *)(address))
#define vec_at32(address)	(*(vec_u32 *)(address))

/* The same value in every element. */
#define vec_all64(value)	((vec_u64) {} + (u64)(value))
#define vec_all32(value)	((vec_u32) {} + (u32)(value))

/* vec_exchange() for sets on which the compiler's own choice of instructions is good. */
static __always_inline __vec vec_u32 vec_exchange_in_c(u32 *table, const u32 *slots,
						       const u32 *entries)
{
	vec_u32 earlier = {};
	unsigned int k;

#pragma GCC unroll 8
	for (k = 0; k < VEC_GROUP; k++) {
		u32 *slot = &table[slots[k]];

		earlier[k] = *slot;
		*slot = entries[k];
	}
	return earlier;
}

#endif /* HUFFCOMP_VECTOR_H */
