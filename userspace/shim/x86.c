// SPDX-License-Identifier: GPL-2.0
/* The kernel's view of an x86 CPU, and the price that it pays for vector code. */
#include "shim.h"

#ifdef CONFIG_X86_64
#include <cpuid.h>

/* x87, SSE, AVX and AVX-512: what the kernel saves for an ordinary task. */
#define XSTATE_MASK	0xe7
/* The standard layout of those ends at byte 2,688. */
#define XSTATE_SIZE	4096

struct cpuinfo_x86 boot_cpu_data;
static __thread u8 xstate[XSTATE_SIZE] __aligned(64);

struct leaf {
	u32 a, b, c, d;
};

/* All zeros if the processor has no such leaf. */
static struct leaf cpuid_leaf(u32 number, u32 subleaf)
{
	struct leaf leaf = {};

	__get_cpuid_count(number, subleaf, &leaf.a, &leaf.b, &leaf.c, &leaf.d);
	return leaf;
}

static void note_feature(unsigned int feature, bool present)
{
	boot_cpu_data.features |= present << feature;
}

static void __attribute__((__constructor__)) identify_cpu(void)
{
	struct leaf basic = cpuid_leaf(1, 0), extended = cpuid_leaf(7, 0);
	bool intel = cpuid_leaf(0, 0).b == signature_INTEL_ebx;

	boot_cpu_data.x86 = (basic.a >> 8 & 0xf) + (basic.a >> 20 & 0xff);
	boot_cpu_data.x86_vendor = intel ? X86_VENDOR_INTEL : X86_VENDOR_UNKNOWN;
	note_feature(X86_FEATURE_SSSE3, basic.c & bit_SSSE3);
	note_feature(X86_FEATURE_XMM4_1, basic.c & bit_SSE4_1);
	note_feature(X86_FEATURE_XMM4_2, basic.c & bit_SSE4_2);
	/* As in the kernel, this means that XSAVE is also switched on. */
	note_feature(X86_FEATURE_XSAVE, basic.c & bit_OSXSAVE);
	note_feature(X86_FEATURE_XSAVEC, cpuid_leaf(0xd, 1).a & bit_XSAVEC);
	note_feature(X86_FEATURE_AVX, basic.c & bit_AVX);
	note_feature(X86_FEATURE_AVX2, extended.b & bit_AVX2);
	note_feature(X86_FEATURE_BMI1, extended.b & bit_BMI);
	note_feature(X86_FEATURE_BMI2, extended.b & bit_BMI2);
	note_feature(X86_FEATURE_ABM, cpuid_leaf(0x80000001, 0).c & bit_LZCNT);
	note_feature(X86_FEATURE_POPCNT, basic.c & bit_POPCNT);
	note_feature(X86_FEATURE_AVX512F, extended.b & bit_AVX512F);
	note_feature(X86_FEATURE_AVX512BW, extended.b & bit_AVX512BW);
	note_feature(X86_FEATURE_AVX512CD, extended.b & bit_AVX512CD);
	note_feature(X86_FEATURE_AVX512DQ, extended.b & bit_AVX512DQ);
	note_feature(X86_FEATURE_AVX512VL, extended.b & bit_AVX512VL);
	note_feature(X86_FEATURE_AVX512VBMI, extended.c & bit_AVX512VBMI);
	note_feature(X86_FEATURE_AVX512_VBMI2, extended.c & bit_AVX512VBMI2);
	note_feature(X86_FEATURE_AVX512_VPOPCNTDQ, extended.c & bit_AVX512VPOPCNTDQ);
	note_feature(X86_FEATURE_AVX512_BF16, cpuid_leaf(7, 1).a & bit_AVX512BF16);
}

/*
 * The kernel saves a task's registers once per system call and never those of
 * kswapd. Saving and restoring them around every section is its worst case.
 */
void kernel_fpu_begin(void)
{
	if (boot_cpu_has(X86_FEATURE_XSAVEC))
		asm volatile("xsavec64 %0" : "+m" (xstate) : "a" (XSTATE_MASK), "d" (0) : "memory");
	else
		asm volatile("xsave64 %0" : "+m" (xstate) : "a" (XSTATE_MASK), "d" (0) : "memory");
}

void kernel_fpu_end(void)
{
	asm volatile("xrstor64 %0" : : "m" (xstate), "a" (XSTATE_MASK), "d" (0) : "memory");
}
#endif
