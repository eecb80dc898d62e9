// SPDX-License-Identifier: GPL-2.0
/* Our sizes against the committed table, and against the libraries'. Run it in the top folder. */
#include "../../lib/check.h"
#include "../../lib/table_sets.h"
#include "sizes.h"

#define TABLE		"selftests/codec/rules/sizes.txt"
/* The known loss, in bytes a page: one long match is all that a repeated pattern needs. */
#define PATTERN_LOSS	128
/* Two of zsmalloc's size classes. */
#define FEW_BYTES	32

static struct sizes measured[NR_PAGE_SIZES][FIRST_HOSTILE];

void set_up(void)
{
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++)
		for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++)
			measured[n][kind] = measure_sizes(kind, nth_page_size(n), test_layout());
}

/* The libraries' columns depend on their versions, and are there only to compare with. */
TEST(sizes_are_those_of_the_committed_table)
{
	FILE *file = fopen(TABLE, "r");
	static char table[32768];

	if (!CHECK(file))
		return;
	CHECK(fread(table, 1, sizeof(table) - 1, file));
	fclose(file);
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++) {
		for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
			const char *row = our_columns(kind, nth_page_size(n), &measured[n][kind]);

			describe_case("(now %s; see \"make answers\")", row);
			CHECK(strstr(table, row));
		}
	}
}

static void check_within(unsigned int n, enum kind kind, int level, unsigned int percent_of_zstd)
{
	const struct sizes *sizes = &measured[n][kind];

	describe_case("(%zu bytes of %s at level %d)", nth_page_size(n), kind_name(kind), level);
	CHECK(100 * sizes->level[level] <= percent_of_zstd * sizes->zstd);
}

TEST(no_more_than_lz4_except_on_repeated_patterns)
{
	for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
		const struct sizes *sizes = &measured[0][kind];

		describe_case("(%s)", kind_name(kind));
		CHECK(sizes->level[HC_LEVEL_DEFAULT] <=
		      sizes->lz4 + (kind == PATTERN || kind == ODD_PERIOD ? PATTERN_LOSS : 0));
	}
}

TEST(heaps_and_numbers_are_smaller_than_with_zstd)
{
	static const enum kind kinds[] = { HEAP, HEAP_32, ZERO_LINES, COUNTERS };

	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++)
		for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
			for (int level = HC_LEVEL_DEFAULT; level <= HC_LEVEL_MAX; level++)
				check_within(n, kinds[i], level, 99);
}

/* A search by estimated prices can lose on one kind of page, but only by a little. */
TEST(level_4_is_smaller_than_level_3)
{
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++) {
		size_t third = 0, fourth = 0;

		for (enum kind kind = 0; kind < FIRST_CLIFF; kind++) {
			const size_t *sizes = measured[n][kind].level;

			describe_case("(%zu bytes of %s)", nth_page_size(n), kind_name(kind));
			CHECK(sizes[4] <= max(sizes[3] * 104 / 100, sizes[3] + FEW_BYTES));
			third += sizes[3];
			fourth += sizes[4];
		}
		CHECK(100 * fourth <= 97 * third);
	}
}

/* Within 4 points of the best of lz4, level 0 and level 1. */
TEST(no_level_from_the_default_up_falls_off_a_cliff)
{
	for (unsigned int n = 0; n < NR_PAGE_SIZES; n++) {
		for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
			const struct sizes *sizes = &measured[n][kind];
			size_t best = min(sizes->lz4, min(sizes->level[0], sizes->level[1]));

			for (int level = HC_LEVEL_DEFAULT; level <= HC_LEVEL_MAX; level++) {
				describe_case("(%zu bytes of %s at level %d)", nth_page_size(n),
					      kind_name(kind), level);
				CHECK(sizes->level[level] <= best + nth_page_size(n) * 4 / 100);
			}
		}
	}
}

TEST(text_records_are_close_to_zstd)
{
	check_within(0, NUMBER_LINES, HC_LEVEL_DEFAULT, 92);
	for (enum kind kind = LOG_LINES; kind <= TABLE_ROWS; kind++)
		check_within(0, kind, HC_LEVEL_DEFAULT, 110);
}

TEST(all_kinds_together_are_smaller_than_with_zstd)
{
	size_t ours = 0, zstd = 0;

	for (enum kind kind = 0; kind < FIRST_HOSTILE; kind++) {
		ours += measured[0][kind].level[HC_LEVEL_DEFAULT];
		zstd += measured[0][kind].zstd;
	}
	CHECK(ours < zstd);
}
