/* SPDX-License-Identifier: GPL-2.0 */
/* The match model's part of the workspace. */
#ifndef HUFFCOMP_MATCH_SCRATCH_H
#define HUFFCOMP_MATCH_SCRATCH_H

#include "parse.h"

/* Without &hc_level.large_tables, only the start of the first hash table is used. */
#define HC_MATCH_HASH_BITS(large_tables)	((large_tables) ? 13U : 11U)
#define HC_LONG_HASH_BITS			12U

/* No match has more than 4 extra bits for each byte that it covers. */
#define HC_MATCH_EXTRA		(HC_SEGMENT / 2 + HUFF_WIDE_SLACK)

/* The model's result. */
struct hc_match_buffers {
	u8 tokens[HC_MAX_MATCHES];
	u8 offsets[HC_MAX_MATCHES];
	u8 literals[HC_SEGMENT + HUFF_BATCH];
	/* Each of these is used up before the next is made. */
	union {
		u32 runs[HC_MAX_MATCHES];
		u32 extras[HC_MAX_MATCHES];
		u8 deltas[HC_SEGMENT + HUFF_BATCH];
	};
	u8 extra[HC_MATCH_EXTRA];
	struct hc_parse parse;
};

/* The vector parser hashes this many positions at a time. */
#define HC_CHUNK		256U

/**
 * struct hc_match_links - what the match parser works with
 * @slots: for the vector parser, the hash slots of a chunk of positions
 * @entries: what goes into them
 * @offsets: for each position, how far back its four bytes last occurred, or 0
 * @marks: a bit for each position that has an offset
 */
struct hc_match_links {
	u32 slots[HC_CHUNK];
	u32 entries[HC_CHUNK];
	u16 offsets[HC_SEGMENT + 16];
	u8 marks[HC_SEGMENT / 8 + HUFF_SLACK];
} __aligned(HC_ALIGN);

/* @start counts from the segment's. */
struct hc_match {
	u16 start;
	u16 length;
	u16 offset;
};

/* A part's last step can land past its end, and take one match there. */
#define HC_PART_MATCHES		(HC_PART_BYTES / HC_MIN_MATCH + 2)

/* What the match parser chose: part k's matches start at k * HC_PART_MATCHES. */
struct hc_match_choices {
	struct hc_match matches[HC_PARTS * HC_PART_MATCHES];
	unsigned int counts[HC_PARTS];
};

/**
 * struct hc_match_scratch - the links lead to the choices, and those to the buffers
 * @links: from the first pass
 * @buffers: the result. While it is made, a match's "run" has its count of literals and its
 *	length as the decoder's first two fields, and its "extra" the low 32 of its extra bits.
 * @short_links: for HC_MATCH_CHEAPEST, the links by three bytes
 * @choices: from the parser
 * @reaches: each match's offset, unless it repeats one
 * @sizes: then the number of its extra bits, and above that byte any beyond the 32nd
 */
struct hc_match_scratch {
	union {
		struct hc_match_links links;
		struct hc_match_buffers buffers;
	};
	union {
		u16 short_links[HC_SEGMENT];
		struct hc_match_choices choices;
	};
	union {
		u32 reaches[HC_MAX_MATCHES];
		u32 sizes[HC_MAX_MATCHES];
	};
};

/* HC_MATCH_CHEAPEST takes a match of this length without looking for a better one. */
#define HC_LONG_MATCH		128U
#define HC_MATCH_HEAD_BITS	13U
#define HC_SHORT_HEAD_BITS	12U

/**
 * struct hc_match_paths - what HC_MATCH_CHEAPEST works with
 * @short_heads: while links are made, the last position with a hash of three bytes
 * @arrivals: then, for each position, the cheapest way found in which a match ends there
 * @run_classes: the class of each count of literals, up to the last class
 * @run_prices: by that class, what the literals add to the next match's price
 * @length_prices: by that class and the length, the price of a token
 */
struct hc_match_paths {
	union {
		u16 short_heads[1U << HC_SHORT_HEAD_BITS];
		u64 arrivals[HC_SEGMENT + 2];
	};
	u8 run_classes[HC_LONG_RUN + 1];
	u8 run_prices[HC_RUN_CLASSES];
	u8 length_prices[HC_RUN_CLASSES][HC_LONG_MATCH + 1];
};

#endif /* HUFFCOMP_MATCH_SCRATCH_H */
