// SPDX-License-Identifier: GPL-2.0
/* The algorithm as the kernel's own consumers see it, through each interface. */
#include "fixture.h"

#define PAGE		4096
#define SLACK		16

static const char *const layouts[NR_LAYOUTS] = { "layout=lanes", "layout=planes" };

static uint8_t input[LONGEST + SLACK], output[LONGEST + SLACK];
static uint8_t block[LONGEST + SLACK], other[LONGEST + SLACK];

/* Returns the length of the block, which it leaves in block[]. */
static int round_trip(int consumer, size_t length, unsigned int seed)
{
	unsigned int shift = (length + seed) % 8;
	int size;

	fill_sample(input + shift, length, seed);
	size = compress(consumer, input + shift, length, block, length + 1);
	MUST(size > 0);
	MUST(decompress(consumer, block, size, output + shift, length) == (int)length);
	MUST(!memcmp(input + shift, output + shift, length));
	return size;
}

/* Sums up the blocks that @consumer makes of a fixed set of inputs. */
static uint64_t fingerprint(int consumer)
{
	static const size_t lengths[] = { 100, PAGE - 1, PAGE, 4 * PAGE };
	uint64_t hash = 0;

	for (unsigned int seed = 0; seed < NR_SAMPLE_KINDS * ARRAY_SIZE(lengths); seed++) {
		int size = round_trip(consumer, lengths[seed / NR_SAMPLE_KINDS], seed);

		for (int i = 0; i < size; i++)
			hash = (hash + block[i] + 1) * 0x100000001b3;
	}
	return hash;
}

static int take_at_level(enum hct_api api, unsigned int level)
{
	MUST(!set_u32(HUFFCOMP_A_LEVEL, level));
	return take(api);
}

static uint64_t fingerprint_at_level(enum hct_api api, unsigned int level)
{
	int consumer = take_at_level(api, level);
	uint64_t hash = fingerprint(consumer);

	close(consumer);
	return hash;
}

TEST_CASE(pages_shrink_and_come_back)
{
	use_any_huffcomp();
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		int consumer = take(api);

		for (unsigned int kind = 0; kind < SAMPLE_RANDOM; kind++)
			EXPECT_GT(getpagesize() * 3 / 4, round_trip(consumer, getpagesize(), kind));
		close(consumer);
	}
}

TEST_CASE(lengths_to_128k_at_every_level)
{
	static const size_t lengths[] = {
		1, 2, 7, 8, 9, 31, 32, 33, 63, 64, 65, 255, 256, 257, 1000, 4095, 4096, 4097,
		16383, 16384, 16385, 65535, 65536, 65537, LONGEST - 1, LONGEST,
	};
	unsigned int seed = 0;

	load_huffcomp("");
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		for (unsigned int level = 0; level < NR_LEVELS; level++) {
			int consumer = take_at_level(api, level);

			/* Older scomp has 128 KiB of scratch, too little for this if stored. */
			for (unsigned int i = 0; i < ARRAY_SIZE(lengths); i++)
				round_trip(consumer, lengths[i],
					   lengths[i] == LONGEST ? level : seed++);
			close(consumer);
		}
	}
}

/* Through the crypto API, these may be refused before they reach the codec. */
TEST_CASE(empty_and_largest_stored_block)
{
	int consumer;

	use_any_huffcomp();
	consumer = take(HCT_API_DIRECT);
	EXPECT_EQ(1, round_trip(consumer, 0, SAMPLE_TEXT));
	EXPECT_EQ(LONGEST + 1, round_trip(consumer, LONGEST, SAMPLE_RANDOM));
}

TEST_CASE(input_above_128k_is_refused)
{
	load_huffcomp("");
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_STATS));
		EXPECT_EQ(-EINVAL, compress(take(api), input, LONGEST + 1, block, LONGEST));
		if (api != HCT_API_SCOMP)
			EXPECT_EQ(1, counter(COMPRESS, HUFFCOMP_A_STATS_ERRORS));
		EXPECT_EQ(0, counter(COMPRESS, HUFFCOMP_A_STATS_BYTES_IN));
	}
}

/* The test module fails any call that writes outside its room. */
static void check_limits(int consumer, unsigned int seed)
{
	int size;

	fill_sample(input, PAGE, seed);
	size = compress(consumer, input, PAGE, block, 2 * PAGE);
	MUST(size > 1);
	MUST(compress(consumer, input, PAGE, other, 1) == -ENOSPC);
	MUST(compress(consumer, input, PAGE, other, size / 2) == -ENOSPC);
	MUST(compress(consumer, input, PAGE, other, size - 1) == -ENOSPC);
	for (int room = size; room < size + 2; room++) {
		MUST(compress(consumer, input, PAGE, other, room) == size);
		MUST(!memcmp(block, other, size));
	}

	MUST(decompress(consumer, block, size, output, 1) == -ENOSPC);
	MUST(decompress(consumer, block, size, output, PAGE - 1) == -ENOSPC);
	MUST(decompress(consumer, block, size, output, PAGE + 1) == PAGE);
}

TEST_CASE(output_limits)
{
	load_huffcomp("");
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		for (unsigned int level = 0; level < NR_LEVELS; level++) {
			int consumer = take_at_level(api, level);

			for (unsigned int kind = 0; kind < NR_SAMPLE_KINDS; kind++)
				check_limits(consumer, kind);
			close(consumer);
		}
	}
}

TEST_CASE(interfaces_give_the_same_bytes)
{
	load_huffcomp("");
	for (unsigned int level = 0; level < NR_LEVELS; level++) {
		uint64_t expected = fingerprint_at_level(0, level);

		for (unsigned int api = 1, count = nr_apis(); api < count; api++)
			EXPECT_EQ(expected, fingerprint_at_level(api, level));
	}
}

/* Those that this CPU has. test-cli-cpus checks the choice among them. */
static void compare_variants(const char *layout)
{
	static const char *const names[] = {
		"portable",
#if defined(__x86_64__)
		"sse", "bmi2", "avx2-nopdep", "avx2", "avx512",
#elif defined(__aarch64__)
		"neon",
#endif
	};
	uint64_t portable[NR_LEVELS];
	bool ran_best = false;
	const char *best;
	char options[64];

	reload_huffcomp(layout);
	best = read_text(PARAMETERS "max_variant");
	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		snprintf(options, sizeof(options), "%s max_variant=%s", layout, names[i]);
		reload_huffcomp(options);
		if (strcmp(names[i], info_string(HUFFCOMP_A_VARIANT))) {
			MUST(i);
			continue;
		}
		printf("# Running with %s\n", options);
		ran_best |= !strcmp(names[i], best);

		for (unsigned int level = 0; level < NR_LEVELS; level++) {
			uint64_t hash = fingerprint_at_level(HCT_API_SCOMP, level);

			if (!i)
				portable[level] = hash;
			MUST(hash == portable[level]);
		}
	}
	MUST(ran_best);
}

TEST_CASE(cpu_variants_give_the_same_bytes)
{
	load_huffcomp("");
	for (unsigned int i = 0; i < NR_LAYOUTS; i++)
		compare_variants(layouts[i]);
}

static bool gives_the_same_bytes_from(enum hct_context context)
{
	bool same = true;

	load_huffcomp("");
	for (unsigned int i = 0; i < NR_LAYOUTS; i++) {
		reload_huffcomp(layouts[i]);
		for (unsigned int level = 0; level < NR_LEVELS; level++) {
			uint64_t expected = fingerprint_at_level(HCT_API_DIRECT, level);

			call_from(context);
			same &= fingerprint_at_level(HCT_API_DIRECT, level) == expected;
			call_from(HCT_TASK);
		}
	}
	return same;
}

TEST_CASE(works_in_a_softirq)
{
	EXPECT_TRUE(gives_the_same_bytes_from(HCT_SOFTIRQ));
}

TEST_CASE(works_with_interrupts_off)
{
	EXPECT_TRUE(gives_the_same_bytes_from(HCT_IRQS_OFF));
}

#if defined(__x86_64__) || defined(__aarch64__)
TEST_CASE(works_in_an_open_vector_section)
{
	EXPECT_TRUE(gives_the_same_bytes_from(HCT_VECTOR_SECTION));
}
#endif

static void interrupt_and_call_again(int consumer)
{
	int size;

	fill_sample(input, LONGEST / 2, SAMPLE_TEXT_AND_RECORDS);
	size = compress(consumer, input, LONGEST / 2, block, LONGEST / 2);
	MUST(size > 0);
	call_from(HCT_MIDWAY);
	MUST(compress(consumer, input, LONGEST / 2, other, LONGEST / 2) == size);
	call_from(HCT_TASK);
	MUST(!memcmp(block, other, size));
	close(consumer);
}

TEST_CASE(a_softirq_can_interrupt_a_call_and_make_its_own)
{
	load_huffcomp("");
	for (unsigned int level = DEFAULT_LEVEL; level < NR_LEVELS; level++) {
		interrupt_and_call_again(take_at_level(HCT_API_DIRECT, level));
		/* An scomp runs under the crypto API's lock, which is not ours to test. */
		if (is_acomp())
			interrupt_and_call_again(take_at_level(HCT_API_SCOMP, level));
	}
}

TEST_CASE(scomp_follows_the_level_and_a_hold_keeps_its_own)
{
	uint64_t level_0, level_3;
	int scomp, direct;

	load_huffcomp("");
	level_3 = fingerprint_at_level(HCT_API_DIRECT, 3);
	level_0 = fingerprint_at_level(HCT_API_DIRECT, 0);
	ASSERT_NE(level_0, level_3);

	scomp = take(HCT_API_SCOMP);
	direct = take(HCT_API_DIRECT);
	EXPECT_EQ(level_0, fingerprint(scomp));
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, 3));
	EXPECT_EQ(level_3, fingerprint(scomp));
	EXPECT_EQ(level_0, fingerprint(direct));
}

TEST_CASE(max_is_the_highest_level_and_holds_only_the_tables)
{
	uint64_t highest;

	load_huffcomp("");
	highest = fingerprint_at_level(HCT_API_DIRECT, NR_LEVELS - 1);
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		int consumer;

		if (api == HCT_API_DIRECT)
			continue;
		ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, 1));
		consumer = take_max(api);
		EXPECT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, 0));
		EXPECT_EQ(highest, fingerprint(consumer));
		EXPECT_EQ(-EBUSY, load_reversed_tables());
		close(consumer);
		EXPECT_EQ(0, info_u32(HUFFCOMP_A_HOLDERS));
	}
}

TEST_CASE(loaded_tables_are_used)
{
	uint64_t builtin[NR_LEVELS];

	load_huffcomp("");
	for (unsigned int level = 0; level < NR_LEVELS; level++)
		builtin[level] = fingerprint_at_level(HCT_API_SCOMP, level);

	ASSERT_EQ(0, load_reversed_tables());
	for (unsigned int level = 0; level < NR_LEVELS; level++)
		EXPECT_NE(builtin[level], fingerprint_at_level(HCT_API_SCOMP, level));

	ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_TABLES));
	for (unsigned int level = 0; level < NR_LEVELS; level++)
		EXPECT_EQ(builtin[level], fingerprint_at_level(HCT_API_SCOMP, level));
}

TEST_CASE(tables_stay_while_held)
{
	load_huffcomp("");
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		int first = take(api), second = take(api);

		EXPECT_EQ(2, info_u32(HUFFCOMP_A_HOLDERS));
		close(first);
		EXPECT_EQ(-EBUSY, load_reversed_tables());
		EXPECT_NE(NULL, strstr(refusal, "in use"));
		EXPECT_EQ(0, info_u32(HUFFCOMP_A_CUSTOM_CODES));
		/* Asking for the tables that are in use changes nothing, and is allowed. */
		EXPECT_EQ(0, request(HUFFCOMP_CMD_RESET_TABLES));
		close(second);

		ASSERT_EQ(0, load_reversed_tables());
		first = take(api);
		EXPECT_EQ(-EBUSY, request(HUFFCOMP_CMD_RESET_TABLES));
		EXPECT_LT(0, info_u32(HUFFCOMP_A_CUSTOM_CODES));
		close(first);
		ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_TABLES));
	}
}
