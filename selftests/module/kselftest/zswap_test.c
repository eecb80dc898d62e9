// SPDX-License-Identifier: GPL-2.0
/*
 * zswap. The swap device behind it is a zram with the kernel's default
 * algorithm, so whatever huffcomp counts has come from zswap.
 */
#include "fixture.h"

#define ZSWAP		"/sys/module/zswap/parameters/"
#define EACH_KIND	32
#define NR_PAGES	(EACH_KIND * NR_SAMPLE_KINDS)

static const char *old_enabled, *old_compressor;

static void restore_enabled(void)
{
	MUST(!write_text(ZSWAP "enabled", old_enabled));
}

static void restore_compressor(void)
{
	MUST(!write_text(ZSWAP "compressor", old_compressor));
}

static void start_zswap(void)
{
	require_no_swap();
	require(!access(ZSWAP, F_OK), "this kernel has no zswap");
	load_huffcomp("");
	add_zram();
	start_zram(NULL);

	/* Enabled first: until then, zswap may accept a name that it cannot use. */
	old_enabled = read_text(ZSWAP "enabled");
	MUST(!write_text(ZSWAP "enabled", "Y"));
	defer(restore_enabled);
	old_compressor = read_text(ZSWAP "compressor");
	MUST(!write_text(ZSWAP "compressor", "huffcomp"));
	defer(restore_compressor);
	MUST(!strcmp(read_text(ZSWAP "compressor"), "huffcomp"));
	start_swap();
}

TEST_CASE(zswap_under_memory_pressure)
{
	unsigned long long stores;
	size_t swapped;

	start_zswap();
	stores = vmstat("zswpout ");
	swapped = survive_pressure();

	EXPECT_LE(swapped / 2, vmstat("zswpout ") - stores);
	EXPECT_LE(swapped / 2, named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, NULL));
	EXPECT_LE(swapped / 2, counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS));
	/* zswap offers one page of room, and some of the pages are random. */
	EXPECT_LT(0, counter(COMPRESS, HUFFCOMP_A_STATS_NO_FIT));
	EXPECT_EQ(0, counter(COMPRESS, HUFFCOMP_A_STATS_ERRORS));
	EXPECT_EQ(0, counter(DECOMPRESS, HUFFCOMP_A_STATS_ERRORS));
}

static uint64_t modelled_blocks(void)
{
	return named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, "match") +
	       named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, "word");
}

TEST_CASE(a_new_level_applies_at_once)
{
	const uint8_t *before, *after;

	start_zswap();
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, 0));
	before = swapped_out_pages(NR_PAGES);
	EXPECT_LE(EACH_KIND, named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, "huffman"));
	EXPECT_EQ(0, modelled_blocks());

	ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, 3));
	after = swapped_out_pages(NR_PAGES);
	EXPECT_LE(EACH_KIND, modelled_blocks());

	EXPECT_TRUE(pages_are_intact(before, NR_PAGES));
	EXPECT_TRUE(pages_are_intact(after, NR_PAGES));
	EXPECT_LE(NR_PAGES, counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS));
}

static bool is_released(void)
{
	return !info_u32(HUFFCOMP_A_HOLDERS);
}

TEST_CASE(an_old_pool_keeps_its_tables)
{
	const uint8_t *pages;

	start_zswap();
	pages = swapped_out_pages(NR_PAGES);
	restore_compressor();
	EXPECT_EQ(-EBUSY, load_reversed_tables());
	EXPECT_EQ(-EWOULDBLOCK, remove_module("huffcomp"));

	stop_swap();
	EXPECT_LE(NR_PAGES / 2, counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_TRUE(pages_are_intact(pages, NR_PAGES));
	ASSERT_TRUE(wait_for(is_released));
	EXPECT_EQ(0, load_reversed_tables());
}
