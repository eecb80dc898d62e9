// SPDX-License-Identifier: GPL-2.0
/* A known-answer test of every level and mode, for the module to run as it loads. */
#include "common/tables.h"
#include "selftest_answers.h"

/* A segment each of records, text, one word and noise, and then a short one. */
#define SAMPLE_SIZE	(4 * HC_SEGMENT + 1000)
#define BLOCK_SIZE	(HC_SELFTEST_SCRATCH - SAMPLE_SIZE)

static u32 next_random(u32 *state)
{
	*state = *state * 1664525 + 1013904223;
	return *state >> 16;
}

static void make_sample(u8 *sample)
{
	static const char words[8][8] = {
		"memory ", "page ", "of ", "the ", "swap ", "and ", "table\n", "code ",
	};
	unsigned int i, size;
	u32 state = 1;

	for (i = 0; i < HC_WORDS; i++) {
		u64 pointer = 0x7f1234560000ULL + 16 * next_random(&state);
		const u64 fields[4] = { 0x55aa12345678ULL + 64 * (pointer >> 18 & 3), pointer, i };

		put_unaligned_le64(i / 64 == 5 ? 0 : fields[i % 4], sample + 8 * i);
	}
	for (i = HC_SEGMENT; i < SAMPLE_SIZE; i += size) {
		const char *word = words[next_random(&state) % ARRAY_SIZE(words)];

		size = min_t(unsigned int, strlen(word), SAMPLE_SIZE - i);
		memcpy(sample + i, word, size);
	}
	for (i = 0; i < HC_SEGMENT; i++) {
		sample[2 * HC_SEGMENT + i] = i % 8;
		sample[3 * HC_SEGMENT + i] = next_random(&state);
	}
}

#define HASH_START	0x811c9dc5

static u32 hash(u32 value, const u8 *bytes, unsigned int size)
{
	while (size--)
		value = (value ^ *bytes++) * 0x01000193;
	return value;
}

/* Adds the block to @answer. Returns whether the input came back. */
static bool round_trip(const struct hc_context *ctx, unsigned int level, u8 *input,
		       unsigned int size, u8 *block, u32 *answer)
{
	unsigned int block_size = BLOCK_SIZE, restored = size;
	u32 original = hash(HASH_START, input, size);

	if (hc_compress(ctx, level, input, size, block, &block_size))
		return false;
	*answer = hash(*answer, block, block_size);
	memset(input, 0xff, size);
	return hc_decompress(ctx, block, block_size, input, &restored) == HC_OK &&
	       restored == size && hash(HASH_START, input, size) == original;
}

/**
 * hc_selftest_answer() - compress the self-test's sample, and read it back
 * @ctx: tables, workspace and variant
 * @level: at most HC_LEVEL_MAX
 * @scratch: HC_SELFTEST_SCRATCH bytes
 * @answer: receives the FNV-1a hash of the blocks
 *
 * The records and the text go as pages of their own too, which take other code.
 *
 * Return: 0, or -EBADMSG if the sample did not come back.
 */
int hc_selftest_answer(const struct hc_context *ctx, unsigned int level, u8 *scratch, u32 *answer)
{
	u8 *sample = scratch, *block = scratch + SAMPLE_SIZE;

	make_sample(sample);
	*answer = HASH_START;
	if (!round_trip(ctx, level, sample, SAMPLE_SIZE, block, answer) ||
	    !round_trip(ctx, level, sample, HC_SEGMENT, block, answer) ||
	    !round_trip(ctx, level, sample + HC_SEGMENT, HC_SEGMENT, block, answer))
		return -EBADMSG;
	return 0;
}

/**
 * hc_selftest() - check that each level gives the known blocks, and reads them back
 * @ctx: with the built-in tables, in either layout
 * @scratch: HC_SELFTEST_SCRATCH bytes
 *
 * Return: 0, or -EBADMSG.
 */
int hc_selftest(const struct hc_context *ctx, u8 *scratch)
{
	const u32 *known = answers[ctx->tables->layout];
	unsigned int level;
	u32 answer;

	for (level = 0; level <= HC_LEVEL_MAX; level++) {
		if (hc_selftest_answer(ctx, level, scratch, &answer) || answer != known[level])
			return -EBADMSG;
	}
	return 0;
}
