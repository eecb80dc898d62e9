/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The scratch memory of one call. Nothing in it carries over between calls:
 * what it held before never changes a block or the verdict on one.
 */
#ifndef HUFFCOMP_WORKSPACE_H
#define HUFFCOMP_WORKSPACE_H

#include "tables.h"

#define HC_WORD_HASH_BITS	10U
#define HC_WORD_HASHES		3U
#define HC_MATCH_HASH_BITS	12U

/* Wide copies run this far past the bytes that they need. */
#define HC_COPY_SLACK		32U

/* A word has up to 64 extra bits, and its distance up to 11. */
#define HC_WORD_EXTRA		(HC_WORDS * (64 + 11) / 8 + HUFF_SLACK)
/* A token that has more than 4 extra bits for each byte that it covers does not exist. */
#define HC_MATCH_EXTRA		(HC_SEGMENT / 2 + HUFF_SLACK)

/* The most that a model's streams and their own codes add to a lane. */
#define HC_LANE_SIZE \
	(HUFF_LANE_SIZE(HC_SEGMENT + HC_MAX_STREAMS * HC_OWN_SYMBOLS, 2 * HC_MAX_STREAMS) + \
	 HUFF_SLACK)

/**
 * struct hc_stream - symbols, and the code that they are to be sent in
 * @symbols: the symbols
 * @count: how many
 * @family: the &enum hc_family of codes that suit them
 * @code: the index of a shared code, or HC_OWN_CODE
 * @own: the lengths of the stream's own code, two to a byte
 */
struct hc_stream {
	const u8 *symbols;
	u16 count;
	u8 family;
	u8 code;
	u8 own[HC_OWN_SYMBOLS];
};

#define HC_OWN_CODE		U8_MAX

/**
 * struct hc_parse - what a model made of a segment
 * @mode: which model
 * @nr_streams: how many @streams it has
 * @zero_lines: for the word model, a bit for each line that it left out
 * @extra: the bits that are sent as they are
 * @extra_size: their size in bytes
 * @size: an estimate of the coded size, from hc_choose_codes()
 * @streams: the symbols that are Huffman coded
 */
struct hc_parse {
	enum hc_mode mode;
	unsigned int nr_streams;
	u64 zero_lines;
	const u8 *extra;
	unsigned int extra_size;
	unsigned int size;
	struct hc_stream streams[HC_MAX_STREAMS];
};

struct hc_word_buffers {
	struct hc_parse parse;
	u8 tokens[HC_WORDS];
	u8 distances[HC_WORDS];
	u8 extra[HC_WORD_EXTRA];
};

struct hc_match_buffers {
	struct hc_parse parse;
	u8 tokens[HC_MAX_MATCHES];
	u8 offsets[HC_MAX_MATCHES];
	u8 literals[HC_SEGMENT + HC_COPY_SLACK];
	u8 extra[HC_MATCH_EXTRA];
};

/* What a word parser hands to hc_word_pack(). */
struct hc_word_choices {
	u64 residuals[HC_WORDS];
	u8 predictors[HC_WORDS];
	u16 distances[HC_WORDS + 1];
	unsigned int nr_words;
	unsigned int nr_distances;
	/* For the search: the bits that each token costs, extra bits included. */
	u8 prices[HUFF_SYMBOLS];
};

/* What a match parser hands to hc_match_pack(). @start counts from the segment's. */
struct hc_match {
	u16 start;
	u16 length;
	u16 offset;
};

struct hc_match_choices {
	struct hc_match matches[HC_MAX_MATCHES];
	/* For each position of the segment, the one before with the same hash. */
	u16 chain[HC_SEGMENT];
};

struct hc_own_scratch {
	u16 partial[4][HUFF_SYMBOLS];
	u32 counts[HUFF_SYMBOLS];
	u8 lengths[HUFF_SYMBOLS];
	struct huff_scratch huff;
};

struct hc_lane_buffers {
	struct huff_writer writers[HUFF_LANES];
	u8 header[HC_HEADER_MAX + HUFF_SLACK];
	u8 lanes[HUFF_LANES][HC_LANE_SIZE];
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;
	u32 encode[HUFF_SYMBOLS];
};

struct hc_encode_space {
	/* Positions in the block. They last from one segment to the next. */
	u16 word_hash[HC_WORD_HASHES][1U << HC_WORD_HASH_BITS];
	u16 match_hash[1U << HC_MATCH_HASH_BITS];
	struct hc_word_buffers word;
	struct hc_match_buffers match;
	union {
		struct hc_word_choices word_choices;
		struct hc_match_choices match_choices;
		struct hc_own_scratch own;
		struct hc_lane_buffers out;
	};
};

/*
 * A coded segment is no longer than HC_SEGMENT and is decoded from a copy.
 * Extra bits start inside it, and no model reads more of them than the word
 * model, so even corrupt ones stay in the buffer without a check.
 */
#define HC_INPUT_SIZE		(HC_SEGMENT + HC_WORD_EXTRA)

struct hc_decode_space {
	u8 input[HC_INPUT_SIZE];
	u8 tokens[HC_MAX_MATCHES];
	u8 reaches[HC_MAX_MATCHES];
	u8 literals[HC_SEGMENT + HC_COPY_SLACK];
	u32 distances[HC_WORDS + 1];
	u8 own[HC_OWN_SYMBOLS];
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;
	u16 decode[1U << HUFF_LANE_BITS];
};

struct hc_workspace {
	union {
		struct hc_encode_space encode;
		struct hc_decode_space decode;
	};
};

#endif /* HUFFCOMP_WORKSPACE_H */
