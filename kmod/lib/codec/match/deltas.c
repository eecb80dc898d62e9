// SPDX-License-Identifier: GPL-2.0
/* Collecting the bytes between the matches as deltas. */
#include "match.h"

/* Writes up to 8 bytes too many, but reads nothing from @end on. */
static __always_inline void subtract_run(u8 *to, const u8 *from, long count, unsigned long offset,
					 const u8 *end)
{
	while (likely(end - from >= 8)) {
		put_unaligned_le64(hc_subtract_bytes(get_unaligned_le64(from),
						     get_unaligned_le64(from - offset)), to);
		if (likely(count <= 8))
			return;
		to += 8;
		from += 8;
		count -= 8;
	}
	for (; count; count--, from++)
		*to++ = *from - *(from - offset);
}

/**
 * hc_gather_deltas() - fill the buffer of deltas
 * @enc: the encoder
 * @count: the number of matches, which are in one list by now
 *
 * A delta is a literal less the byte that the match before it would have gone on
 * to copy. In records that is the same byte of an earlier record's field.
 */
void hc_gather_deltas(const struct hc_encoder *enc, unsigned int count)
{
	const struct hc_match *match = enc->space->match.choices.matches, *last = match + count;
	const u8 *segment = enc->block + enc->start, *end = segment + enc->size;
	unsigned long anchor = 0, offset = HC_FIRST_OFFSET;
	u8 *next = enc->space->match.buffers.deltas;

	/* Nothing lies before the block's first byte, which is always a literal. */
	if (!enc->start)
		*next++ = segment[anchor++];
	for (; match < last; match++) {
		subtract_run(next, segment + anchor, match->start - anchor, offset, end);
		next += match->start - anchor;
		anchor = match->start + match->length;
		offset = match->offset;
	}
	subtract_run(next, segment + anchor, enc->size - anchor, offset, end);
}
