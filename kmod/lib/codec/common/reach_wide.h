/* SPDX-License-Identifier: GPL-2.0 */
/* The alphabet of offsets and distances, worked out for a vector of them. */
#ifndef HUFFCOMP_REACH_WIDE_H
#define HUFFCOMP_REACH_WIDE_H

#include "../../huffman/bits_wide.h"
#include "format.h"

/* How many extra bits each symbol has. */
static __wide_inline wide_u32 hc_reach_bits(wide_u32 symbols)
{
	u64 coarse = wide_below32(symbols - HC_DIRECT_REACHES,
				  wide_all32(HC_SAME_OFFSET - HC_DIRECT_REACHES));

	return wide_keep32(coarse, (symbols >> 4) - 2);
}

/* The reach of each symbol with its extra bits, or 0 for a repeat. */
static __wide_inline wide_u32 hc_reach_values(wide_u32 symbols, wide_u32 bits, wide_u32 extras)
{
	u64 is_direct = wide_below32(symbols, wide_all32(HC_DIRECT_REACHES));
	wide_u32 direct = wide_keep32(is_direct, symbols);
	wide_u32 coarse = wide_shift_up32((symbols & 8) | 16, bits) |
			  wide_low_bits32(extras, bits) << 3 | (symbols & 7);

	return wide_replace32(wide_overlap32(bits, bits), direct, coarse);
}

/* The symbol of each reach; 0 gives 0. Its extra bits are those above its lowest three. */
static __wide_inline wide_u32 hc_reach_symbols(wide_u32 reaches)
{
	wide_u32 bits = 27 - wide_leading_zeros32(reaches);
	wide_u32 coarse = (bits + 2) << 4 | (wide_shift_down32(reaches, bits) & 8) | (reaches & 7);

	return wide_replace32(wide_at_least32(reaches, wide_all32(HC_DIRECT_REACHES)), reaches,
			      coarse);
}

#endif /* HUFFCOMP_REACH_WIDE_H */
