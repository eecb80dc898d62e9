/* SPDX-License-Identifier: GPL-2.0 */
/* The operations of vector.h in AVX2. The packed order is 0 1 4 5 2 3 6 7. */
#ifndef HUFFCOMP_AVX2_H
#define HUFFCOMP_AVX2_H

#define VEC_BYTES	32
#define VEC_NAME(name)	name##_avx2
#define __vec		__attribute__((__target__("avx2,bmi,bmi2,lzcnt")))

#define X86_PREFIX	"v"
#define X86_BINARY(instruction, a, b) ({						\
	vec_u32 result_;								\
											\
	asm("v" instruction " %2, %1, %0" : "=x" (result_) : "x" (a), "x" X86_OR_MEMORY(b)); \
	result_;									\
})

#include "vector.h"

static __always_inline __vec vec_u32 vec_reorder(vec_u32 a)
{
	asm("vpermq $0xd8, %1, %0" : "=x" (a) : "x" (a));
	return a;
}

static __always_inline __vec vec_u64 vec_select(vec_u64 mask, vec_u64 yes, vec_u64 no)
{
	asm("vblendvpd %3, %2, %1, %0" : "=x" (no) : "x" (no), "x" (yes), "x" (mask));
	return no;
}

static __always_inline __vec unsigned long vec_zeros16(vec_u32 a)
{
	vec_u32 zeros = X86_BINARY("pcmpeqw", a, vec_all32(0));

	return (u16)X86_SIGNS("pmovmskb", vec_reorder(X86_BINARY("packsswb", zeros, zeros)));
}

static __always_inline __vec vec_u32 vec_look_up(const u8 *table, vec_u32 a)
{
	vec_u32 twice;

	asm("vbroadcasti128 %1, %0" : "=x" (twice) : "m" (*(const u8 (*)[16])table));
	return X86_BINARY("pshufb", twice, a);
}

static __always_inline __vec vec_u32 vec_quads(const u8 *bytes)
{
	const vec_u32 spread = { 0x03020100, 0x04030201, 0x05040302, 0x06050403,
				 0x07060504, 0x08070605, 0x09080706, 0x0a090807 };

	return vec_look_up(bytes, spread);
}

#define vec_shift_up(a, n)	((a) << (n))

static __always_inline __vec void vec_store_bytes(u8 *p, u8 *q, vec_u32 a, vec_u32 b)
{
	const vec_u32 order = { 0, 4, 1, 5 };
	vec_u32 both = X86_BINARY("packusdw", a, b);

	both = X86_BINARY("permd", order, X86_BINARY("packuswb", both, both));
	put_unaligned_le64(((vec_u64)both)[0], p);
	put_unaligned_le64(((vec_u64)both)[1], q);
}

#define AVX2_BLEND(no, yes, mask) ({							\
	vec_u32 result_;								\
											\
	asm("vpblendd %3, %2, %1, %0" : "=x" (result_) : "x" (no), "x" (yes), "i" (mask)); \
	result_;									\
})

/* A broadcast and a blend load one element without the shuffle unit, which an insert needs. */
#define AVX2_EXCHANGE(k) do {								\
	vec_u32 all;									\
											\
	asm("vpbroadcastd (%[table], %[slot], 4), %[all];"				\
	    "mov %[entry], (%[table], %[slot], 4)"					\
	    : [all] "=x" (all), "+m" (*(u32 (*)[U16_MAX])table)				\
	    : [table] "r" (table), [slot] "r" ((u64)slots[k]), [entry] "r" (entries[k])); \
	earlier = (k) ? AVX2_BLEND(earlier, all, 1 << (k)) : all;			\
} while (0)

static __always_inline __vec vec_u32 vec_exchange(u32 *table, const u32 *slots, const u32 *entries)
{
	vec_u32 earlier = {};

	AVX2_EXCHANGE(0);
	AVX2_EXCHANGE(1);
	AVX2_EXCHANGE(2);
	AVX2_EXCHANGE(3);
	AVX2_EXCHANGE(4);
	AVX2_EXCHANGE(5);
	AVX2_EXCHANGE(6);
	AVX2_EXCHANGE(7);
	return earlier;
}

#endif /* HUFFCOMP_AVX2_H */
