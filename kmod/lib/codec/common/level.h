/* SPDX-License-Identifier: GPL-2.0 */
/* What a level is. levels.c describes each, and no other code knows their numbers. */
#ifndef HUFFCOMP_LEVEL_H
#define HUFFCOMP_LEVEL_H

#include "format.h"

/**
 * enum hc_strategy - how a segment's model is chosen
 * @HC_NO_MODEL: there is none, and the bytes are coded as they are
 * @HC_BY_SURVEY: by the first pass, and by running both models where that leaves doubt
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
 * @match_parser: an &enum hc_match_parser
 * @deltas: an &enum hc_deltas
 * @large_tables: whether all of each hash table is used, and so has to be cleared. A block
 *	of several segments needs that, unless its parsers have no such tables.
 * @worth_keeping: a 4 KiB page that codes to more bytes is stored, and decodes as a copy
 * @wary: whether it looks out for segments on which the survey errs badly, and for those
 *	that are smaller with no model
 * @match_toll: the 64ths of a byte that each match must save, for the time that it takes.
 *	"make weights" builds this into the level's weights.
 * @doubt: both models run if the survey's score is no further than this from zero
 * @poor_size: or if the word model needs more than this many bytes
 * @sample: about how many symbols of a stream choose its shared code, in lanes
 * @own_families: a bit for each family whose streams may get their own code
 * @own_count: the fewest symbols for which that is tried
 * @own_in_records: the same where deltas were tried, since records repeat a few symbols
 * @own_doubt: unless 0, it is tried only if a sample shows this many bits of misfit
 * @own_margin: the bytes that it must save
 *
 * HC_BY_DRAFTS uses none of the members from @match_toll on: it tries everything.
 */
struct hc_level {
	u8 strategy;
	u8 word_parser;
	u8 match_parser;
	u8 deltas;
	bool large_tables;
	u16 worth_keeping;
	bool wary;
	u16 match_toll;
	u16 doubt;
	u16 poor_size;
	u16 sample;
	u16 own_families;
	u16 own_count;
	u16 own_in_records;
	u16 own_doubt;
	u16 own_margin;
};

/* A score is the logarithm of the odds that the match model wins, in these units. */
#define HC_SCORE_UNIT		4096
#define HC_WEIGHTS		24

/* The score of a survey is the constant, plus each count of misses times a weight. */
struct hc_weights {
	s32 constant;
	s32 of_count[HC_WEIGHTS];
};

/* By number, and by whether the block spans several segments. */
extern const struct hc_weights hc_weights[HC_LEVEL_MAX + 1][2];
extern const struct hc_level hc_levels[HC_LEVEL_MAX + 1][2];
/* The parsers that make the drafts of HC_BY_DRAFTS, each of one segment. */
extern const struct hc_level hc_draft_level;

#endif /* HUFFCOMP_LEVEL_H */
