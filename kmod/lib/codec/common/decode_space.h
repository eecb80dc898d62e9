/* SPDX-License-Identifier: GPL-2.0 */
/* The decoder's scratch memory. What it held before never changes what a call gives. */
#ifndef HUFFCOMP_DECODE_SPACE_H
#define HUFFCOMP_DECODE_SPACE_H

#include "format.h"

/* The most that a header can ask for, own codes included. */
#define HC_MOST_SYMBOLS		(HC_SEGMENT + 2 * HC_MAX_MATCHES + HC_MAX_STREAMS * HC_OWN_SYMBOLS)

/*
 * A coded segment is no longer than HC_SEGMENT and is decoded from a copy. Extra
 * bits start inside it, and no model reads more of them than the word model, so
 * even corrupt ones stay in the buffer without a check.
 */
#define HC_INPUT_SIZE		(HC_SEGMENT + HC_WORD_EXTRA)

/* The wide word decoder works on this many words at a time. */
#define HC_STRETCH		64U

/**
 * struct hc_word_stretch - what the wide word decoder works with
 * @halves: for both halves of each word, its entry of &hc_word_tokens.halves
 * @line_bits: each line's number of extra bits
 * @near: for each word, the word of the block that predicts it
 * @far: the other word that the linear predictor reads, or the same one again
 * @distances: the list of them, with room before it and after it
 */
struct hc_word_stretch {
	u8 halves[2 * HC_STRETCH];
	u64 line_bits[HC_STRETCH / HC_LINE_WORDS];
	u16 near[HC_STRETCH];
	u16 far[HC_STRETCH];
	u16 distances[32 + HC_WORDS + 64];
};

struct hc_decode_space {
	u8 input[HC_INPUT_SIZE];
	u8 tokens[HC_MAX_MATCHES];
	u8 reaches[HC_MAX_MATCHES];
	union {
		u8 literals[HC_SEGMENT + HUFF_BATCH];
		/* Masks as they are sent, one for every line, and a token for every word. */
		struct {
			u8 masks[HC_LINES];
			u8 line_masks[HC_LINES];
			u8 word_tokens[HC_WORDS];
			u8 places[HC_HALF_WORDS];
		};
	};
	union {
		/* Planes are done with before a model starts. */
		struct huff_batch batches[HUFF_BATCHES(HC_MOST_SYMBOLS, HC_MAX_STREAMS)];
		/* The word model's distances, negated. */
		long backs[HC_WORDS + 1];
		struct hc_word_stretch stretch;
		u64 matches[HC_MAX_MATCHES];
	};
	u8 own[HC_MAX_STREAMS][HC_OWN_SYMBOLS];
	u8 lengths[HUFF_SYMBOLS];
	union {
		u16 decode[1U << HUFF_LANE_BITS];
		struct huff_plane_decoder decoders[HC_MAX_STREAMS];
	};
	struct huff_code code;
	struct hc_vector_state vector_state;
};

#endif /* HUFFCOMP_DECODE_SPACE_H */
