/* SPDX-License-Identifier: GPL-2.0 */
/* zstd's Huffman coder. Only the static library has it, and no installed header. */
#ifndef HUFFCOMP_HUFF0_H
#define HUFFCOMP_HUFF0_H

#include <zstd.h>

#include "shim.h"

static_assert(ZSTD_VERSION_NUMBER >= 10504 && ZSTD_VERSION_NUMBER < 10600,
	      "huff0's private interface is known for zstd 1.5.4 to 1.5.x only");

size_t HUF_compress4X_repeat(void *dst, size_t room, const void *src, size_t size,
			     unsigned int max_symbol, unsigned int max_bits, void *scratch,
			     size_t scratch_size, void *old_table, void *reuse, int flags);
size_t HUF_decompress4X_hufOnly_wksp(u32 *table, void *dst, size_t size, const void *src,
				     size_t length, void *scratch, size_t scratch_size, int flags);

#define HUFF0_BMI2		1
/* What zstd uses for literals. */
#define HUFF0_CODE_BITS		11
#define HUFF0_TABLE_BITS	12

#endif /* HUFFCOMP_HUFF0_H */
