/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's helpers that the library uses. Userspace gets the same names from
 * its shim.
 */
#ifndef HUFFCOMP_PLATFORM_H
#define HUFFCOMP_PLATFORM_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/types.h>
#ifdef HC_HAVE_ASM_UNALIGNED
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif
#else
#include "shim.h"
#endif

/* For the order of the encoder's steps, which no input can upset. Only tests check it. */
#ifdef HC_DEBUG
#define hc_assert(condition)	assert(condition)
#else
#define hc_assert(condition)	BUILD_BUG_ON_INVALID(condition)
#endif

#endif /* HUFFCOMP_PLATFORM_H */
