// SPDX-License-Identifier: GPL-2.0
/* What an x86-64 processor offers. */
#include "../arch.h"

#ifdef __KERNEL__
#include <asm/cpufeature.h>
#include <asm/fpu/xcr.h>
#endif

/* From Bulldozer to Zen 2 and Hygon's Zen 1, PDEP and PEXT take many cycles for each bit. */
#define FIRST_SLOW_PDEP_FAMILY	0x15
#define LAST_SLOW_PDEP_FAMILY	0x18

static bool has_slow_pdep(void)
{
	return boot_cpu_data.x86_vendor != X86_VENDOR_INTEL &&
	       boot_cpu_data.x86 >= FIRST_SLOW_PDEP_FAMILY &&
	       boot_cpu_data.x86 <= LAST_SLOW_PDEP_FAMILY;
}

/* A hypervisor can hide XSAVE or AVX and leave later flags set, without their registers. */
static bool kernel_saves(u64 registers)
{
	return boot_cpu_has(X86_FEATURE_XSAVE) &&
	       (xgetbv(XCR_XFEATURE_ENABLED_MASK) & registers) == registers;
}

static bool has_avx2(void)
{
	return boot_cpu_has(X86_FEATURE_AVX2) && boot_cpu_has(X86_FEATURE_AVX) &&
	       kernel_saves(XFEATURE_MASK_SSE | XFEATURE_MASK_YMM);
}

static bool has_avx512(void)
{
	return boot_cpu_has(X86_FEATURE_AVX512F) && boot_cpu_has(X86_FEATURE_AVX512BW) &&
	       boot_cpu_has(X86_FEATURE_AVX512CD) && boot_cpu_has(X86_FEATURE_AVX512DQ) &&
	       boot_cpu_has(X86_FEATURE_AVX512VL) && boot_cpu_has(X86_FEATURE_AVX512VBMI) &&
	       boot_cpu_has(X86_FEATURE_AVX512_VBMI2) &&
	       boot_cpu_has(X86_FEATURE_AVX512_VPOPCNTDQ) && boot_cpu_has(X86_FEATURE_POPCNT) &&
	       kernel_saves(XFEATURE_MASK_AVX512);
}

/*
 * 512-bit registers lower the clock of Ice Lake, Tiger Lake and Rocket Lake. Of the processors
 * that have VBMI2, just those lack BF16, which came with Zen 4 and Sapphire Rapids. Unlike a
 * model's number, that flag stays hidden from a guest that may be moved to one of them.
 */
static bool avx512_lowers_the_clock(void)
{
	return !boot_cpu_has(X86_FEATURE_AVX512_BF16);
}

/**
 * hc_cpu_identify() - find out what the processor offers
 *
 * Return: its features.
 */
struct hc_cpu hc_cpu_identify(void)
{
	unsigned int usable = 0, slow = 0;

	if (boot_cpu_has(X86_FEATURE_SSSE3) && boot_cpu_has(X86_FEATURE_XMM4_1) &&
	    boot_cpu_has(X86_FEATURE_XMM4_2))
		usable |= CPU_VECTOR;
	if (boot_cpu_has(X86_FEATURE_BMI1) && boot_cpu_has(X86_FEATURE_BMI2) &&
	    boot_cpu_has(X86_FEATURE_ABM))
		usable |= CPU_BMI2 | CPU_PDEP;
	if (has_avx2())
		usable |= CPU_AVX2;
	if (has_avx512())
		usable |= CPU_WIDE;
	if (has_slow_pdep())
		slow |= CPU_PDEP;
	if (avx512_lowers_the_clock())
		slow |= CPU_WIDE;
	return (struct hc_cpu){ usable, usable & ~slow };
}
