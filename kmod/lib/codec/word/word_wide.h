/* SPDX-License-Identifier: GPL-2.0 */
/* What the word model's wide encoder shares. */
#ifndef HUFFCOMP_WORD_WIDE_H
#define HUFFCOMP_WORD_WIDE_H

#include "../../arch/x86/avx512.h"
#include "nearby.h"

static_assert(8 * HC_LINE_WORDS == WIDE_BYTES, "a line is a vector");

/* A step stores results beyond its part's end, so each part's results lie this much further on. */
#define HC_GAP(part)	(HC_LINE_WORDS + (part) * HC_PART_GAP)

/* Two lines of words. */
struct hc_halves {
	wide_u32 low;
	wide_u32 high;
};

static __wide_inline struct hc_halves hc_halves_at(const u64 *words)
{
	wide_u32 first = wide_at32(words), second = wide_at32(words + HC_LINE_WORDS);

	return (struct hc_halves){
		wide_pick2_32(2 * WIDE_INDEX32, first, second),
		wide_pick2_32(2 * WIDE_INDEX32 + 1, first, second),
	};
}

static __wide_inline wide_u64 hc_merits(wide_u64 residuals)
{
	return wide_sum_bytes((wide_u8)wide_leading_zeros32((wide_u32)residuals));
}

#endif /* HUFFCOMP_WORD_WIDE_H */
