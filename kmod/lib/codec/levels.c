// SPDX-License-Identifier: GPL-2.0
/* What each level does. After a change here, run "make answers". */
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
	.word_parser = HC_WORD_GUESS, .word_hashes = 1, .move_bits = HC_MOVE_SELDOM,	\
	.match_parser = HC_MATCH_ONE_LINK, .deltas = HC_DELTAS_NEVER,			\
	.match_only = 250, .word_only = 100, .raw_percent = 80, .raw_size = 2400,	\
	.match_cost = 150,								\
	.sample = 64, .own_families = BIT(HC_LITERALS), .own_count = 2000, .own_margin = 200

#define LEVEL_2										\
	.strategy = HC_BY_SURVEY, .worth_keeping = SAVES_MEMORY,			\
	.word_parser = HC_WORD_GUESS, .word_hashes = 2, .move_bits = HC_MOVE_READILY,	\
	.deltas = HC_DELTAS_IN_RECORDS, .own_count = 128

#define LEVEL_3										\
	.strategy = HC_BY_SURVEY, .worth_keeping = SAVES_MEMORY, .large_tables = true,	\
	.word_parser = HC_WORD_SEARCH, .word_hashes = 3,				\
	.match_parser = HC_MATCH_BIDS, .deltas = HC_DELTAS_IN_RECORDS,			\
	.match_only = 200, .raw_percent = 57,						\
	.sample = 600, .own_families = ALL_FAMILIES, .own_count = 128, .own_doubt = 32,	\
	.own_margin = 6

#define LEVEL_4										\
	.strategy = HC_BY_DRAFTS, .worth_keeping = SAVES_MEMORY,			\
	.word_parser = HC_WORD_CHEAPEST,						\
	.match_parser = HC_MATCH_CHEAPEST, .deltas = HC_DELTAS_ALWAYS

const struct hc_level hc_levels[HC_LEVEL_MAX + 1][2] = {
	[0] = { { LEVEL_0 }, { LEVEL_0 } },
	[1] = { { LEVEL_1 }, { LEVEL_1, .large_tables = true, .trusted_segments = 2 } },
	[2] = { {
		LEVEL_2,
		.match_parser = HC_MATCH_TWO_LINKS,
		.match_only = 96, .word_only = 20, .raw_percent = 72, .match_cost = 8,
		.sample = 200, .own_families = MATCH_FAMILIES, .own_doubt = 64, .own_margin = 16,
	}, {
		/* With earlier segments to draw on, the match model wins more often. */
		LEVEL_2, .large_tables = true,
		.match_parser = HC_MATCH_LONG_LINK,
		.match_only = 120, .raw_percent = 48, .trusted_segments = 2,
		.sample = 256, .own_families = ALL_FAMILIES, .own_doubt = 54, .own_margin = 12,
	} },
	[3] = { { LEVEL_3 }, { LEVEL_3 } },
	[4] = { { LEVEL_4 }, { LEVEL_4 } },
};

/* Large tables would overwrite what the refinery keeps. */
const struct hc_level hc_draft_level = {
	.word_parser = HC_WORD_SEARCH, .word_hashes = 3,
	.match_parser = HC_MATCH_TWO_LINKS, .deltas = HC_DELTAS_IN_RECORDS,
};
