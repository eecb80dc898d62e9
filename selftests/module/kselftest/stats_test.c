// SPDX-License-Identifier: GPL-2.0
/* The statistics, against what the test counts for itself. */
#include <sched.h>

#include "fixture.h"

static uint8_t page[LONGEST], block[2 * LONGEST];
static struct histogram histogram;

/* Returns the length of the block, which it leaves in block[]. */
static int store(int consumer, unsigned int seed)
{
	int size;

	fill_sample(page, getpagesize(), seed);
	size = compress(consumer, page, getpagesize(), block, 2 * getpagesize());
	MUST(size > 0);
	return size;
}

static int load(int consumer, size_t size)
{
	return decompress(consumer, block, size, page, getpagesize());
}

static void move_to_next_cpu(const cpu_set_t *allowed)
{
	int cpu = sched_getcpu();
	cpu_set_t set;

	do
		cpu = (cpu + 1) % CPU_SETSIZE;
	while (!CPU_ISSET(cpu, allowed));
	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	MUST(!sched_setaffinity(0, sizeof(set), &set));
}

TEST_CASE(counters_add_up_over_cpus_and_interfaces)
{
	uint64_t calls = 0, bytes = 0, sizes[HUFFCOMP_MAX_BUCKETS] = {};
	cpu_set_t allowed;

	load_huffcomp("");
	ASSERT_EQ(0, sched_getaffinity(0, sizeof(allowed), &allowed));
	get_histogram(COMPRESS, HUFFCOMP_A_STATS_SIZES, &histogram);
	for (unsigned int api = 0, count = nr_apis(); api < count; api++) {
		int consumer = take(api);

		for (unsigned int seed = 0; seed < 5 * NR_SAMPLE_KINDS; seed++, calls++) {
			unsigned int size = store(consumer, seed), bucket = 0;

			ASSERT_EQ(getpagesize(), load(consumer, size));
			ASSERT_EQ(getpagesize(), load(consumer, size));
			while (size > histogram.limit[bucket])
				bucket++;
			sizes[bucket]++;
			bytes += size;
			move_to_next_cpu(&allowed);
		}
	}

	EXPECT_EQ(calls, counter(COMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_EQ(calls * getpagesize(), counter(COMPRESS, HUFFCOMP_A_STATS_BYTES_IN));
	EXPECT_EQ(bytes, counter(COMPRESS, HUFFCOMP_A_STATS_BYTES_OUT));
	EXPECT_EQ(calls, named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, NULL));
	EXPECT_EQ(2 * calls, counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_EQ(2 * bytes, counter(DECOMPRESS, HUFFCOMP_A_STATS_BYTES_IN));
	EXPECT_EQ(2 * calls * getpagesize(), counter(DECOMPRESS, HUFFCOMP_A_STATS_BYTES_OUT));
	EXPECT_EQ(0, counter(DECOMPRESS, HUFFCOMP_A_STATS_ERRORS));

	get_histogram(COMPRESS, HUFFCOMP_A_STATS_SIZES, &histogram);
	EXPECT_EQ(bytes, histogram.sum);
	for (unsigned int i = 0; i < histogram.buckets; i++)
		EXPECT_EQ(sizes[i], histogram.samples[i]);
}

TEST_CASE(blocks_are_counted_by_mode)
{
	static const struct {
		unsigned int level;
		enum sample_kind kind;
		const char *mode;
	} cases[] = {
		{ 2, SAMPLE_RANDOM, "stored" },
		{ 2, SAMPLE_REPEAT, "repeat" },
		{ 0, SAMPLE_SKEWED, "huffman" },
		{ 3, SAMPLE_TEXT, "match" },
		{ 2, SAMPLE_RECORDS, "word" },
	};
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_SCOMP);
	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, cases[i].level));
		store(consumer, cases[i].kind);
		EXPECT_EQ(1, named_counter(COMPRESS, HUFFCOMP_A_STATS_MODE, cases[i].mode))
			TH_LOG("mode %s", cases[i].mode);
	}
}

TEST_CASE(a_page_that_does_not_fit_is_no_error)
{
	size_t size = getpagesize();

	load_huffcomp("");
	fill_sample(page, size, SAMPLE_RANDOM);
	EXPECT_EQ(-ENOSPC, compress(take(HCT_API_SCOMP), page, size, block, size));
	EXPECT_EQ(1, counter(COMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_EQ(1, counter(COMPRESS, HUFFCOMP_A_STATS_NO_FIT));
	EXPECT_EQ(0, counter(COMPRESS, HUFFCOMP_A_STATS_ERRORS));
	EXPECT_EQ(0, counter(COMPRESS, HUFFCOMP_A_STATS_BYTES_IN));
}

static uint64_t cause(const char *name)
{
	return named_counter(DECOMPRESS, HUFFCOMP_A_STATS_CAUSE, name);
}

TEST_CASE(decode_errors_are_counted_by_cause)
{
	uint64_t invalid = 0, too_long = 0;
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_DIRECT);
	for (unsigned int kind = 0; kind < NR_SAMPLE_KINDS; kind++) {
		int size = store(consumer, kind);

		/* Each of the first bytes inverted, and each of the first lengths. */
		for (int i = 0; i < 2 * 64 && i / 2 < size; i++) {
			uint8_t damage = i % 2 ? 0xff : 0;
			int result;

			block[i / 2] ^= damage;
			result = load(consumer, damage ? size : i / 2);
			block[i / 2] ^= damage;
			invalid += result == -EINVAL;
			too_long += result == -ENOSPC;
		}
		too_long += decompress(consumer, block, size, page, 1) == -ENOSPC;
	}

	EXPECT_EQ(invalid + too_long, counter(DECOMPRESS, HUFFCOMP_A_STATS_ERRORS));
	EXPECT_EQ(invalid, cause("header") + cause("truncated") + cause("code") + cause("token"));
	EXPECT_EQ(too_long, cause("no_space"));
	EXPECT_LE(NR_SAMPLE_KINDS, too_long);
	EXPECT_LT(0, cause("header"));
	EXPECT_LT(0, cause("truncated"));

	ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_STATS));
	EXPECT_EQ(invalid + too_long, info_u32(HUFFCOMP_A_DECODE_ERRORS));
}

TEST_CASE(reset_reports_each_count_once)
{
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_SCOMP);
	store(consumer, SAMPLE_TEXT);
	load(consumer, store(consumer, SAMPLE_TEXT));

	ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_STATS));
	EXPECT_EQ(2, reply_counter(COMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_EQ(1, reply_counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS));
	store(consumer, SAMPLE_TEXT);
	EXPECT_EQ(1, counter(COMPRESS, HUFFCOMP_A_STATS_CALLS));
	EXPECT_EQ(0, counter(DECOMPRESS, HUFFCOMP_A_STATS_BYTES_OUT));
}

static uint64_t timed_calls(unsigned int direction)
{
	get_histogram(direction, HUFFCOMP_A_STATS_LATENCY, &histogram);
	return histogram.total;
}

TEST_CASE(calls_are_timed_only_on_request)
{
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_SCOMP);
	load(consumer, store(consumer, SAMPLE_TEXT));
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_TIMING, 1));
	store(consumer, SAMPLE_TEXT);
	load(consumer, store(consumer, SAMPLE_TEXT));
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_TIMING, 0));
	load(consumer, store(consumer, SAMPLE_TEXT));

	EXPECT_EQ(2, timed_calls(COMPRESS));
	EXPECT_EQ(1, timed_calls(DECOMPRESS));
}

TEST_CASE(highest_level_is_timed_apart)
{
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_SCOMP);
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_TIMING, 1));
	store(consumer, SAMPLE_TEXT);
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_LEVEL, info_u32(HUFFCOMP_A_LEVEL_MAX)));
	store(consumer, SAMPLE_TEXT);
	store(consumer, SAMPLE_TEXT);

	EXPECT_EQ(1, timed_calls(COMPRESS));
	get_histogram(COMPRESS, HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL, &histogram);
	EXPECT_EQ(2, histogram.total);
}

/* With one sample the sum is its exact value, which tells where it belongs. */
TEST_CASE(latencies_fall_in_their_buckets)
{
	int consumer;

	load_huffcomp("");
	consumer = take(HCT_API_DIRECT);
	ASSERT_EQ(0, set_u32(HUFFCOMP_A_TIMING, 1));
	fill_sample(page, LONGEST, SAMPLE_TEXT);
	for (size_t length = 1; length <= LONGEST; length += length / 2 + 1) {
		unsigned int bucket = 0;

		ASSERT_EQ(0, request(HUFFCOMP_CMD_RESET_STATS));
		ASSERT_LT(0, compress(consumer, page, length, block, length + 1));
		ASSERT_EQ(1, timed_calls(COMPRESS));
		while (histogram.sum > histogram.limit[bucket])
			bucket++;
		EXPECT_EQ(1, histogram.samples[bucket]);
	}
}
