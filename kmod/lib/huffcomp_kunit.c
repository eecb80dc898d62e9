// SPDX-License-Identifier: GPL-2.0
/* KUnit tests of the library, through its public header. */
#include <kunit/test.h>
#include <linux/irqflags.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "huffcomp_codec.h"

#define GUARD_BYTES	64
#define GUARD_VALUE	0xa5

#define for_each_level(level) \
	for (unsigned int level = 0; level <= HC_LEVEL_MAX; level++)
#define for_each_kind(kind) \
	for (enum input_kind kind = 0; kind < NR_KINDS; kind++)
#define for_each_variant(variant) \
	for (enum hc_variant variant = 0; variant <= hc_last_variant(); variant++)

/* Between them, these reach every mode of a segment. */
enum input_kind { ZEROS, POINTERS, TEXT, NOISE, NR_KINDS };

struct fixture {
	struct hc_tables *tables;
	struct hc_workspace *workspace;
	struct hc_decode_space *space;
	struct rnd_state random;
	unsigned int input_size, block_size, output_size;
	u8 input[HC_MAX_INPUT + 1];
	u8 block[HC_MAX_INPUT + HC_MAX_OVERHEAD + GUARD_BYTES];
	u8 output[HC_MAX_INPUT + HC_MAX_OVERHEAD + GUARD_BYTES];
	struct hc_lengths lengths;
};

static unsigned int below(struct fixture *f, unsigned int limit)
{
	return prandom_u32_state(&f->random) % limit;
}

static u64 next_word(struct fixture *f, enum input_kind kind)
{
	static const char text[] = "pages of memory go out to swap and come back as they were";
	u64 word = 0;

	if (kind == POINTERS)
		word = 0x7f5a12340000ULL + 16 * below(f, 512);
	else if (kind == TEXT)
		memcpy(&word, text + below(f, sizeof(text) - sizeof(word)), sizeof(word));
	else if (kind == NOISE)
		prandom_bytes_state(&f->random, &word, sizeof(word));
	return word;
}

static void make_input(struct fixture *f, enum input_kind kind, unsigned int size)
{
	for (unsigned int at = 0; at < size; at += sizeof(u64)) {
		__le64 word = cpu_to_le64(next_word(f, kind));

		memcpy(f->input + at, &word, min_t(size_t, size - at, sizeof(word)));
	}
	f->input_size = size;
}

static int compress(struct kunit *test, enum hc_variant variant, unsigned int level,
		    unsigned int room)
{
	struct fixture *f = test->priv;
	const struct hc_context ctx = { f->tables, f->workspace, variant };
	int err;

	memset(f->block, GUARD_VALUE, room + GUARD_BYTES);
	f->block_size = room;
	err = hc_compress(&ctx, level, f->input, f->input_size, f->block, &f->block_size);
	KUNIT_EXPECT_NULL(test, memchr_inv(f->block + room, GUARD_VALUE, GUARD_BYTES));
	return err;
}

static enum hc_status decode(struct kunit *test, enum hc_variant variant, unsigned int room)
{
	struct fixture *f = test->priv;
	const struct hc_decode_context ctx = { f->tables, f->space, variant };
	enum hc_status status;

	memset(f->output, GUARD_VALUE, room + GUARD_BYTES);
	f->output_size = room;
	status = hc_decode(&ctx, f->block, f->block_size, f->output, &f->output_size);
	KUNIT_EXPECT_NULL(test, memchr_inv(f->output + room, GUARD_VALUE, GUARD_BYTES));
	return status;
}

static void round_trip(struct kunit *test, enum hc_variant variant, unsigned int level)
{
	struct fixture *f = test->priv;

	KUNIT_ASSERT_EQ(test, compress(test, variant, level, f->input_size + HC_MAX_OVERHEAD), 0);
	KUNIT_ASSERT_EQ(test, decode(test, variant, f->input_size), HC_OK);
	KUNIT_ASSERT_EQ(test, f->output_size, f->input_size);
	KUNIT_ASSERT_EQ(test, memcmp(f->output, f->input, f->input_size), 0);
}

static void known_answers(struct kunit *test)
{
	struct fixture *f = test->priv;

	for_each_variant(variant) {
		const struct hc_context ctx = { f->tables, f->workspace, variant };

		KUNIT_EXPECT_EQ_MSG(test, hc_selftest(&ctx, f->output), 0, "%s",
				    hc_variant_name(variant));
	}
}

static void any_length_comes_back(struct kunit *test)
{
	static const unsigned int sizes[] = {
		0, 1, 15, 16, 1000, SZ_4K - 1, SZ_4K, SZ_4K + 1, SZ_16K, SZ_64K, HC_MAX_INPUT
	};

	for_each_kind(kind) {
		for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++) {
			make_input(test->priv, kind, sizes[i]);
			for_each_level(level)
				round_trip(test, hc_best_variant(), level);
			cond_resched();
		}
	}
}

static void each_kind_gets_its_mode(struct kunit *test)
{
	static const enum hc_mode modes[NR_KINDS] = {
		HC_MODE_REPEAT, HC_MODE_WORD, HC_MODE_MATCH, HC_MODE_STORED
	};
	struct fixture *f = test->priv;

	for_each_kind(kind) {
		make_input(f, kind, SZ_4K);
		round_trip(test, hc_best_variant(), HC_LEVEL_DEFAULT);
		KUNIT_EXPECT_EQ(test, hc_block_mode(f->block), modes[kind]);
		KUNIT_EXPECT_EQ(test, f->block_size < SZ_2K, kind != NOISE);
	}
}

/* The last two arguments must give the block that the portable code does. */
static void expect_portable_block(struct kunit *test, unsigned int level, enum hc_variant variant,
				  bool interrupts_off)
{
	struct fixture *f = test->priv;
	const struct hc_context ctx = { f->tables, f->workspace, variant };
	unsigned int size = sizeof(f->output);
	int err;

	round_trip(test, HC_VARIANT_PORTABLE, level);
	if (interrupts_off)
		local_irq_disable();
	err = hc_compress(&ctx, level, f->input, f->input_size, f->output, &size);
	if (interrupts_off)
		local_irq_enable();
	KUNIT_ASSERT_EQ(test, err, 0);
	KUNIT_ASSERT_EQ(test, size, f->block_size);
	KUNIT_EXPECT_EQ(test, memcmp(f->output, f->block, size), 0);
}

static void variants_agree(struct kunit *test)
{
	for_each_kind(kind) {
		make_input(test->priv, kind, kind % 2 ? SZ_16K : SZ_4K);
		for_each_level(level)
			for_each_variant(variant)
				expect_portable_block(test, level, variant, false);
	}
}

static void works_with_interrupts_off(struct kunit *test)
{
	for_each_kind(kind) {
		make_input(test->priv, kind, SZ_4K);
		expect_portable_block(test, HC_LEVEL_DEFAULT, hc_best_variant(), true);
	}
}

static void too_little_room_is_refused(struct kunit *test)
{
	enum hc_variant variant = hc_best_variant();
	struct fixture *f = test->priv;

	for_each_kind(kind) {
		make_input(f, kind, SZ_4K);
		round_trip(test, variant, HC_LEVEL_DEFAULT);
		KUNIT_EXPECT_EQ(test, decode(test, variant, SZ_4K - 1), HC_ERR_NOSPACE);
		KUNIT_EXPECT_EQ(test, compress(test, variant, HC_LEVEL_DEFAULT, f->block_size - 1),
				-ENOSPC);
	}
}

static void bad_arguments_are_refused(struct kunit *test)
{
	struct fixture *f = test->priv;

	make_input(f, TEXT, SZ_4K);
	KUNIT_EXPECT_EQ(test, compress(test, hc_best_variant(), HC_LEVEL_MAX + 1, SZ_8K), -EINVAL);
	make_input(f, TEXT, HC_MAX_INPUT + 1);
	KUNIT_EXPECT_EQ(test, compress(test, hc_best_variant(), 0, SZ_8K), -EINVAL);

	f->lengths = hc_builtin_lengths;
	f->lengths.code[HC_NR_CODES - 1][0]++;
	KUNIT_EXPECT_EQ(test, hc_tables_build(f->tables, &f->lengths, HC_LAYOUT_LANES), -EINVAL);
	/* That left the tables alone. */
	known_answers(test);
}

static void short_blocks_are_refused(struct kunit *test)
{
	struct fixture *f = test->priv;

	/* A stored block has no length of its own, so a shorter one is valid. */
	for (enum input_kind kind = 0; kind < NOISE; kind++) {
		make_input(f, kind, SZ_4K);
		round_trip(test, hc_best_variant(), HC_LEVEL_DEFAULT);
		while (f->block_size--)
			KUNIT_ASSERT_NE(test, decode(test, hc_best_variant(), SZ_4K), HC_OK);
	}
}

/* decode() checks the guard bytes. A block has no checksum, so some damage is not noticed. */
static void damage_stays_in_bounds(struct kunit *test)
{
	struct fixture *f = test->priv;
	unsigned int refused = 0;

	for (unsigned int round = 0; round < 1000; round++) {
		make_input(f, round % 2 ? POINTERS : TEXT, SZ_4K);
		round_trip(test, hc_best_variant(), round % HC_LEVEL_MAX);
		f->block[below(f, f->block_size)] ^= 1 + below(f, U8_MAX);
		refused += decode(test, below(f, hc_last_variant() + 1), SZ_4K) != HC_OK;
		KUNIT_ASSERT_LE(test, f->output_size, SZ_4K);
		cond_resched();
	}
	KUNIT_EXPECT_GT(test, refused, 100);
}

static int set_up(struct kunit *test, enum hc_layout layout)
{
	struct fixture *f = vzalloc(sizeof(*f));

	test->priv = f;
	if (!f)
		return -ENOMEM;
	prandom_seed_state(&f->random, 1);
	f->tables = vmalloc(hc_tables_size());
	f->workspace = vmalloc(hc_workspace_size());
	f->space = vmalloc(hc_decode_space_size());
	if (!f->tables || !f->workspace || !f->space)
		return -ENOMEM;
	return hc_tables_build(f->tables, &hc_builtin_lengths, layout);
}

static int set_up_lanes(struct kunit *test)
{
	return set_up(test, HC_LAYOUT_LANES);
}

static int set_up_planes(struct kunit *test)
{
	return set_up(test, HC_LAYOUT_PLANES);
}

static void tear_down(struct kunit *test)
{
	struct fixture *f = test->priv;

	if (!f)
		return;
	vfree(f->space);
	vfree(f->workspace);
	vfree(f->tables);
	vfree(f);
}

/* A case holds its result, so each suite needs a list of its own. */
#define CASES {						\
	KUNIT_CASE(known_answers),			\
	KUNIT_CASE(any_length_comes_back),		\
	KUNIT_CASE(each_kind_gets_its_mode),		\
	KUNIT_CASE(variants_agree),			\
	KUNIT_CASE(works_with_interrupts_off),		\
	KUNIT_CASE(too_little_room_is_refused),		\
	KUNIT_CASE(bad_arguments_are_refused),		\
	KUNIT_CASE(short_blocks_are_refused),		\
	KUNIT_CASE(damage_stays_in_bounds),		\
	{}						\
}

static struct kunit_case lanes_cases[] = CASES;
static struct kunit_case planes_cases[] = CASES;

static struct kunit_suite lanes_suite = {
	.name = "huffcomp",
	.init = set_up_lanes,
	.exit = tear_down,
	.test_cases = lanes_cases,
};

static struct kunit_suite planes_suite = {
	.name = "huffcomp-planes",
	.init = set_up_planes,
	.exit = tear_down,
	.test_cases = planes_cases,
};

kunit_test_suites(&lanes_suite, &planes_suite);

MODULE_DESCRIPTION("KUnit tests for the huffcomp library");
MODULE_LICENSE("GPL");
