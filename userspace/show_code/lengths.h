/* SPDX-License-Identifier: GPL-2.0 */
/* Optimal code lengths in any radix. The codec's own, in huffman/, are binary. */
#ifndef HUFFCTL_LENGTHS_H
#define HUFFCTL_LENGTHS_H

#include "shim.h"

void optimal_lengths(unsigned int *lengths, const u64 *weights, unsigned int n, unsigned int radix,
		     unsigned int limit);

#endif /* HUFFCTL_LENGTHS_H */
