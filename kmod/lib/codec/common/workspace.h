/* SPDX-License-Identifier: GPL-2.0 */
/* The encoder's scratch memory. What it held before never changes a block. */
#ifndef HUFFCOMP_WORKSPACE_H
#define HUFFCOMP_WORKSPACE_H

#include "decode_space.h"
#include "match_scratch.h"
#include "word_scratch.h"

/* The search for long repeats looks them up among the positions that are this far apart. */
#define HC_GRID			32U

struct hc_own_scratch {
	/* Eight counters a symbol, summed into the first, four symbols at a time. */
	union {
		u16 counts[8][HUFF_SYMBOLS];
		u64 fours[8][HUFF_SYMBOLS / 4];
		/* Once they are summed, the other seven make room for the code's weights. */
		struct {
			u16 sums[HUFF_SYMBOLS];
			u32 weights[HUFF_SYMBOLS];
		};
	};
	u8 lengths[HUFF_SYMBOLS];
	struct huff_scratch huff;
};

/* The most that a model's streams and their own codes come to. */
#define HC_MOST_PARSED	(HC_SEGMENT + HC_MAX_STREAMS * HC_OWN_SYMBOLS)
#define HC_LANE_SIZE	(HUFF_LANE_SIZE(HC_MOST_PARSED, 2 * HC_MAX_STREAMS) + HUFF_SLACK)

/* Where a segment is made, in one layout or the other, and what its own codes need. */
struct hc_output {
	union {
		struct {
			struct huff_writer writers[HUFF_LANES];
			u8 header[HC_HEADER_MAX + HUFF_SLACK];
			u8 lanes[HUFF_LANES][HC_LANE_SIZE];
			u32 encode[HUFF_SYMBOLS];
		};
		struct {
			struct huff_batch batches[HUFF_BATCHES(HC_MOST_PARSED, HC_MAX_STREAMS)];
			u8 planes[HC_HEADER_MAX + HUFF_PLANES_SIZE(HC_MOST_PARSED) + HUFF_SLACK];
			struct huff_plane_encoder encoders[HC_MAX_STREAMS];
		};
	};
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;
};

/**
 * struct hc_refinery - what HC_BY_DRAFTS and its parsers have in place of hash tables
 * @beam: while the word model runs
 * @paths: while the match model runs
 * @prices: the bits that each symbol is expected to cost, with its extra bits
 * @deltas: whether literals are expected to go as deltas
 * @word_heads: the last word of each chain, in the block
 * @match_heads: the last position of the block with a hash of four bytes
 */
struct hc_refinery {
	union {
		struct hc_word_beam beam;
		struct hc_match_paths paths;
	};
	u8 prices[HC_WORD_MASKS][HUFF_SYMBOLS];
	bool deltas;
	u16 word_heads[HC_WORD_CHAINS][1U << HC_WORD_HEAD_BITS];
	u16 match_heads[1U << HC_MATCH_HEAD_BITS];
};

/**
 * struct hc_encode_space - the memory of one call of hc_compress()
 * @word: the word model's result, which no phase overwrites
 * @grid: for the first phase of a segment, the test for noise
 * @word_choices: for the second, the word model
 * @match: for the third, the match model, whose result the last two spare
 * @spared_by_own: where that result lies
 * @own: for the fourth, in which codes are chosen
 * @spared_by_out: likewise
 * @out: for the last, in which the segment is written
 * @word_hash: the word model's hash tables, which last from one segment to the next
 * @match_hash: the match model's first
 * @long_hash: its second
 * @refinery: what HC_BY_DRAFTS keeps there instead
 * @vector_state: for an open vector section
 *
 * The tables lie last, so that the decoder's buffers fall on memory that a small page
 * touches anyway.
 */
struct hc_encode_space {
	struct hc_word_buffers word;
	union {
		u16 grid[2 * HC_MAX_INPUT / HC_GRID];
		struct hc_word_choices word_choices;
		struct hc_match_scratch match;
		struct {
			u8 spared_by_own[sizeof(struct hc_match_buffers)];
			struct hc_own_scratch own;
		};
		struct {
			u8 spared_by_out[sizeof(struct hc_match_buffers)];
			struct hc_output out;
		};
	};
	union {
		struct {
			u16 word_hash[HC_WORD_HASHES][1U << HC_WORD_HASH_BITS(true)];
			u32 match_hash[1U << HC_MATCH_HASH_BITS(true)];
			u16 long_hash[1U << HC_LONG_HASH_BITS];
		};
		struct hc_refinery refinery;
	};
	struct hc_vector_state vector_state;
};

#define HC_ENDS_BEFORE(first, second) \
	(offsetofend(struct hc_encode_space, first) <= offsetof(struct hc_encode_space, second))

static_assert(HC_ENDS_BEFORE(match.buffers, match.choices), "packing spares its input");
static_assert(HC_ENDS_BEFORE(match.buffers, own), "choosing codes spares the streams");
static_assert(HC_ENDS_BEFORE(match.buffers, out), "writing spares the streams");
static_assert(HC_ENDS_BEFORE(match_hash[(1U << HC_MATCH_HASH_BITS(false)) - 1], refinery.prices),
	      "drafts, with their small tables, spare the prices and the heads");

struct hc_workspace {
	union {
		struct hc_decode_space decode;
		struct hc_encode_space encode;
	};
};

static_assert(!offsetof(struct hc_workspace, decode), "hc_decode_space_in() counts on this");

#endif /* HUFFCOMP_WORKSPACE_H */
