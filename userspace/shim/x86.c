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
static bool has_xsavec;

static void __attribute__((__constructor__)) identify_cpu(void)
{
	unsigned int a = 0, b = 0, c = 0, d = 0;

	__builtin_cpu_init();
	__get_cpuid(1, &a, &b, &c, &d);
	boot_cpu_data.x86 = (a >> 8 & 0xf) + (a >> 20 & 0xff);
	boot_cpu_data.x86_vendor = __builtin_cpu_is("intel") ? X86_VENDOR_INTEL : X86_VENDOR_UNKNOWN;
	boot_cpu_data.features = !!__builtin_cpu_supports("avx2") << X86_FEATURE_AVX2 |
				 !!__builtin_cpu_supports("bmi") << X86_FEATURE_BMI1 |
				 !!__builtin_cpu_supports("bmi2") << X86_FEATURE_BMI2;
	if (__get_cpuid(0x80000001, &a, &b, &c, &d) && (c & bit_ABM))
		boot_cpu_data.features |= BIT(X86_FEATURE_ABM);
	has_xsavec = __get_cpuid_count(0xd, 1, &a, &b, &c, &d) && (a & bit_XSAVEC);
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
