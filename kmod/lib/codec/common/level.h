/* SPDX-License-Identifier: GPL-2.0 */
/* What a level is. levels.c describes each, and no other code knows their numbers. */
#ifndef HUFFCOMP_LEVEL_H
#define HUFFCOMP_LEVEL_H

#include "format.h"

/**
 * enum hc_strategy - how a segment's model is chosen
 * @HC_NO_MODEL: there is none, and the bytes are coded as they are
 * @HC_BY_SURVEY: by a sample, and by running both models where that leaves doubt
 * @HC_BY_DRAFTS: by a quick parse in each, which also sets prices; see refine.c
 */
enum hc_strategy {
	HC_NO_MODEL,
	HC_BY_SURVEY,
	HC_BY_DRAFTS,
};

/* Each is in the file of that name in word/. The last needs the prices of HC_BY_DRAFTS. */
enum hc_word_parser {
	HC_WORD_GUESS,
	HC_WORD_SEARCH,
	HC_WORD_CHEAPEST,
};

/* HC_WORD_GUESS moves if that saves this many bits. Its vector form is compiled for each. */
enum hc_move_bits {
	HC_MOVE_READILY = 5,
	HC_MOVE_SELDOM = 8,
};

/**
 * enum hc_match_parser - what is tried at each position that has occurred before
 * @HC_MATCH_ONE_LINK: the last such occurrence
 * @HC_MATCH_TWO_LINKS: the last two, and the last offset. For blocks of one segment.
 * @HC_MATCH_LONG_LINK: likewise, but the second is the last with the same eight bytes
 * @HC_MATCH_BIDS: eight candidates, by the bits that they save
 * @HC_MATCH_CHEAPEST: whole chains, in match/cheapest.c, by the prices of HC_BY_DRAFTS
 */
enum hc_match_parser {
	HC_MATCH_ONE_LINK,
	HC_MATCH_TWO_LINKS,
	HC_MATCH_LONG_LINK,
	HC_MATCH_BIDS,
	HC_MATCH_CHEAPEST,
};

/* When the match model's literals are also tried as deltas. */
enum hc_deltas {
	HC_DELTAS_NEVER,
	HC_DELTAS_IN_RECORDS,
	HC_DELTAS_ALWAYS,
};

/**
 * struct hc_level - a trade of time for size
 * @strategy: an &enum hc_strategy
 * @word_parser: an &enum hc_word_parser
 * @word_hashes: how many of the word hash tables it uses. HC_WORD_GUESS takes one or two,
 *	and HC_WORD_SEARCH all.
 * @move_bits: an &enum hc_move_bits
 * @match_parser: an &enum hc_match_parser
 * @deltas: an &enum hc_deltas
 * @large_tables: whether all of each hash table is used, and so has to be cleared. A block
 *	of several segments needs that, unless its parsers have no such tables.
 * @worth_keeping: a 4 KiB page that codes to more bytes is stored, and decodes as a copy
 * @match_only: from this score of the survey up, only the match model runs
 * @word_only: below this one, only the word model does
 * @raw_percent: in between, the match model runs too if the word model sends this
 *	share of its bytes as extra bits, which shows that it found little structure
 * @raw_size: but only if the word model needs this many bytes
 * @match_cost: the 64ths of a byte that each match counts for, for its decoding time
 * @trusted_segments: for how many more segments a clear winner stands, as they tend to be alike
 * @sample: about how many symbols of a stream choose its shared code
 * @own_families: a bit for each family whose streams may get their own code
 * @own_count: the fewest symbols for which that is tried
 * @own_doubt: unless 0, it is tried only if a sample shows this much misfit; see
 *	hc_shared_code_misfit()
 * @own_margin: the bytes that it must save
 *
 * HC_BY_DRAFTS uses none of the members from @match_only on: it tries everything.
 */
struct hc_level {
	u8 strategy;
	u8 word_parser;
	u8 word_hashes;
	u8 move_bits;
	u8 match_parser;
	u8 deltas;
	bool large_tables;
	u16 worth_keeping;
	u16 match_only;
	u16 word_only;
	u16 raw_percent;
	u16 raw_size;
	u16 match_cost;
	u16 trusted_segments;
	u16 sample;
	u16 own_families;
	u16 own_count;
	u16 own_doubt;
	u16 own_margin;
};

/* By number, and by whether the block spans several segments. */
extern const struct hc_level hc_levels[HC_LEVEL_MAX + 1][2];
/* The parsers that make the drafts of HC_BY_DRAFTS, each of one segment. */
extern const struct hc_level hc_draft_level;

#endif /* HUFFCOMP_LEVEL_H */
