/* SPDX-License-Identifier: GPL-2.0 */
/* The word model's part of the workspace. */
#ifndef HUFFCOMP_WORD_SCRATCH_H
#define HUFFCOMP_WORD_SCRATCH_H

#include "parse.h"

/* Without &hc_level.large_tables, only the start of each hash table is used. */
#define HC_WORD_HASH_BITS(large_tables)	((large_tables) ? 12U : 10U)
#define HC_WORD_HASHES			3U

/* The model's result. */
struct hc_word_buffers {
	u8 masks[HC_LINES];
	u8 tokens[HC_WORDS];
	u8 distances[HC_WORDS];
	u8 extra[HC_WORD_EXTRA];
	struct hc_parse parse;
};

/* A part of the fast word parser starts this early, to find the distance by its first word. */
#define HC_RUN_UP		16U
/* The vector parser also runs up to 8 words too far, so it keeps the parts this far apart. */
#define HC_PART_GAP		(HC_RUN_UP + 8)
#define HC_SPACED_WORDS		(HC_WORDS + HC_PARTS * HC_PART_GAP)

/* Parsers try the linear predictor up to this distance. */
#define HC_LINEAR_LIMIT		192L
/* A candidate's residual that is never worth moving for. */
#define HC_NEVER		U64_MAX

/* HC_WORD_CHEAPEST chains words that agree in some of their bits, for this many sets of bits. */
#define HC_WORD_CHAINS		4U

/**
 * struct hc_word_lists - what wide code has in place of keys and distances
 * @bars: for each word, the merit below which it moves
 * @in_force: the distance at each word
 * @halves: later, two entries of &hc_word_tokens.halves for each token
 * @moves: the distances that were taken, with room before them and after them
 * @predictors: for each token
 * @keys: likewise
 * @nonzero: a bit for each word that is not zero
 * @by_zero: for each that zero predicts better than the word at the distance
 * @by_line: for each that the linear predictor suits better than either
 */
struct hc_word_lists {
	union {
		u16 bars[HC_WORDS + 32];
		u16 keys[HC_WORDS];
	};
	union {
		u16 in_force[HC_SPACED_WORDS];
		u8 halves[2 * HC_WORDS];
	};
	u16 moves[32 + HC_WORDS];
	u8 predictors[HC_WORDS];
	u8 nonzero[HC_LINES];
	u8 by_zero[HC_LINES];
	u8 by_line[HC_LINES];
};

/**
 * struct hc_word_choices - what a word parser works with, and chooses for each word
 * @window: what lies before the segment, a copy of the segment, and padding
 * @residuals: how each word differs from its prediction
 * @same: for the vector parser, each word's residual at the distance in force
 * @keys: each residual's index into &hc_tables.word_token
 * @distances: the distance in force at each word
 * @wide: what wide code has instead of those two
 * @moved: a bit for each word that takes a new distance
 * @changed: a bit for each word that takes a token
 * @candidates: for the fast parsers, the word of the block that each might move to
 * @others: the residual that each would then have
 * @chains: for HC_WORD_CHEAPEST, how far back the next word of each chain lies, or 0
 * @linear: for the vector parser, each word's residual under the linear predictor
 */
struct hc_word_choices {
	u64 window[HC_LINEAR_LIMIT + HC_WORDS + 8];
	union {
		u64 residuals[HC_WORDS];
		u64 same[HC_SPACED_WORDS];
	};
	union {
		struct {
			u32 keys[HC_WORDS];
			u32 distances[HC_SPACED_WORDS];
		};
		struct hc_word_lists wide;
	};
	u8 moved[HC_LINES];
	u8 changed[HC_LINES];
	u16 candidates[HC_WORDS + 32];
	union {
		u64 others[HC_WORDS + 8];
		u16 chains[HC_WORD_CHAINS][HC_WORDS];
	};
	u64 linear[HC_SPACED_WORDS];
} __aligned(HC_ALIGN);

/* HC_WORD_CHEAPEST follows up to this many ways of coding a segment's words. */
#define HC_BEAM_BITS		4U
#define HC_BEAM			BIT(HC_BEAM_BITS)
#define HC_WORD_HEAD_BITS	10U

/**
 * struct hc_word_beam - what HC_WORD_CHEAPEST works with
 * @trail: for each word and way, its distance, and which way it continues
 * @ways: the beam
 * @offers: the ways that may make up the next one
 */
struct hc_word_beam {
	u32 trail[HC_WORDS][HC_BEAM];
	u64 ways[HC_BEAM];
	u64 offers[HC_BEAM];
};

#endif /* HUFFCOMP_WORD_SCRATCH_H */
