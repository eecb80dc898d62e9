// SPDX-License-Identifier: GPL-2.0
/* Filling in what the models' tokens mean, after any codes that the module accepts. */
#include "contracts.h"

/* Any one symbol, so what is proved of it holds for all. */
static u8 watched;

#define memset(to, byte, size)								\
	((void)(byte),									\
	 CHECK(SAME_OBJECT(to, tables) && OFFSET(to) >= OFFSET(tables->reach_class) &&	\
	       (size) <= sizeof(tables->reach_class) &&					\
	       OFFSET(to) + (size) <= OFFSET(tables->reach_class) + sizeof(tables->reach_class)))

#define UP_TO(i, limit, also, ...)							\
	ASSIGNS(i, __VA_ARGS__)								\
	INVARIANT((i) <= (limit) && (also))						\
	DECREASES((limit) - (i))

#define WORDS_SO_FAR	IMPLIES(watched < token, WORD_IS_SOUND(tables, watched))

#define LOOP_claim_1	UP_TO(high, 33, true, low, ALL_OF(tables->word_token))
#define LOOP_claim_2	UP_TO(low, 33, true, ALL_OF(tables->word_token))
#define LOOP_price_1	UP_TO(i, family->count, true, weight)
#define LOOP_hc_build_word_tokens_1							\
	UP_TO(predictor, HC_NR_PREDICTORS,						\
	      token == (predictor ? hc_shape_ends[predictor - 1] : 0) && WORDS_SO_FAR,	\
	      token, i, tables->word, tables->word_price)
#define LOOP_hc_build_word_tokens_2 \
	UP_TO(token, hc_shape_ends[predictor], WORDS_SO_FAR, tables->word)
#define LOOP_hc_build_word_tokens_3	UP_TO(i, HC_SHAPES, true, tables->word_price)

#define MASKS_SO_FAR	IMPLIES(watched < mask, MASK_IS_SOUND(line, watched))

#define LOOP_hc_build_line_masks_1	UP_TO(mask, HUFF_SYMBOLS, MASKS_SO_FAR, place, count, *line)
#define LOOP_hc_build_line_masks_2 \
	UP_TO(place, HC_LINE_WORDS, count <= place, count, line->places)

#define LOOP_hc_build_match_tokens_1 \
	UP_TO(i, NR_TOKENS, MATCH_IS_SOUND(tables, watched), tables->match)
#define LOOP_hc_build_match_tokens_2	UP_TO(i, HUFF_SYMBOLS, true, tables->match.base)
#define LOOP_hc_build_match_tokens_3 \
	UP_TO(i, ARRAY_SIZE(tables->match.literal_classes), true, tables->match.literal_classes)
#define LOOP_hc_build_match_tokens_4 \
	UP_TO(i, ARRAY_SIZE(tables->match.length_classes), true, tables->match.length_classes)
#define LOOP_hc_build_match_tokens_5 \
	UP_TO(i, HC_COMMON_FIELDS, true, tables->literal_field, tables->length_field)
#define LOOP_hc_build_match_tokens_6 \
	UP_TO(i, HC_SAME_OFFSET, REACH_IS_SOUND(tables, watched), tables->reach)

#include "codec/match/tokens.c"
#include "codec/word/shapes.c"
#include "codec/word/tokens.c"

#undef memset
#include "codec/common/tables.c"

/* See OWN_OBJECT in proofs.py. */
static struct hc_tables *any_tables(struct hc_tables *tables)
{
	tables->word_token = ALLOCATE(u8, sizeof(tables->real_word_token));
	return tables;
}

static bool can_claim(unsigned int token, unsigned int plane)
{
	return token < HUFF_SYMBOLS && plane <= HC_PLANE(HC_NR_PREDICTORS) - HC_SHAPES;
}

void prove_price(void)
{
	struct hc_tables tables;

	price(&tables, ANY(u8));
	REACHED("the end");
}

void prove_claim(void)
{
	unsigned int token = ANY(u8), plane = ANY(u16);
	struct hc_tables whole, *tables = any_tables(&whole);

	ASSUME(can_claim(token, plane));
	claim(tables, token, plane);
	REACHED("the end");
}

/* These stand in for claim() and price(). The entries of word_token have any values already. */
void any_claim(struct hc_tables *tables, unsigned int token, unsigned int plane)
{
	CHECK(can_claim(token, plane));
}

unsigned int any_price(const struct hc_tables *tables, unsigned int token)
{
	CHECK(token < HUFF_SYMBOLS);
	return ANY(unsigned int);
}

void prove_word_tokens(void)
{
	struct hc_tables whole, *tables = any_tables(&whole);

	watched = ANY(u8);
	ASSUME(!tables->match.bits[watched] && !tables->reach.bits[watched]);
	hc_build_word_tokens(tables);
	CHECK(!tables->match.bits[watched] && !tables->reach.bits[watched]);
	CHECK(WORD_IS_SOUND(tables, watched));
	REACHED("the end");
}

void prove_line_masks(void)
{
	struct hc_line_masks line;

	watched = ANY(u8);
	hc_build_line_masks(&line);
	CHECK(MASK_IS_SOUND(&line, watched));
	REACHED("the end");
}

void prove_match_tokens(void)
{
	struct hc_tables whole, *tables = any_tables(&whole);

	watched = ANY(u8);
	ASSUME(!tables->match.bits[watched] && !tables->reach.bits[watched]);
	ASSUME(WORD_IS_SOUND(tables, watched));
	hc_build_match_tokens(tables);
	CHECK(MATCH_IS_SOUND(tables, watched) && REACH_IS_SOUND(tables, watched));
	CHECK(WORD_IS_SOUND(tables, watched));
	REACHED("the end");
}
