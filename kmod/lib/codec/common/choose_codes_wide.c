// SPDX-License-Identifier: GPL-2.0
/* The pricing of choose_codes.c in vectors: 64 symbols in two codes at a time. */
#include "encoder.h"

#if HC_WIDE_CODE
#include "../../arch/x86/avx512.h"

/* A stream's size in a pair of codes: the first in the low half. */
static __wide_inline u64 price_pair(const u8 *lengths, const u8 *symbols, unsigned long count)
{
	wide_u64 first = {}, both = {};
	unsigned long i;
	wide_u32 sums;

	for (i = 0; i < count; i += WIDE_BYTES) {
		wide_u8 pairs = wide_keep8(wide_first(count - i),
					   wide_look_up(lengths, wide_at8(symbols + i)));

		first += wide_sum_bytes(pairs & 15);
		both += wide_sum_bytes(pairs);
	}
	sums = (wide_u32)((both - first) << (32 - 4) | first);
	sums += wide_slide32(sums, sums, 8);
	sums += wide_slide32(sums, sums, 4);
	sums += wide_slide32(sums, sums, 2);
	return ((wide_u64)sums)[0];
}

/**
 * hc_choose_shared_wide() - hc_choose_shared() in vectors, by every symbol and code
 * @tables: the shared tables, for planes
 * @stream: at most HC_SEGMENT symbols, in a buffer that holds whole batches
 *
 * Return: its size in bits.
 */
__wide unsigned int hc_choose_shared_wide(const struct hc_tables *tables, struct hc_stream *stream)
{
	const u8 (*paired)[HUFF_SYMBOLS] = tables->planes.paired_lengths[stream->family];
	const struct hc_family_info *family = &hc_families[stream->family];
	u32 best = U32_MAX, i;

	for (i = 0; i < family->count; i += 2) {
		u64 prices = price_pair(paired[i / 2], stream->symbols, stream->count);

		best = min(best, (u32)prices * HC_FAMILY_MAX + i);
		best = min(best, (u32)(prices >> 32) * HC_FAMILY_MAX + i + 1);
	}
	stream->code = family->first + best % HC_FAMILY_MAX;
	stream->bits = best / HC_FAMILY_MAX;
	return stream->bits;
}
#endif
