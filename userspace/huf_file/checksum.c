// SPDX-License-Identifier: GPL-2.0
/*
 * gzip's CRC-32, which is most of the work of reading a block that is not coded.
 *
 * A CRC is the remainder of the data, read as a polynomial, divided by a fixed
 * polynomial P. The remainder stays the same if the first 64 bytes are taken
 * off, multiplied by x^512 modulo P and added to the next 64. Where the CPU can
 * multiply polynomials, we fold the data so until little is left for zlib.
 */
#include <zlib.h>

#include "checksum.h"

/* sparse does not know the instruction. */
#if defined(__x86_64__) && !defined(__CHECKER__)
#define CAN_FOLD
#include <wmmintrin.h>

#define LANES		4
#define STRIDE		(LANES * sizeof(__m128i))
/* For the halves of a lane: x^(512 + 32) and x^(512 - 32) modulo P, with x^0 at bit 32. */
#define FOLD_LOW	0x154442bd4LL
#define FOLD_HIGH	0x1c6e41596LL

static __attribute__((__target__("pclmul"))) u32 fold(u32 sum, const u8 *data, size_t strides)
{
	const __m128i factors = _mm_set_epi64x(FOLD_HIGH, FOLD_LOW);
	const __m128i *next = (const void *)(data + STRIDE);
	__m128i lanes[LANES];

	/* zlib inverts the sum that it is given, so U32_MAX below stands for none. */
	memcpy(lanes, data, STRIDE);
	lanes[0] ^= _mm_cvtsi32_si128(~sum);
	while (--strides) {
#pragma GCC unroll 4
		for (size_t i = 0; i < LANES; i++)
			lanes[i] = _mm_clmulepi64_si128(lanes[i], factors, 0x00) ^
				   _mm_clmulepi64_si128(lanes[i], factors, 0x11) ^
				   _mm_loadu_si128(next++);
	}
	return crc32(U32_MAX, (const u8 *)lanes, STRIDE);
}
#endif

/**
 * huf_checksum() - continue a CRC-32, as zlib's crc32() does
 * @sum: that of the bytes before, or 0
 * @data: more bytes
 * @size: how many
 *
 * Return: the CRC-32 of them all.
 */
u32 huf_checksum(u32 sum, const u8 *data, size_t size)
{
#ifdef CAN_FOLD
	size_t rest = size % STRIDE;

	if (size > STRIDE && __builtin_cpu_supports("pclmul"))
		return crc32(fold(sum, data, size / STRIDE), data + size - rest, rest);
#endif
	return crc32(sum, data, size);
}
