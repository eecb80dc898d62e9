/* SPDX-License-Identifier: GPL-2.0 */
/* The decoder's scratch memory. What it held before never changes what a call gives. */
#ifndef HUFFCOMP_DECODE_SPACE_H
#define HUFFCOMP_DECODE_SPACE_H

#include "format.h"

/*
 * A coded segment is no longer than HC_SEGMENT and is decoded from a copy. Extra
 * bits start inside it, and no model reads more of them than the word model, so
 * even corrupt ones stay in the buffer without a check.
 */
#define HC_INPUT_SIZE		(HC_SEGMENT + HC_WORD_EXTRA)

struct hc_decode_space {
	u8 input[HC_INPUT_SIZE];
	u8 tokens[HC_MAX_MATCHES];
	u8 reaches[HC_MAX_MATCHES];
	union {
		u8 literals[HC_SEGMENT + HC_COPY_SLACK];
		/* Masks as they are sent, one for every line, and a token for every word. */
		struct {
			u8 masks[HC_LINES];
			u8 line_masks[HC_LINES];
			u8 word_tokens[HC_WORDS];
			u8 places[HC_HALF_WORDS];
		};
	};
	union {
		/* The word model's distances, negated. */
		long backs[HC_WORDS + 1];
		u64 matches[HC_MAX_MATCHES];
	};
	u8 own[HC_OWN_SYMBOLS];
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;
	u16 decode[1U << HUFF_LANE_BITS];
};

#endif /* HUFFCOMP_DECODE_SPACE_H */
