/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The AVX2 operations that C's vector operators lack. The compilers' intrinsics
 * headers need a C library, so the kernel cannot use them.
 */
#ifndef HUFFCOMP_AVX2_H
#define HUFFCOMP_AVX2_H

#include "../arch.h"

/* Such a function may only run between kernel_fpu_begin() and kernel_fpu_end(). */
#define __hc_avx2	__attribute__((__target__("avx2,bmi,bmi2,lzcnt")))

#define __avx2_vector	__attribute__((__vector_size__(32), __may_alias__)) __aligned(1)

typedef u64 u64x4 __avx2_vector;
typedef s64 s64x4 __avx2_vector;
typedef u32 u32x8 __avx2_vector;

/* The vector at an address of any alignment, to read or to assign. */
#define avx2_at64(address)	(*(u64x4 *)(address))
#define avx2_at32(address)	(*(u32x8 *)(address))

/* The same value in every element. */
#define avx2_all64(value)	((u64x4) {} + (u64)(value))
#define avx2_all32(value)	((u32x8) {} + (u32)(value))

#define AVX2_BINARY(instruction, a, b) ({						\
	u32x8 result_;									\
											\
	asm(instruction " %2, %1, %0" : "=x" (result_) : "x" (a), "x" X86_OR_MEMORY(b));	\
	result_;									\
})

#define avx2_dot16(a, b)		AVX2_BINARY("vpmaddwd", a, b)
#define avx2_equal8(a, b)		AVX2_BINARY("vpcmpeqb", a, b)
#define avx2_equal16(a, b)		AVX2_BINARY("vpcmpeqw", a, b)
#define avx2_min16(a, b)		AVX2_BINARY("vpminuw", a, b)
#define avx2_shuffle8(a, b)		AVX2_BINARY("vpshufb", a, b)
#define avx2_subtract_floor16(a, b)	AVX2_BINARY("vpsubusw", a, b)
#define avx2_weave_high(a, b)		AVX2_BINARY("vpunpckhdq", a, b)
#define avx2_weave_low(a, b)		AVX2_BINARY("vpunpckldq", a, b)

/* These two pack eight words' worth into one vector, in the order 0 1 4 5 2 3 6 7. */
#define avx2_narrow(a, b)		AVX2_BINARY("vpackusdw", a, b)
#define avx2_low_halves(a, b)		AVX2_BINARY("vshufps $0x88,", a, b)

/* Between that order and the natural one, either way. */
static __always_inline __hc_avx2 u32x8 avx2_reorder(u32x8 a)
{
	asm("vpermq $0xd8, %1, %0" : "=x" (a) : "x" (a));
	return a;
}

/* The same 16 bytes in both halves. */
static __always_inline __hc_avx2 u32x8 avx2_twice(const u8 *bytes)
{
	u32x8 result;

	asm("vbroadcasti128 %1, %0" : "=x" (result) : "m" (*(const u8 (*)[16])bytes));
	return result;
}

/* Where the top bit of an element of @mask is set, that of @yes. */
static __always_inline __hc_avx2 u64x4 avx2_select(u64x4 mask, u64x4 yes, u64x4 no)
{
	asm("vblendvpd %3, %2, %1, %0" : "=x" (no) : "x" (no), "x" (yes), "x" (mask));
	return no;
}

static __always_inline __hc_avx2 u32x8 avx2_to_float(u32x8 a)
{
	asm("vcvtdq2ps %1, %0" : "=x" (a) : "x" (a));
	return a;
}

#define AVX2_INSERT(broadcast, vector, value, mask) do {				\
	u32x8 all_;									\
											\
	asm(broadcast " %1, %0" : "=x" (all_) : "m" (value));				\
	asm("vpblendd %2, %1, %0, %0" : "+x" (vector) : "x" (all_), "i" (mask));	\
} while (0)

/* Loads element @k, a literal. Gathering in a register saves a store and its reload. */
#define avx2_insert32(vector, value, k)	AVX2_INSERT("vpbroadcastd", vector, value, 1 << (k))
#define avx2_insert64(vector, value, k)	AVX2_INSERT("vpbroadcastq", vector, value, 3 << 2 * (k))

#define AVX2_SIGNS(instruction, a) ({							\
	unsigned long bits_;								\
											\
	asm(instruction " %1, %k0" : "=r" (bits_) : "x" (a));				\
	bits_;										\
})

/* The top bit of each element. */
#define avx2_signs8(a)			AVX2_SIGNS("vpmovmskb", a)
#define avx2_signs32(a)			AVX2_SIGNS("vmovmskps", a)
#define avx2_signs64(a)			AVX2_SIGNS("vmovmskpd", a)

#endif /* HUFFCOMP_AVX2_H */
