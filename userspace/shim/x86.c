// SPDX-License-Identifier: GPL-2.0
/* The kernel's view of an x86 CPU, and the price that it pays for vector code. */
#include "shim.h"

#ifdef CONFIG_X86_64
#define CPUID_OSXSAVE	BIT(27)
#define CPUID_ABM	BIT(5)
#define CPUID_BMI1	BIT(3)
#define CPUID_AVX2	BIT(5)
#define CPUID_BMI2	BIT(8)
#define CPUID_XSAVEC	BIT(1)

#define XSTATE_SSE_AVX	0x06
/* x87, SSE, AVX and AVX-512: what the kernel saves for an ordinary task. */
#define XSTATE_MASK	0xe7
/* The standard layout of those ends at byte 2,688. */
#define XSTATE_SIZE	4096

struct cpuinfo_x86 boot_cpu_data;
static __thread u8 xstate[XSTATE_SIZE] __aligned(64);
static bool has_xsavec;

struct cpuid {
	u32 a, b, c, d;
};

static struct cpuid cpuid(u32 leaf, u32 subleaf)
{
	struct cpuid r;

	asm("cpuid" : "=a" (r.a), "=b" (r.b), "=c" (r.c), "=d" (r.d) : "a" (leaf), "c" (subleaf));
	return r;
}

/* Whether the kernel that we run under keeps the AVX registers. */
static bool avx_is_enabled(void)
{
	u32 low, high;

	if (!(cpuid(1, 0).c & CPUID_OSXSAVE))
		return false;
	asm("xgetbv" : "=a" (low), "=d" (high) : "c" (0));
	return (low & XSTATE_SSE_AVX) == XSTATE_SSE_AVX;
}

static void __attribute__((__constructor__)) identify_cpu(void)
{
	struct cpuid vendor = cpuid(0, 0);
	u32 signature = cpuid(1, 0).a, leaf7 = vendor.a >= 7 ? cpuid(7, 0).b : 0;

	boot_cpu_data.x86 = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
	boot_cpu_data.x86_vendor = memcmp(&vendor.b, "Genu", 4) ? X86_VENDOR_UNKNOWN :
								   X86_VENDOR_INTEL;
	boot_cpu_data.features = !!(cpuid(0x80000001, 0).c & CPUID_ABM) << X86_FEATURE_ABM |
				 !!(leaf7 & CPUID_BMI1) << X86_FEATURE_BMI1 |
				 !!(leaf7 & CPUID_BMI2) << X86_FEATURE_BMI2;
	if ((leaf7 & CPUID_AVX2) && avx_is_enabled()) {
		boot_cpu_data.features |= BIT(X86_FEATURE_AVX2);
		has_xsavec = cpuid(0xd, 1).a & CPUID_XSAVEC;
	}
}

/*
 * The kernel saves a task's registers once per system call and never those of
 * kswapd. Saving and restoring them around every section is its worst case.
 */
void kernel_fpu_begin(void)
{
	if (has_xsavec)
		asm volatile("xsavec64 %0" : "+m" (xstate) : "a" (XSTATE_MASK), "d" (0) : "memory");
	else
		asm volatile("xsave64 %0" : "+m" (xstate) : "a" (XSTATE_MASK), "d" (0) : "memory");
}

void kernel_fpu_end(void)
{
	asm volatile("xrstor64 %0" : : "m" (xstate), "a" (XSTATE_MASK), "d" (0) : "memory");
}
#endif
