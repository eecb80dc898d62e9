/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel names that kmod/lib/arch/x86 uses, for userspace. */
#ifndef HUFFCOMP_SHIM_X86_H
#define HUFFCOMP_SHIM_X86_H

#define CONFIG_X86_64 1

enum {
	X86_FEATURE_ABM, X86_FEATURE_AVX, X86_FEATURE_AVX2, X86_FEATURE_BMI1, X86_FEATURE_BMI2,
	X86_FEATURE_SSSE3, X86_FEATURE_XMM4_1, X86_FEATURE_XMM4_2, X86_FEATURE_XSAVE,
	X86_FEATURE_XSAVEC, X86_FEATURE_POPCNT, X86_FEATURE_AVX512F, X86_FEATURE_AVX512BW,
	X86_FEATURE_AVX512CD, X86_FEATURE_AVX512DQ, X86_FEATURE_AVX512VL, X86_FEATURE_AVX512VBMI,
	X86_FEATURE_AVX512_VBMI2, X86_FEATURE_AVX512_VPOPCNTDQ, X86_FEATURE_AVX512_BF16,
};

enum { X86_VENDOR_INTEL, X86_VENDOR_UNKNOWN };

struct cpuinfo_x86 {
	u8 x86;
	u8 x86_vendor;
	u32 features;
};

extern struct cpuinfo_x86 boot_cpu_data;

#define boot_cpu_has(feature)	(boot_cpu_data.features >> (feature) & 1)

#define XCR_XFEATURE_ENABLED_MASK	0
#define XFEATURE_MASK_SSE		BIT(1)
#define XFEATURE_MASK_YMM		BIT(2)
#define XFEATURE_MASK_AVX512		(BIT(5) | BIT(6) | BIT(7))

static inline u64 xgetbv(u32 index)
{
	u32 low, high;

	asm volatile("xgetbv" : "=a" (low), "=d" (high) : "c" (index));
	return (u64)high << 32 | low;
}

static inline bool may_use_simd(void)
{
	return true;
}

void kernel_fpu_begin(void);
void kernel_fpu_end(void);

#endif /* HUFFCOMP_SHIM_X86_H */
