// SPDX-License-Identifier: GPL-2.0
/*
 * The codec against the second decoder.
 *
 * Each case is seeded by itself, so that its layout and number are enough to find it again.
 */
#include <stdlib.h>

#include "../../lib/check.h"
#include "compare.h"
#include "generate.h"
#include "inputs.h"

#define MUTATIONS	12

static u8 input[MAX_OUTPUT], generated[MAX_GENERATED];
static struct block block;

/* How often each outcome has come up in the current test and layout. */
static unsigned int modes[MODES], verdicts[VERDICTS];

void set_up(void)
{
	print_variants();
}

static size_t roll_size(void)
{
	if (one_in(2))
		return SEGMENT;
	if (one_in(16))
		return pick(0, MAX_OUTPUT);
	return one_in(2) ? pick(0, 3 * SEGMENT) : SEGMENT * pick(2, 4);
}

static const char *round_trips(size_t size)
{
	const char *fault = NULL;

	for (unsigned int level = 0; level <= HC_LEVEL_MAX && !fault; level++) {
		fault = compare_round_trip(input, size, level, below(size + 2), &block);
		modes[hc_block_mode(block.bytes) % MODES]++;
	}
	return fault;
}

static const char *generated_input(unsigned int number)
{
	size_t size = roll_size();

	generate_input(input, size, roll());
	return round_trips(size);
}

/* This program's file has machine code, strings, symbol tables and debug records. */
static const char *captured_input(unsigned int number)
{
	FILE *file = fopen("/proc/self/exe", "rb");
	size_t size;

	if (!file || fseek(file, 0, SEEK_END) || fseek(file, below(ftell(file)) & ~7, SEEK_SET))
		return "cannot read /proc/self/exe";
	size = fread(input, 1, roll_size(), file);
	fclose(file);
	return round_trips(size);
}

static const char *every_mode_was_written(void)
{
	for (enum mode mode = 0; mode < MODES; mode++)
		if (!modes[mode])
			return "the encoder never chose one of the modes";
	return NULL;
}

/* Headers are at the start, and extra bits, whose damage can go unseen, at the end. */
static size_t mutate(u8 *bytes, size_t size)
{
	size_t at = one_in(2) ? pick(0, size - 1) : below(size);

	switch (below(8)) {
	case 0:
		return at;
	case 1:
		memmove(bytes + at, bytes + at + 1, size - at - 1);
		return size - 1;
	case 2:
		memmove(bytes + at + 1, bytes + at, size - at);
		return size + 1;
	case 3:
		roll_symbols(bytes + at, pick(1, size - at));
		return size;
	default:
		bytes[at] ^= 1 << below(8);
		return size;
	}
}

static const char *mutations(const u8 *original, size_t original_size)
{
	static u8 mutant[MAX_GENERATED];
	const char *fault = NULL;

	for (unsigned int i = 0; i < MUTATIONS && !fault; i++) {
		size_t size = original_size;
		enum verdict verdict;

		memcpy(mutant, original, size);
		do {
			size = mutate(mutant, size);
		} while (size && one_in(4));
		fault = compare_decoders(mutant, size, &verdict);
		verdicts[verdict]++;
	}
	return fault;
}

static const char *mutated_output(unsigned int number)
{
	size_t size = roll_size();

	generate_input(input, size, roll());
	return compare_round_trip(input, size, number % (HC_LEVEL_MAX + 1), 0, &block) ?:
	       mutations(block.bytes, block.size);
}

static const char *mutated_block(unsigned int number)
{
	return mutations(generated, generate_block(generated, VALID));
}

static const char *mutants_went_both_ways(void)
{
	unsigned int refused = 0;

	for (enum verdict verdict = VALID + 1; verdict < VERDICTS; verdict++)
		refused += verdicts[verdict];
	printf("# %s: %u mutants accepted, %u refused\n", hc_layout_name(spec_layout),
	       verdicts[VALID], refused);
	return verdicts[VALID] && refused ? NULL : "the mutants all had the same fate";
}

static const char *block_with(enum verdict flaw)
{
	size_t size = generate_block(generated, flaw);
	enum verdict verdict;
	const char *fault = compare_decoders(generated, size, &verdict);

	/* A flaw can upset an earlier check too, so the verdict may be another refusal. */
	verdicts[flaw] += verdict == flaw;
	if ((verdict == VALID) != (flaw == VALID))
		return "the generator and the second decoder disagree";
	return fault;
}

static const char *valid_block(unsigned int number)
{
	return block_with(VALID);
}

static const char *whole_format_was_used(void)
{
	for (enum family family = 0; family < F_LENGTHS; family++)
		if (memchr(census.symbols[family], false,
			   family == F_MATCH ? MATCH_TOKENS : SYMBOLS))
			return "a symbol was never generated";
	if (!census.longest_segment)
		return "no segment had the most bytes";
	if (!census.most_matches)
		return "no segment had the most matches";
	if (!census.most_moves)
		return "no segment had the most moves";
	return NULL;
}

static const char *flawed_block(unsigned int number)
{
	enum verdict flaw = VALID + 1 + number % (VERDICTS - 1);

	return block_with(can_generate(flaw) ? flaw : VALID);
}

static const char *every_rule_was_broken(void)
{
	for (enum verdict verdict = VALID + 1; verdict < VERDICTS; verdict++)
		if (can_generate(verdict) && !verdicts[verdict])
			return "a rule never refused a block";
	return NULL;
}

/* Runs @cases cases, and then lets @review check that they reached what they are for. */
static void run_in_layout(enum hc_layout layout, unsigned int cases,
			  const char *(*run)(unsigned int number), const char *(*review)(void))
{
	u64 seed = (u64)random() << 32 | (u64)cases << 16;
	const char *fault = NULL;

	memset(modes, 0, sizeof(modes));
	memset(verdicts, 0, sizeof(verdicts));
	memset(&census, 0, sizeof(census));
	for (unsigned int number = 0; number < cases * effort && !fault; number++) {
		describe_case("(%s, case %u)", hc_layout_name(layout), number);
		dice_state = seed + number;
		use_tables(layout, one_in(8));
		fault = run(number);
	}
	if (!fault && review)
		fault = review();
	if (!CHECK(!fault))
		printf("# %s\n", fault);
}

static void run_cases(unsigned int cases, const char *(*run)(unsigned int number),
		      const char *(*review)(void))
{
	for (enum hc_layout layout = 0; layout < HC_NR_LAYOUTS; layout++)
		run_in_layout(layout, cases, run, review);
}

TEST(round_trips_of_generated_inputs)
{
	run_cases(1200, generated_input, every_mode_was_written);
}

TEST(round_trips_of_captured_inputs)
{
	run_cases(300, captured_input, NULL);
}

TEST(mutations_of_the_encoders_blocks)
{
	run_cases(1000, mutated_output, mutants_went_both_ways);
}

TEST(generated_blocks_use_the_whole_format)
{
	run_cases(5000, valid_block, whole_format_was_used);
}

TEST(generated_blocks_that_break_one_rule)
{
	run_cases(1500, flawed_block, every_rule_was_broken);
}

TEST(mutations_of_generated_blocks)
{
	run_cases(800, mutated_block, mutants_went_both_ways);
}
