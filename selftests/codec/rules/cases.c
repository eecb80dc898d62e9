// SPDX-License-Identifier: GPL-2.0
/* Input and tables that are constructed to reach the codec's limits. */
#include "codec/common/encoder.h"
#include "fixture.h"

/* No two stretches of this match, and it is text, which goes to the match model. */
static void put_letters(unsigned int at, unsigned int size)
{
	generate(input.data + at, size, BASE64);
}

static void put_copy(unsigned int at, unsigned int offset, unsigned int length)
{
	for (; length--; at++)
		input.data[at] = input.data[at - offset];
}

/* What the encoder makes of a page, to show that a case is what it claims to be. */
static const struct hc_parse *parse_page(unsigned int level)
{
	struct hc_encoder encoder;

	hc_encoder_init(&encoder, contexts, level, input.data, input.size);
	encoder.size = input.size;
	return hc_is_worth_parsing(&encoder) ? hc_parse_segment(&encoder) : NULL;
}

TEST(longest_shared_codewords)
{
	for (unsigned int round = 0; round < 4 * effort; round++) {
		use_tables(LONGEST_CODEWORDS);
		for_each_kind(kind) {
			make_input(kind, round % 2 ? PAGE : 2 * PAGE - 1);
			round_trips();
		}
	}
	use_tables(BUILTIN_TABLES);
}

TEST(longest_own_codewords)
{
	unsigned int longest = 0;

	for (unsigned int round = 0; round < 20 * effort; round++) {
		const struct hc_stream *stream;

		make_input(SKEWED, PAGE);
		round_trips();
		stream = parse_page(0)->streams;
		for (unsigned int i = 0; stream->code == HC_OWN_CODE && i < HC_OWN_SYMBOLS; i++)
			longest = max(longest, stream->own[i] % 16U);
	}
	CHECK(longest == HC_CODE_MAX_BITS);
}

TEST(most_matches_and_most_moves)
{
	unsigned int matches = 0, moves = 0;

	for (unsigned int round = 0; round < 100 * effort; round++) {
		const struct hc_parse *parse;

		make_input(round % 2 ? SHORT_MATCHES : RESTLESS_WORDS, PAGE);
		round_trips();
		parse = parse_page(1 + round / 2 % HC_LEVEL_MAX);
		if (parse && parse->mode == HC_MODE_MATCH)
			matches = max_t(unsigned int, matches, parse->streams[HC_TOKENS].count);
		if (parse && parse->mode == HC_MODE_WORD)
			moves = max_t(unsigned int, moves, parse->streams[HC_REACHES].count);
	}
	printf("# %u matches, %u moves\n", matches, moves);
	CHECK(matches > HC_MAX_MATCHES * 3 / 4 && moves > HC_WORDS * 3 / 4);
}

/* Counts and lengths from here up are all in their last class. */
#define LAST_CLASS	336

/* Every length that has a class to itself or starts one, and some of the rest. */
static unsigned int next_length(unsigned int length)
{
	if (length < LAST_CLASS || length > PAGE - 64)
		return length + 1;
	return length + 1 + below(32) / effort;
}

TEST(runs_of_every_length)
{
	input.size = PAGE;
	for (unsigned int length = 1; length < PAGE; length = next_length(length)) {
		unsigned int offset = 1 + below(min(PAGE - length, 20U));
		unsigned int at = below(2) ? offset : PAGE - length;

		describe_case("(%u bytes at %u from %u back)", length, at, offset);
		generate(input.data, PAGE, LATIN);
		put_copy(at, offset, length);
		for (unsigned int level = 2; level <= HC_LEVEL_MAX; level++)
			round_trip(level);
	}
}

TEST(literals_of_every_count)
{
	input.size = PAGE;
	for (unsigned int count = 0; count <= PAGE - 32; count = next_length(count)) {
		describe_case("(%u literals between two runs)", count);
		memset(input.data, '-', PAGE);
		put_letters(16, count);
		for (unsigned int level = 2; level <= HC_LEVEL_MAX; level++)
			round_trip(level);
	}
}

/* The size of a block with two equal pages, @offset apart, and zeros around them. */
static unsigned int size_with_copy(enum kind kind, unsigned int offset, unsigned int level)
{
	input.size = round_up(offset, PAGE) + PAGE;
	describe_case("(a page of %s, again %u bytes on)", kind_name(kind), offset);
	memset(input.data, 0, input.size);
	generate(input.data + input.size - PAGE - offset, PAGE, kind);
	put_copy(input.size - PAGE, offset, PAGE);
	round_trip(level);
	return block.size;
}

/* Many literals, a long match and a far offset have more than 32 extra bits between them. */
TEST(matches_with_the_most_extra_bits)
{
	for (unsigned int round = 0; round < 8 * effort; round++) {
		unsigned int offset = 32768 + below(32768 - PAGE);
		unsigned int at = 16 * PAGE + 400 + below(999);

		input.size = 17 * PAGE;
		describe_case("(at %u from %u back)", at, offset);
		memset(input.data, 0, input.size);
		generate(input.data + at - offset, 2000, BASE64);
		generate(input.data + 16 * PAGE, PAGE, BASE64);
		put_copy(at, offset, 2000);
		round_trips();
		/* Without that match, the base64 alone would take more. */
		round_trip(3);
		CHECK(block.size < (2000 + PAGE) * 3 / 4);
	}
}

TEST(longest_offsets)
{
	for (unsigned int level = 1; level <= HC_LEVEL_MAX; level++) {
		/* Each class of offsets starts at a power of two or halfway to the next. */
		for (unsigned int power = PAGE; power < HC_MAX_REACH; power *= 2) {
			for (int step = -1; step <= 1; step++) {
				size_with_copy(BASE64, power + step, level);
				size_with_copy(BASE64, power + power / 2 + step, level);
			}
		}
		/* One page of base64 takes three quarters of a page, and two take twice that. */
		CHECK(size_with_copy(BASE64, HC_MAX_REACH, level) < PAGE);
		CHECK(size_with_copy(BASE64, HC_MAX_REACH + 2, level) > PAGE);
		CHECK(size_with_copy(BASE64, HC_MAX_INPUT - PAGE - 1, level) > PAGE);
		/* The word model may find these, as its distances are in words. */
		size_with_copy(BASE64, HC_MAX_REACH + 1, level);
		size_with_copy(BASE64, HC_MAX_INPUT - PAGE, level);
	}
}

/* The word model looks back to the block's first word. */
TEST(longest_distances)
{
	const unsigned int last = HC_MAX_INPUT - PAGE;

	for (unsigned int i = 0; i < 16 * effort; i++) {
		unsigned int offset = (i % 4 < 2 ? last : last / 2) - 8 * below(HC_WORDS);

		describe_case("(a heap page, again %u bytes on)", offset);
		input.size = HC_MAX_INPUT;
		memset(input.data, 0, input.size);
		generate(input.data + last - offset, PAGE, i % 2 ? HEAP : ANY_SHAPE);
		put_copy(last, offset, PAGE);
		round_trip(1 + i % HC_LEVEL_MAX);
	}
	for_each_level(level) {
		make_input(ANY_SHAPE, HC_MAX_INPUT);
		round_trip(level);
	}
}

TEST(one_odd_byte_in_a_repeat)
{
	for (unsigned int at = 0; at < PAGE; at += at < 32 || at > PAGE - 48 ? 1 : 15) {
		make_input(REPEAT, below(2) ? PAGE : at + 1 + below(PAGE - at));
		if (below(2))
			memset(input.data, 0, input.size);
		input.data[at] ^= BIT(below(8));
		round_trips();
	}
}

/* A length of 0 or above the limit is invalid; any other change overfills or leaves a hole. */
TEST(invalid_lengths_are_refused_and_leave_the_tables)
{
	static const u8 wrong[] = { 0, 1, 2, 7, 8, 10, 11, 12, 16, 20, 21, 32, 64, 128, 255 };
	static struct hc_lengths lengths;

	lengths = hc_builtin_lengths;
	for (unsigned int i = 0; i < HC_NR_CODES * ARRAY_SIZE(wrong); i++) {
		u8 *code = lengths.code[i % HC_NR_CODES], *length = code + below(HC_CODE_SYMBOLS);
		u8 right = *length;

		*length = wrong[i / HC_NR_CODES];
		if (*length != right) {
			CHECK(hc_code_check(code) == -EINVAL);
			/* Without tables, since they may not be touched. */
			CHECK(hc_tables_build(NULL, &lengths, test_layout()) == -EINVAL);
		}
		*length = right;
		CHECK(hc_code_check(code) == 0);
	}
}

TEST(complete_codes_that_the_codec_cannot_use_are_refused)
{
	static const u8 too_long[] = { 7, 7, 7, 7, 9, 10, 11, 12, 12 };
	u8 lengths[HC_CODE_SYMBOLS];

	memset(lengths, 8, sizeof(lengths));
	CHECK(hc_code_check(lengths) == 0);
	/* One symbol has no codeword. */
	lengths[0] = 0;
	lengths[1] = 7;
	CHECK(huff_check_lengths(lengths, HC_CODE_MAX_BITS) == HUFF_VALID);
	CHECK(hc_code_check(lengths) == -EINVAL);
	memcpy(lengths, too_long, sizeof(too_long));
	CHECK(huff_check_lengths(lengths, HUFF_MAX_BITS) == HUFF_VALID);
	CHECK(hc_code_check(lengths) == -EINVAL);
}

#ifndef WITH_GAPS
TEST(tables_within_256_kib_and_workspace_within_96)
{
	printf("# %zu and %zu bytes\n", hc_tables_size(), hc_workspace_size());
	CHECK(hc_tables_size() <= 256 * 1024);
	CHECK(hc_workspace_size() <= 96 * 1024);
}

#define CACHE_LINE	64

/* Over all kinds of page together. Whatever is read has been written first. */
TEST(levels_1_and_2_touch_48_kib_of_the_workspace_on_a_page)
{
	static u8 untouched[96 * 1024];

	memset(untouched, 0xa5, sizeof(untouched));
	for_each_context(ctx) {
		size_t touched = 0;

		overwrite_workspace(ctx, untouched);
		for_each_kind(kind) {
			for (unsigned int i = 0; i < 8; i++) {
				make_input(kind, PAGE);
				CHECK(!compress(ctx, 1 + i % 2, MAX_BLOCK, &block));
				CHECK(!decompress(ctx, PAGE, &output));
			}
		}
		for (size_t at = 0; at < hc_workspace_size(); at += CACHE_LINE)
			if (memcmp((u8 *)ctx->workspace + at, untouched, CACHE_LINE))
				touched += CACHE_LINE;
		printf("# %s: %zu bytes\n", hc_variant_name(ctx->variant), touched);
		CHECK(touched <= 48 * 1024);
	}
}
#endif
