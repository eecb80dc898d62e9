/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The operations of ../vector.h that SSE and AVX2 spell alike, but for X86_PREFIX
 * before an instruction's name and the operands that X86_BINARY() gives it.
 */
#ifndef HUFFCOMP_X86_VECTOR_H
#define HUFFCOMP_X86_VECTOR_H

#include "../vector.h"

#define X86_SIGNS(instruction, a) ({					\
	unsigned long bits_;						\
									\
	asm(X86_PREFIX instruction " %1, %k0" : "=r" (bits_) : "x" (a));	\
	bits_;								\
})

#define vec_low_halves(a, b)	X86_BINARY("shufps $0x88,", (vec_u32)(a), b)
#define vec_first_masks(a)	((vec_u64)X86_BINARY("punpckldq", a, a))
#define vec_second_masks(a)	((vec_u64)X86_BINARY("punpckhdq", a, a))
#define vec_narrow(a, b)	vec_reorder(X86_BINARY("packusdw", a, b))
#define vec_min16(a, b)		((vec_s16)X86_BINARY("pminsw", (vec_u32)(a), b))
#define vec_signs32(a)		X86_SIGNS("movmskps", a)

static __always_inline __vec unsigned long vec_signs64(vec_u64 a, vec_u64 b)
{
	if (VEC_BYTES == 16)
		return vec_signs32(X86_BINARY("shufps $0xdd,", (vec_u32)a, b));
	return X86_SIGNS("movmskpd", a) | X86_SIGNS("movmskpd", b) << VEC_WORDS;
}

static __always_inline __vec bool vec_is_zero(vec_u64 a)
{
	bool zero;

	asm(X86_PREFIX "ptest %1, %1" : "=@ccz" (zero) : "x" (a));
	return zero;
}

#define FLOAT_MANTISSA_BITS	23
#define FLOAT_EXPONENT_OF_ONE	127

static __always_inline __vec vec_u32 vec_to_float(vec_u32 a)
{
	asm(X86_PREFIX "cvtdq2ps %1, %0" : "=x" (a) : "x" (a));
	return a;
}

/* There is no instruction for leading zeros, but a float's exponent counts the other bits. */
static __always_inline __vec vec_u32 x86_exponents(vec_u64 words)
{
	vec_u32 halves = (vec_u32)words;

	/* With the second bit clear, rounding cannot reach the next power of two. */
	return vec_to_float(halves & ~(halves >> 1)) >> FLOAT_MANTISSA_BITS;
}

static __always_inline __vec vec_u32 vec_weigh_zeros(vec_u64 a, vec_u64 b, unsigned int weight)
{
	const vec_u32 each16 = vec_all32(0x10001);
	vec_u32 zeros = X86_BINARY("packusdw", x86_exponents(a), x86_exponents(b));

	/* A top bit became a sign, which stops the difference at 0. A zero stops at 32. */
	zeros = X86_BINARY("psubusw", each16 * (FLOAT_EXPONENT_OF_ONE + 31), zeros);
	zeros = X86_BINARY("pminuw", zeros, each16 * 32);
	return X86_BINARY("pmaddwd", zeros, vec_all32(weight << 16 | 1));
}

static __always_inline __vec unsigned long vec_common(const u8 *a, const u8 *b)
{
	typedef u8 vec_u8 __attribute__((__vector_size__(16), __may_alias__)) __aligned(1);

	return hc_first_bit(X86_SIGNS("pmovmskb", *(const vec_u8 *)a == *(const vec_u8 *)b) + 1);
}

#endif /* HUFFCOMP_X86_VECTOR_H */
