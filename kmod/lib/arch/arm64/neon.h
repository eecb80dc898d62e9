/* SPDX-License-Identifier: GPL-2.0 */
/* The operations of vector.h in NEON. The packed order is the natural one. */
#ifndef HUFFCOMP_NEON_H
#define HUFFCOMP_NEON_H

#define VEC_BYTES	16
#define VEC_NAME(name)	name##_neon
/* No attribute overrides -mgeneral-regs-only, so Kbuild drops that flag for neon.c. */
#define __vec

#include "../vector.h"

/* In @text, %0 is the result, %1 is @a and %2 is @b. */
#define NEON_BINARY(text, a, b) ({				\
	vec_u32 result_;					\
								\
	asm(text : "=w" (result_) : "w" (a), "w" (b));		\
	result_;						\
})

#define vec_low_halves(a, b)	NEON_BINARY("uzp1 %0.4s, %1.4s, %2.4s", a, b)
#define neon_high_halves(a, b)	NEON_BINARY("uzp2 %0.4s, %1.4s, %2.4s", a, b)
#define neon_zip(a, b)		NEON_BINARY("zip1 %0.4s, %1.4s, %2.4s", a, b)
#define vec_reorder(a)		(a)
#define vec_first_masks(a)	((vec_u64)neon_zip(a, a))
#define vec_second_masks(a)	((vec_u64)NEON_BINARY("zip2 %0.4s, %1.4s, %2.4s", a, a))
#define vec_narrow(a, b)	NEON_BINARY("uzp1 %0.8h, %1.8h, %2.8h", a, b)
#define vec_min16(a, b)		((vec_s16)NEON_BINARY("smin %0.8h, %1.8h, %2.8h", a, b))
#define vec_look_up(table, a)	NEON_BINARY("tbl %0.16b, {%1.16b}, %2.16b", vec_at32(table), a)
#define vec_shift_up(a, n)	((a) << (n))

static __always_inline vec_u32 vec_to_float(vec_u32 a)
{
	asm("scvtf %0.4s, %1.4s" : "=w" (a) : "w" (a));
	return a;
}

static __always_inline void vec_store_bytes(u8 *p, u8 *q, vec_u32 a, vec_u32 b)
{
	vec_u32 both = vec_narrow(a, b);

	both = NEON_BINARY("uzp1 %0.16b, %1.16b, %2.16b", both, both);
	put_unaligned_le32(both[0], p);
	put_unaligned_le32(both[1], q);
}

static __always_inline vec_u32 neon_leading_zeros(vec_u32 a)
{
	asm("clz %0.4s, %1.4s" : "=w" (a) : "w" (a));
	return a;
}

static __always_inline vec_u32 vec_weigh_zeros(vec_u64 a, vec_u64 b, unsigned int weight)
{
	return neon_leading_zeros(vec_low_halves(a, b)) +
	       neon_leading_zeros(neon_high_halves(a, b)) * weight;
}

/* In C, so that the compiler can pick whichever of BSL, BIT and BIF needs no copy. */
static __always_inline vec_u64 vec_select(vec_u64 mask, vec_u64 yes, vec_u64 no)
{
	return no ^ ((yes ^ no) & mask);
}

/* NEON cannot collect a bit from each element, but it can add up the bits' values. */
static __always_inline unsigned long vec_signs32(vec_u32 a)
{
	asm("cmlt %0.4s, %1.4s, #0" : "=w" (a) : "w" (a));
	a &= (vec_u32){ 1, 2, 4, 8 };
	asm("addv %s0, %1.4s" : "=w" (a) : "w" (a));
	return a[0];
}

static __always_inline unsigned long vec_signs64(vec_u64 a, vec_u64 b)
{
	return vec_signs32(neon_high_halves(a, b));
}

static __always_inline unsigned long vec_zeros16(vec_u32 a)
{
	asm("cmeq %0.8h, %1.8h, #0" : "=w" (a) : "w" (a));
	a &= (vec_u32){ 0x00020001, 0x00080004, 0x00200010, 0x00800040 };
	asm("addv %h0, %1.8h" : "=w" (a) : "w" (a));
	return a[0];
}

static __always_inline bool vec_is_zero(vec_u64 a)
{
	return !((vec_u64)NEON_BINARY("umaxp %0.4s, %1.4s, %2.4s", a, a))[0];
}

static __always_inline vec_u32 vec_quads(const u8 *bytes)
{
	const vec_u32 spread = { 0x03020100, 0x04030201, 0x05040302, 0x06050403 };

	return vec_look_up(bytes, spread);
}

/* Loads into four registers do not wait for each other, as loads into one's elements would. */
static __always_inline vec_u32 vec_exchange(u32 *table, const u32 *slots, const u32 *entries)
{
	u32 slot[VEC_GROUP], entry[VEC_GROUP];
	vec_u32 earlier[VEC_GROUP];
	unsigned int k;

	/* Reading these before any store lets the compiler load them in pairs. */
	asm("" : "+r" (entries));
#pragma GCC unroll 4
	for (k = 0; k < VEC_GROUP; k++) {
		slot[k] = slots[k];
		entry[k] = entries[k];
	}
#pragma GCC unroll 4
	for (k = 0; k < VEC_GROUP; k++) {
		asm("ldr %s0, %1" : "=w" (earlier[k]) : "m" (table[slot[k]]));
		table[slot[k]] = entry[k];
	}
	return NEON_BINARY("zip1 %0.2d, %1.2d, %2.2d", neon_zip(earlier[0], earlier[1]),
			   neon_zip(earlier[2], earlier[3]));
}

/* Each byte that differs stands for its own index, and each other for 16. The least wins. */
static __always_inline unsigned long vec_common(const u8 *a, const u8 *b)
{
	const vec_u64 indices = { 0x0706050403020100, 0x0f0e0d0c0b0a0908 };
	vec_u64 ends;

	asm("cmeq %0.16b, %1.16b, %2.16b" : "=w" (ends) : "w" (vec_at64(a)), "w" (vec_at64(b)));
	asm("bsl %0.16b, %1.16b, %2.16b"
	    : "+w" (ends) : "w" (vec_all32(0x10101010)), "w" (indices));
	asm("uminv %b0, %1.16b" : "=w" (ends) : "w" (ends));
	return ends[0];
}

#endif /* HUFFCOMP_NEON_H */
