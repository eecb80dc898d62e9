// SPDX-License-Identifier: GPL-2.0
/* hc_tables_build() on any lengths: it builds only from valid codes, and leaves out no table. */
#include "contracts.h"

static const struct hc_lengths *given;
static struct hc_tables *built;
static enum hc_layout layout;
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

#define LOOP_pair_lengths_1								\
	ASSIGNS(number, i, ALL_OF(paired))						\
	INVARIANT(number <= family->count + 1)						\
	DECREASES(family->count + 1 - number)

#define LOOP_pair_lengths_2								\
	ASSIGNS(i, ALL_OF(paired))							\
	INVARIANT(i <= HUFF_SYMBOLS)							\
	DECREASES(HUFF_SYMBOLS - i)

#define LOOP_build_for_planes_2								\
	ASSIGNS(offset, i, planes->periods)						\
	INVARIANT(offset >= 1 && offset <= HC_PIECE + 1)				\
	DECREASES(HC_PIECE + 1 - offset)

#define LOOP_build_for_planes_3								\
	ASSIGNS(i, planes->periods)							\
	INVARIANT(i <= HC_PIECE)							\
	DECREASES(HC_PIECE - i)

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
	CHECK(code_was_made && width == HUFF_LANE_BITS && layout != HC_LAYOUT_PLANES);
	CHECK(ARRAY_SIZE(built->decode[0]) == BIT(width));
	filled |= BIT_ULL(ROW(table, built->decode));
}

void huff_fill_plane_encoder(struct huff_plane_encoder *encoder, const struct huff_code *code)
{
	CHECK(code_was_made && layout == HC_LAYOUT_PLANES);
	ROW(encoder, built->planes.encoders);
}

void huff_fill_plane_decoder(struct huff_plane_decoder *decoder, const struct huff_code *code)
{
	CHECK(code_was_made && layout == HC_LAYOUT_PLANES);
	filled |= BIT_ULL(ROW(decoder, built->planes.decoders));
}

/* Stands in for build_for_planes(), which would overwrite the tables of lanes. */
void any_plane_extras(struct hc_plane_tables *planes, const struct hc_lengths *lengths)
{
	CHECK(planes == &built->planes && lengths == given && layout == HC_LAYOUT_PLANES);
	REACHED("planes");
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
	layout = ANY(enum hc_layout);
	if (!hc_tables_build(built, given, layout)) {
		CHECK(built->layout == layout);
		CHECK(filled == FIRST(HC_NR_CODES) && has_words && has_masks && has_matches);
		REACHED("the end");
	}
}

static struct hc_plane_tables *plane_tables;

void prove_pairs(void)
{
	unsigned int family = ANY(u8);

	ASSUME(family < HC_NR_FAMILIES);
	pair_lengths((void *)ALLOCATE(u8, sizeof(plane_tables->paired_lengths[0])),
		     &hc_families[family], NEW(struct hc_lengths));
	REACHED("the end");
}

/* Stands in for pair_lengths(). */
void any_pairs(u8 (*paired)[HUFF_SYMBOLS], const struct hc_family_info *family,
	       const struct hc_lengths *lengths)
{
	CHECK(lengths == given);
	ROW(paired, plane_tables->paired_lengths);
	ROW(family, hc_families);
}

void prove_plane_extras(void)
{
	struct hc_plane_tables planes;

	given = NEW(struct hc_lengths);
	plane_tables = &planes;
	build_for_planes(&planes, given);
	REACHED("the end");
}
