/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The only place where the Huffman layer and the codec learn whether they run
 * in the kernel. Userspace gets the same names from its shim.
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
/* For the unaligned accessors, whose header has moved. */
#include "../compat.h"
#else
#include "shim.h"
#endif

#endif /* HUFFCOMP_PLATFORM_H */
