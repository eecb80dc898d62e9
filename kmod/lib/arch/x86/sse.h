/* SPDX-License-Identifier: GPL-2.0 */
/* The operations of vector.h in SSE up to 4.2. The packed order is the natural one. */
#ifndef HUFFCOMP_SSE_H
#define HUFFCOMP_SSE_H

#define VEC_BYTES	16
#define VEC_NAME(name)	name##_sse
#define __vec		__attribute__((__target__("sse4.2")))

#define X86_PREFIX	""
/* Registers only, since an operand in memory would have to be aligned. */
#define X86_BINARY(instruction, a, b) ({					\
	vec_u32 result_;							\
										\
	asm(instruction " %2, %0" : "=x" (result_) : "0" (a), "x" (b));		\
	result_;								\
})

#include "vector.h"

#define vec_reorder(a)		(a)
#define vec_look_up(table, a)	X86_BINARY("pshufb", vec_at32(table), a)
#define vec_exchange		vec_exchange_in_c

static __always_inline __vec vec_u64 vec_select(vec_u64 mask, vec_u64 yes, vec_u64 no)
{
	return (yes & mask) | (no & ~mask);
}

static __always_inline __vec unsigned long vec_zeros16(vec_u32 a)
{
	vec_u32 zeros = X86_BINARY("pcmpeqw", a, vec_all32(0));

	return (u8)X86_SIGNS("pmovmskb", X86_BINARY("packsswb", zeros, zeros));
}

static __always_inline __vec vec_u32 vec_quads(const u8 *bytes)
{
	const vec_u32 spread = { 0x03020100, 0x04030201, 0x05040302, 0x06050403 };

	return vec_look_up(bytes, spread);
}

/* There is no such shift, but a float with that exponent is the power to multiply by. */
static __always_inline __vec vec_u32 vec_shift_up(vec_u32 a, vec_u32 n)
{
	n = (n + FLOAT_EXPONENT_OF_ONE) << FLOAT_MANTISSA_BITS;
	asm("cvttps2dq %0, %0" : "+x" (n));
	return a * n;
}

static __always_inline __vec void vec_store_bytes(u8 *p, u8 *q, vec_u32 a, vec_u32 b)
{
	vec_u32 both = X86_BINARY("packusdw", a, b);

	both = X86_BINARY("packuswb", both, both);
	put_unaligned_le32(both[0], p);
	put_unaligned_le32(both[1], q);
}

#endif /* HUFFCOMP_SSE_H */
