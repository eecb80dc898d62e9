// SPDX-License-Identifier: GPL-2.0
/* Which instructions the codec uses on this machine. */
#include "codec.h"

#ifdef CONFIG_X86_64
/* AMD's families before Zen 3 microcode PDEP and PEXT, at many cycles a bit. */
static bool has_fast_bmi2(void)
{
	unsigned int family = boot_cpu_data.x86;

	return boot_cpu_has(X86_FEATURE_BMI1) && boot_cpu_has(X86_FEATURE_BMI2) &&
	       boot_cpu_has(X86_FEATURE_ABM) && (family < 0x15 || family > 0x18 ||
						 boot_cpu_data.x86_vendor == X86_VENDOR_INTEL);
}
#endif

/**
 * hc_best_variant() - find the fastest variant that this machine can run
 *
 * Return: the variant.
 */
enum hc_variant hc_best_variant(void)
{
#ifdef CONFIG_X86_64
	if (has_fast_bmi2())
		return boot_cpu_has(X86_FEATURE_AVX2) ? HC_VARIANT_AVX2 : HC_VARIANT_BMI2;
#endif
	return HC_VARIANT_PORTABLE;
}

/**
 * hc_variant_name() - name a variant, for logs and parameters
 * @variant: below HC_NR_VARIANTS
 *
 * Return: the name.
 */
const char *hc_variant_name(enum hc_variant variant)
{
	static const char *const names[HC_NR_VARIANTS] = { "portable", "bmi2", "avx2" };

	return names[variant];
}
