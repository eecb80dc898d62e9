/* SPDX-License-Identifier: GPL-2.0 */
/* Vector sections on arm64. Its scalar operations are the generic ones. */
#ifndef HUFFCOMP_ARM64_OPS_H
#define HUFFCOMP_ARM64_OPS_H

#ifdef __KERNEL__
#include <asm/neon.h>
#include <asm/simd.h>
#endif

#include "../generic/ops.h"

#ifdef __CHECKER__
#define HC_VECTOR_CODE	0
#else
#define HC_VECTOR_CODE	1
#endif
#define HC_WIDE_CODE	0

#define HC_VECTOR_NAME				"neon"
#define HC_VECTOR_DECLARE(type, name, params)	type name##_neon params
#define HC_VECTOR_CALL(cpu, name, ...)	((void)(cpu), name##_neon(__VA_ARGS__))

/*
 * Newer kernels keep the registers of a preempted section in memory that the caller
 * provides. They use it only until the section ends, and a workspace has one user at
 * a time, so it can lie there. On the stack it would take 528 bytes, deep in reclaim.
 */
#ifdef HC_HAVE_NEON_BUFFER
struct hc_vector_state {
	struct user_fpsimd_state registers;
};

#define ARM64_NEON_CALL(function, state)	function(&(state)->registers)
#else
struct hc_vector_state {
};

#define ARM64_NEON_CALL(function, state)	((void)(state), function())
#endif

static inline struct hc_cpu hc_cpu_identify(void)
{
	unsigned int usable = cpu_has_neon() ? CPU_VECTOR : 0;

	return (struct hc_cpu){ usable, usable };
}

/*
 * From 6.8 may_use_simd() does not see a section that our caller has open, and a
 * second one in the same task is a BUG(). Only a softirq may nest in a task's.
 */
static inline bool arm64_section_is_open(void)
{
#ifdef TIF_KERNEL_FPSTATE
	return test_thread_flag(TIF_KERNEL_FPSTATE) &&
	       (IS_ENABLED(CONFIG_PREEMPT_RT) || !in_serving_softirq());
#else
	return false;
#endif
}

static inline bool hc_vector_begin(struct hc_vector_state *state)
{
	if (!may_use_simd() || arm64_section_is_open())
		return false;
	ARM64_NEON_CALL(kernel_neon_begin, state);
	return true;
}

static inline void hc_vector_end(struct hc_vector_state *state)
{
	ARM64_NEON_CALL(kernel_neon_end, state);
}

#endif /* HUFFCOMP_ARM64_OPS_H */
