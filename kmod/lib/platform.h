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
#if __has_include(<linux/unaligned.h>)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif
#else
#include "shim.h"
#endif

/* For the order of the encoder's steps, which no input can upset. Only tests check it. */
#ifdef HC_DEBUG
#define hc_assert(condition)	assert(condition)
#else
#define hc_assert(condition)	do { } while (0)
#endif

#endif /* HUFFCOMP_PLATFORM_H */
