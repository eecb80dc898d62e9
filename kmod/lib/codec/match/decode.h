/* SPDX-License-Identifier: GPL-2.0 */
/* What the match model's decoders share. Each leaves the end of a segment to the same code. */
#ifndef HUFFCOMP_MATCH_DECODE_H
#define HUFFCOMP_MATCH_DECODE_H

#include "../common/decoder.h"

/* How far the output has come, and the two offsets that a match can repeat. */
struct hc_match_cursor {
	const u64 *match;
	/* Literals cannot outnumber the output, so this stays in its buffer unchecked. */
	const u8 *literal;
	u8 *to;
	unsigned long offset;
	unsigned long before;
};

static inline struct hc_match_cursor hc_match_start(const struct hc_decoder *dec)
{
	return (struct hc_match_cursor){
		dec->space->matches, dec->space->literals, dec->block + dec->start,
		HC_FIRST_OFFSET, HC_FIRST_OFFSET
	};
}

void hc_put_literals(const struct hc_decoder *dec, u8 *to, const u8 *literal, unsigned long count,
		     unsigned long offset);
enum hc_status hc_match_finish(const struct hc_decoder *dec, struct hc_match_cursor *at);

#endif /* HUFFCOMP_MATCH_DECODE_H */
