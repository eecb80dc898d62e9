/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the words that take a token, without a branch. */
#ifndef HUFFCOMP_PLACES_H
#define HUFFCOMP_PLACES_H

#include "../common/ops.h"

/**
 * hc_list_places() - list the words of half a segment that take a token
 * @table: what masks mean
 * @masks: one for each of its lines
 * @places: receives each such word's index in the half; any of HC_HALF_WORDS bytes may change
 *
 * Return: how many there are.
 */
static __always_inline unsigned long hc_list_places(const struct hc_line_masks *table,
						    const u8 *masks, u8 *places)
{
	unsigned long line, count = 0;
	u64 first = 0;

#pragma GCC unroll 8
	for (line = 0; line < HC_HALF_WORDS / HC_LINE_WORDS; line++) {
		unsigned long mask = masks[line];

		/* Or gcc loads a constant for each line. */
		OPTIMIZER_HIDE_VAR(first);
		put_unaligned_le64(get_unaligned_le64(table->places[mask]) + first, places + count);
		count += table->count[mask];
		first += HC_EACH_BYTE(HC_LINE_WORDS);
	}
	return count;
}

#endif /* HUFFCOMP_PLACES_H */
