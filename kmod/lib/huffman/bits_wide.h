/* SPDX-License-Identifier: GPL-2.0 */
/* The bit streams of bits.h, 16 fields at a time. A field has at most 32 bits. */
#ifndef HUFFCOMP_BITS_WIDE_H
#define HUFFCOMP_BITS_WIDE_H

#include "../arch/x86/avx512.h"
#include "bits.h"

#define HUFF_FIELDS	16

/*
 * 32 bits from each of @offsets after bit @pos of @data. An offset above 480 gives the wrong
 * bits, but none reads more than HUFF_WIDE_SLACK bytes.
 */
static __wide_inline wide_u32 huff_peek_fields(const u8 *data, unsigned long pos, wide_u32 offsets)
{
	const u8 *first = data + pos / 32 * 4;
	wide_u32 at = offsets + (u32)(pos % 32), index = at >> 5;

	return wide_shift_pair32(wide_pick32(index, wide_at32(first + 4)),
				 wide_pick32(index, wide_at32(first)), at);
}

/**
 * struct huff_field_writer - appends fields to a buffer that has HUFF_WIDE_SLACK bytes to spare
 * @pos: how many bits there are, in every element
 * @sum: of all that was written, as 32-bit units, in every element
 * @next: the first unit that is not full
 *
 * Fields in a unit share no bit, so a unit is their sum. A running sum finds that for all units
 * at once, and until huff_finish_fields() each holds the sum of all up to itself.
 */
struct huff_field_writer {
	wide_u32 pos;
	wide_u32 sum;
	u8 *next;
};

/* Appends the low @bits of each of @values. */
static __wide_inline void huff_put_fields(struct huff_field_writer *out, wide_u32 values,
					  wide_u32 bits)
{
	wide_u32 ends = wide_running_sum32(bits) + out->pos, starts = ends - bits;
	wide_u32 fields = wide_low_bits32(values, bits), shift = starts & 31;
	wide_u32 spill = wide_shift_down32(fields, 32 - shift);
	wide_u32 sums = wide_running_sum32(wide_shift_up32(fields, shift) + spill) + out->sum;
	u64 fills_unit = wide_overlap32(starts ^ ends, wide_all32(~31));

	wide_at32(out->next) = wide_compress32(fills_unit, sums - spill);
	out->next += 4 * wide_count(fills_unit);
	out->pos = wide_last32(ends);
	out->sum = wide_last32(sums);
}

/* @start is the buffer's. Returns the size in bytes, of which the last is padded with zeros. */
static __wide_inline unsigned int huff_finish_fields(const struct huff_field_writer *out, u8 *start)
{
	wide_u32 before = {};

	wide_at32(out->next) = out->sum;
	for (; start <= out->next; start += WIDE_BYTES) {
		wide_u32 sums = wide_at32(start);

		wide_at32(start) = sums - wide_slide32(before, sums, 1);
		before = sums;
	}
	return DIV_ROUND_UP(out->pos[0], 8);
}

#endif /* HUFFCOMP_BITS_WIDE_H */
