/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that depends on the processor. Each family has a folder here with the same
 * names in its ops.h; the headers in generic/ document them. vector.h is the
 * layer under the vector parsers, and x86/avx512.h that under the files named *_wide.
 * Everything else is plain C.
 */
#ifndef HUFFCOMP_ARCH_H
#define HUFFCOMP_ARCH_H

#include "../platform.h"

/*
 * What code may use, as the bits of a @cpu argument. In hot loops that argument
 * is a constant: see HC_CPU_VARIANTS().
 */
/* Vectors of 128 bits: SSE up to 4.2, or NEON. */
#define CPU_VECTOR		BIT(0)
/* BMI1, BMI2 and LZCNT, but for the next two instructions. */
#define CPU_BMI2		BIT(1)
/* PDEP and PEXT. */
#define CPU_PDEP		BIT(2)
#define CPU_AVX2		BIT(3)
/* Vectors of 512 bits: AVX-512 with VBMI2. Only the layout in planes has code for them. */
#define CPU_WIDE		BIT(4)
/* Those that need a vector section. */
#define CPU_ANY_VECTORS		(CPU_VECTOR | CPU_AVX2 | CPU_WIDE)

/**
 * struct hc_cpu - what this machine's processor offers, as CPU_* bits
 * @usable: what it can run
 * @fast: those of them that are worth using
 */
struct hc_cpu {
	unsigned int usable;
	unsigned int fast;
};

/*
 * For each use of Linux 6.1's own helpers, clang takes a place on the stack, and the match walk
 * has hundreds. With the builtins, gcc spends an instruction more.
 */
#ifdef __clang__
#define hc_first_bit(bits)	((unsigned long)__builtin_ctzll(bits))
#define hc_last_bit(bits)	(63UL - __builtin_clzll(bits))
#else
#define hc_first_bit(bits)	__ffs64(bits)
#define hc_last_bit(bits)	__fls(bits)
#endif

#ifdef CONFIG_X86_64
#include "x86/ops.h"
#elif defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON) && !defined(CONFIG_CPU_BIG_ENDIAN)
#include "arm64/ops.h"
#else
#include "generic/no_vectors.h"
#include "generic/ops.h"
#endif

/* Where they are not built, these two also let the compiler drop the calls. */
static __always_inline bool hc_has_vectors(unsigned int cpu)
{
	return HC_VECTOR_CODE && cpu & CPU_VECTOR;
}

static __always_inline bool hc_is_wide(unsigned int cpu)
{
	return HC_WIDE_CODE && cpu & CPU_WIDE;
}

#endif /* HUFFCOMP_ARCH_H */
