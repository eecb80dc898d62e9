// SPDX-License-Identifier: GPL-2.0
/* The variants: the sets of instructions that the codec is built for, and their layouts. */
#include "common/ops.h"

const u8 hc_variant_cpu[HC_NR_VARIANTS] = {
	[HC_VARIANT_VECTOR]	 = CPU_VECTOR,
	[HC_VARIANT_BMI2]	 = CPU_BMI2 | CPU_PDEP,
	[HC_VARIANT_AVX2_NOPDEP] = CPU_VECTOR | CPU_BMI2 | CPU_AVX2,
	[HC_VARIANT_AVX2]	 = CPU_VECTOR | CPU_BMI2 | CPU_AVX2 | CPU_PDEP,
	[HC_VARIANT_AVX512]	 = CPU_VECTOR | CPU_BMI2 | CPU_AVX2 | CPU_PDEP | CPU_WIDE,
};

/**
 * hc_last_variant() - find out which variants this machine can run, however slowly
 *
 * Return: the last of them. It can run all before that one too.
 */
enum hc_variant hc_last_variant(void)
{
	unsigned int usable = hc_cpu_identify().usable;
	enum hc_variant variant = HC_VARIANT_PORTABLE;

	while (variant + 1 < HC_NR_VARIANTS && !(hc_variant_cpu[variant + 1] & ~usable))
		variant++;
	return variant;
}

/**
 * hc_best_variant_within() - find the fastest variant for this machine, up to a limit
 * @limit: a variant, beyond whose instructions the result does not go
 *
 * Return: the variant.
 */
enum hc_variant hc_best_variant_within(enum hc_variant limit)
{
	unsigned int allowed = hc_cpu_identify().fast & hc_variant_cpu[limit];
	enum hc_variant variant = hc_last_variant();

	while (hc_variant_cpu[variant] & ~allowed)
		variant--;
	return variant;
}

/**
 * hc_best_variant() - find the fastest variant for this machine
 *
 * Return: the variant.
 */
enum hc_variant hc_best_variant(void)
{
	return hc_best_variant_within(HC_NR_VARIANTS - 1);
}

/**
 * hc_variant_name() - name a variant, for logs and parameters
 * @variant: below HC_NR_VARIANTS
 *
 * Return: the name.
 */
const char *hc_variant_name(enum hc_variant variant)
{
	static const char *const names[HC_NR_VARIANTS] = {
		"portable", HC_VECTOR_NAME, "bmi2", "avx2-nopdep", "avx2", "avx512",
	};

	return names[variant];
}

/**
 * hc_best_layout() - find the layout in which a variant is fastest
 * @variant: below HC_NR_VARIANTS
 *
 * Return: the layout.
 */
enum hc_layout hc_best_layout(enum hc_variant variant)
{
	return hc_variant_cpu[variant] & CPU_WIDE ? HC_LAYOUT_PLANES : HC_LAYOUT_LANES;
}

/**
 * hc_layout_name() - name a layout, for logs and parameters
 * @layout: below HC_NR_LAYOUTS
 *
 * Return: the name.
 */
const char *hc_layout_name(enum hc_layout layout)
{
	return layout == HC_LAYOUT_PLANES ? "planes" : "lanes";
}
