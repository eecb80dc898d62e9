/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel names that the codec and the Huffman layer use, for userspace. */
#ifndef HUFFCOMP_SHIM_H
#define HUFFCOMP_SHIM_H

#include <assert.h>
#include <endian.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef unsigned long long u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef long long s64;

#define U8_MAX			((u8)~0U)
#define U16_MAX			((u16)~0U)
#define S16_MAX			((s16)(U16_MAX >> 1))
#define U32_MAX			(~0U)
#define U64_MAX			(~0ULL)

#ifndef __always_inline
#define __always_inline		inline __attribute__((__always_inline__))
#endif
#define noinline		__attribute__((__noinline__))
#define __aligned(n)		__attribute__((__aligned__(n)))
#define __compiletime_error(why) __attribute__((__error__(why)))
#define likely(x)		__builtin_expect(!!(x), 1)
#define unlikely(x)		__builtin_expect(!!(x), 0)
#define OPTIMIZER_HIDE_VAR(x)	asm("" : "+r" (x))
#define READ_ONCE(x)		(*(const volatile typeof(x) *)&(x))

#define ARRAY_SIZE(a)		(sizeof(a) / sizeof((a)[0]))
#define offsetofend(type, member) (offsetof(type, member) + sizeof(((type *)0)->member))
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define round_up(n, d)		(DIV_ROUND_UP(n, d) * (d))

#define BUILD_BUG_ON_INVALID(expression)	((void)sizeof(expression))

#define min(a, b) ({ typeof(a) lo_a = (a); typeof(b) lo_b = (b); lo_a < lo_b ? lo_a : lo_b; })
#define max(a, b) ({ typeof(a) hi_a = (a); typeof(b) hi_b = (b); hi_a > hi_b ? hi_a : hi_b; })
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define swap(a, b) do { typeof(a) was_a = (a); (a) = (b); (b) = was_a; } while (0)

#define SHIM_UNALIGNED(bits)						\
static __always_inline u##bits get_unaligned_le##bits(const void *p)	\
{									\
	u##bits v;							\
									\
	memcpy(&v, p, sizeof(v));					\
	return le##bits##toh(v);					\
}									\
static __always_inline void put_unaligned_le##bits(u##bits v, void *p)	\
{									\
	v = htole##bits(v);						\
	memcpy(p, &v, sizeof(v));					\
}

SHIM_UNALIGNED(16)
SHIM_UNALIGNED(32)
SHIM_UNALIGNED(64)

#define __ffs(x)		((unsigned long)__builtin_ctzl(x))
#define __fls(x)		(8 * sizeof(long) - 1 - __builtin_clzl(x))
#define __ffs64(x)		((unsigned long)__builtin_ctzll(x))
#define hweight64(x)		((unsigned int)__builtin_popcountll(x))

static __always_inline u64 ror64(u64 word, unsigned int shift)
{
	return word >> shift % 64 | word << -shift % 64;
}

static __always_inline int fls(unsigned int x)
{
	return x ? 32 - __builtin_clz(x) : 0;
}

#ifdef __x86_64__
#include "x86.h"
#elif defined(__AARCH64EL__)
#include "arm64.h"
#endif

#endif /* HUFFCOMP_SHIM_H */
