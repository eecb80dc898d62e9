// SPDX-License-Identifier: GPL-2.0
/* What each level does. After a change here, run "make weights". */
#include "common/level.h"

/* zsmalloc spends a whole page on a longer block anyway. */
#define SAVES_MEMORY	3624

#define MATCH_FAMILIES	(BIT(HC_MATCH_TOKENS) | BIT(HC_MATCH_OFFSETS) | BIT(HC_LITERALS) | \
			 BIT(HC_DELTAS))
#define ALL_FAMILIES	(BIT(HC_NR_FAMILIES) - 1)

#define LEVEL_0										\
	.strategy = HC_NO_MODEL, .worth_keeping = SAVES_MEMORY,				\
	.sample = 128, .own_families = BIT(HC_LITERALS), .own_count = 256, .own_margin = 240

/* It gives up on a page sooner, for speed. */
#define LEVEL_1										\
	.strategy = HC_BY_SURVEY, .worth_keeping = 3072,				\
	.word_parser = HC_WORD_GUESS,							\
	.match_parser = HC_MATCH_ONE_LINK, .deltas = HC_DELTAS_NEVER,			\
	.poor_size = 2400,								\
	.sample = 64, .own_families = BIT(HC_LITERALS), .own_count = 2000, .own_margin = 200

#define LEVEL_2										\
	.strategy = HC_BY_SURVEY, .worth_keeping = SAVES_MEMORY, .wary = true,		\
	.word_parser = HC_WORD_GUESS, .deltas = HC_DELTAS_IN_RECORDS,			\
	.poor_size = 2048, .sample = 200, .own_in_records = 128, .own_margin = 24

#define LEVEL_3										\
	.strategy = HC_BY_SURVEY, .worth_keeping = SAVES_MEMORY, .wary = true,		\
	.word_parser = HC_WORD_SEARCH, .large_tables = true,				\
	.match_parser = HC_MATCH_BIDS, .deltas = HC_DELTAS_IN_RECORDS,			\
	.poor_size = 2048,								\
	.sample = 600, .own_families = ALL_FAMILIES, .own_count = 128,			\
	.own_in_records = 128, .own_doubt = 60, .own_margin = 6

#define LEVEL_4										\
	.strategy = HC_BY_DRAFTS, .worth_keeping = SAVES_MEMORY, .wary = true,		\
	.word_parser = HC_WORD_CHEAPEST,						\
	.match_parser = HC_MATCH_CHEAPEST, .deltas = HC_DELTAS_ALWAYS

const struct hc_level hc_levels[HC_LEVEL_MAX + 1][2] = {
	[0] = { { LEVEL_0 }, { LEVEL_0 } },
	[1] = {
		{ LEVEL_1, .match_toll = 120 },
		{ LEVEL_1, .match_toll = 80, .large_tables = true },
	},
	[2] = { {
		LEVEL_2,
		.match_parser = HC_MATCH_TWO_LINKS, .match_toll = 28,
		.own_families = MATCH_FAMILIES, .own_count = 700, .own_doubt = 72,
	}, {
		LEVEL_2, .large_tables = true,
		.match_parser = HC_MATCH_LONG_LINK, .match_toll = 4, .doubt = HC_SCORE_UNIT * 3 / 4,
		.own_families = ALL_FAMILIES, .own_count = 300, .own_doubt = 64,
	} },
	[3] = { { LEVEL_3, .doubt = HC_SCORE_UNIT * 3 / 2 }, { LEVEL_3, .doubt = HC_SCORE_UNIT } },
	[4] = { { LEVEL_4 }, { LEVEL_4 } },
};

/* Large tables would overwrite what the refinery keeps. */
const struct hc_level hc_draft_level = {
	.word_parser = HC_WORD_SEARCH,
	.match_parser = HC_MATCH_TWO_LINKS, .deltas = HC_DELTAS_IN_RECORDS,
};
