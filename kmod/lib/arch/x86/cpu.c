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

/* A hypervisor can hide XSAVE or AVX and leave the AVX2 flag set, without its registers. */
static bool has_avx2(void)
{
	const u64 registers = XFEATURE_MASK_SSE | XFEATURE_MASK_YMM;

	return boot_cpu_has(X86_FEATURE_AVX2) && boot_cpu_has(X86_FEATURE_AVX) &&
	       boot_cpu_has(X86_FEATURE_XSAVE) &&
	       (xgetbv(XCR_XFEATURE_ENABLED_MASK) & registers) == registers;
}

/**
 * hc_cpu_identify() - find out what the processor offers
 *
 * Return: its features.
 */
struct hc_cpu hc_cpu_identify(void)
{
	unsigned int usable = 0;

	if (boot_cpu_has(X86_FEATURE_SSSE3) && boot_cpu_has(X86_FEATURE_XMM4_1) &&
	    boot_cpu_has(X86_FEATURE_XMM4_2))
		usable |= CPU_VECTOR;
	if (boot_cpu_has(X86_FEATURE_BMI1) && boot_cpu_has(X86_FEATURE_BMI2) &&
	    boot_cpu_has(X86_FEATURE_ABM))
		usable |= CPU_BMI2 | CPU_PDEP;
	if (has_avx2())
		usable |= CPU_AVX2;
	return (struct hc_cpu){ usable, has_slow_pdep() ? usable & ~CPU_PDEP : usable };
}
