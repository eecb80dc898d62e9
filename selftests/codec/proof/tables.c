// SPDX-License-Identifier: GPL-2.0
/* hc_tables_build() on any lengths: it builds only from valid codes, and leaves out no table. */
#include "contracts.h"

static const struct hc_lengths *given;
static struct hc_tables *built;
/* A bit for each code whose lengths are acceptable, and for each decode table that is filled. */
static u64 acceptable, filled;
static bool code_was_made, zeroed, has_words, has_masks, has_matches;

#define FIRST(count)	(BIT_ULL(count) - 1)

static void zero_tables(void *to, int byte, size_t size)
{
	CHECK(to == built && !byte && size == sizeof(*built));
	zeroed = true;
	filled = 0;
}

static void *find_any(const void *bytes, int byte, size_t size)
{
	CHECK(__CPROVER_r_ok(bytes, size));
	return ANY(int) ? (void *)bytes : NULL;
}

#define memset	zero_tables
#define memchr	find_any

#define LOOP_hc_tables_build_1								\
	ASSIGNS(i)									\
	INVARIANT(i <= HC_NR_CODES && !(~acceptable & FIRST(i)))			\
	DECREASES(HC_NR_CODES - i)

#define LOOP_hc_tables_build_2								\
	ASSIGNS(i, filled, code_was_made, tables->lengths)				\
	INVARIANT(i <= HC_NR_CODES && filled == FIRST(i))				\
	DECREASES(HC_NR_CODES - i)

#define LOOP_build_code_1								\
	ASSIGNS(i, tables->lengths)							\
	INVARIANT(i <= HUFF_SYMBOLS)							\
	DECREASES(HUFF_SYMBOLS - i)

#include "codec/common/tables.c"

/* Checks that @pointer is the start of one of @rows, and says which. */
#define ROW(pointer, rows) ({								\
	size_t offset = OFFSET(pointer) - OFFSET(rows);					\
											\
	CHECK(SAME_OBJECT(pointer, rows) && offset < sizeof(rows) &&			\
	      offset % sizeof((rows)[0]) == 0);						\
	offset / sizeof((rows)[0]);							\
})

enum huff_verdict huff_check_lengths(const u8 lengths[HUFF_SYMBOLS], unsigned int limit)
{
	CHECK(limit == HC_CODE_MAX_BITS);
	return acceptable >> ROW(lengths, given->code) & 1 ? HUFF_VALID : HUFF_OVERFULL + ANY(u8);
}

enum huff_verdict huff_code_init(struct huff_code *code, const u8 lengths[HUFF_SYMBOLS],
				 unsigned int limit)
{
	enum huff_verdict verdict = huff_check_lengths(lengths, limit);

	code_was_made = verdict == HUFF_VALID;
	return verdict;
}

void huff_fill_encode(u32 table[HUFF_SYMBOLS], const struct huff_code *code)
{
	CHECK(code_was_made && sizeof(built->encode[0]) == HUFF_SYMBOLS * sizeof(*table));
	ROW(table, built->encode);
}

void huff_fill_decode(u16 *table, unsigned int width, const struct huff_code *code)
{
	CHECK(code_was_made && width == HUFF_LANE_BITS);
	CHECK(ARRAY_SIZE(built->decode[0]) == BIT(width));
	filled |= BIT_ULL(ROW(table, built->decode));
}

void hc_build_word_tokens(struct hc_tables *tables)
{
	CHECK(tables == built && zeroed && filled == FIRST(HC_NR_CODES));
	has_words = true;
}

void hc_build_line_masks(struct hc_line_masks *line)
{
	CHECK(line == &built->line && zeroed);
	has_masks = true;
}

void hc_build_match_tokens(struct hc_tables *tables)
{
	CHECK(tables == built && zeroed);
	has_matches = true;
}

void prove_tables(void)
{
	given = NEW(struct hc_lengths);
	built = NEW(struct hc_tables);
	acceptable = ANY(u64);
	if (!hc_tables_build(built, given, HC_LAYOUT_LANES)) {
		CHECK(filled == FIRST(HC_NR_CODES) && has_words && has_masks && has_matches);
		REACHED("the end");
	}
}
