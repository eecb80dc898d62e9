/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel names that kmod/lib/arch/arm64 uses, for userspace. */
#ifndef HUFFCOMP_SHIM_ARM64_H
#define HUFFCOMP_SHIM_ARM64_H

#define CONFIG_ARM64		1
#define CONFIG_KERNEL_MODE_NEON	1

/* Linux programs for arm64 all take NEON for granted. */
#define cpu_has_neon()		true
#define may_use_simd()		true

static inline void kernel_neon_begin(void)
{
}

static inline void kernel_neon_end(void)
{
}

#endif /* HUFFCOMP_SHIM_ARM64_H */
