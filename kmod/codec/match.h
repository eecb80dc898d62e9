/* SPDX-License-Identifier: GPL-2.0 */
/* What the match model's two parsers share. Positions count from the block's start. */
#ifndef HUFFCOMP_MATCH_H
#define HUFFCOMP_MATCH_H

#include "encoder.h"

/* No match starts in the last bytes of a segment, so a whole word can be read there. */
#define HC_MATCH_MARGIN		12U

static __always_inline unsigned int hc_match_hash(u32 bytes)
{
	return bytes * 0x9e3779b1U >> (32 - HC_MATCH_HASH_BITS);
}

/* How many bytes from @at on, up to @end, equal those @offset before them. */
static __always_inline unsigned long hc_match_length(const u8 *at, const u8 *end,
						     unsigned long offset)
{
	const u8 *next = at;

	for (; likely(end - next >= 8); next += 8) {
		u64 difference = get_unaligned_le64(next) ^ get_unaligned_le64(next - offset);

		if (difference)
			return next - at + __ffs64(difference) / 8;
	}
	while (next < end && *next == *(next - offset))
		next++;
	return next - at;
}

#endif /* HUFFCOMP_MATCH_H */
