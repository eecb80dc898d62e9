// SPDX-License-Identifier: GPL-2.0
/*
 * The codec against the second decoder. Usage: oracle_test [SEED]
 *
 * Each case is seeded by itself, so that its number is enough to find it again.
 */
#include <stdlib.h>

#include "compare.h"
#include "generate.h"

#define MUTATIONS	12

static u8 input[MAX_OUTPUT], generated[MAX_GENERATED];
static struct block block;

/* How often each outcome has come up in the current test. */
static unsigned int modes[MODES], verdicts[VERDICTS];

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

	generate_input(input, size);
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

	generate_input(input, size);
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
	printf("# %u mutants accepted, %u refused\n", verdicts[VALID], refused);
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
	if (!census.longest_segment || !census.most_matches || !census.most_moves)
		return "a limit was never reached";
	return NULL;
}

static const char *flawed_block(unsigned int number)
{
	return block_with(VALID + 1 + number % (VERDICTS - 1));
}

static const char *every_rule_was_broken(void)
{
	for (enum verdict verdict = VALID + 1; verdict < VERDICTS; verdict++)
		if (!verdicts[verdict])
			return "a rule never refused a block";
	return NULL;
}

/**
 * struct test - a number of random cases; the functions return NULL or a fault
 * @name: for KTAP
 * @cases: how many
 * @run: runs one
 * @review: if set, checks afterwards that the cases reached what they are for
 */
struct test {
	const char *name;
	unsigned int cases;
	const char *(*run)(unsigned int number);
	const char *(*review)(void);
};

static const struct test tests[] = {
	{ "round trips of generated inputs", 1200, generated_input, every_mode_was_written },
	{ "round trips of captured inputs", 300, captured_input },
	{ "mutations of the encoder's blocks", 1000, mutated_output, mutants_went_both_ways },
	{ "generated blocks that use the whole format", 5000, valid_block, whole_format_was_used },
	{ "generated blocks that break one rule", 1500, flawed_block, every_rule_was_broken },
	{ "mutations of generated blocks", 800, mutated_block, mutants_went_both_ways },
};

static const char *run_test(const struct test *test, u64 seed)
{
	memset(modes, 0, sizeof(modes));
	memset(verdicts, 0, sizeof(verdicts));
	for (unsigned int number = 0; number < test->cases; number++) {
		const char *fault;

		dice_state = seed << 32 | (test - tests) << 24 | number;
		use_codes(one_in(8));
		fault = test->run(number);
		if (fault) {
			printf("# seed %llu, case %u\n", seed, number);
			return fault;
		}
	}
	return test->review ? test->review() : NULL;
}

int main(int argc, char **argv)
{
	u64 seed = argc > 1 ? strtoull(argv[1], NULL, 0) : 1;
	int status = EXIT_SUCCESS;

	setlinebuf(stdout);
	printf("KTAP version 1\n1..%zu\n", ARRAY_SIZE(tests));
	printf("# variants up to %s\n", hc_variant_name(hc_last_variant()));
	for (size_t i = 0; i < ARRAY_SIZE(tests); i++) {
		const char *fault = run_test(&tests[i], seed);

		if (fault) {
			printf("# %s\n", fault);
			status = EXIT_FAILURE;
		}
		printf("%s %zu %s\n", fault ? "not ok" : "ok", i + 1, tests[i].name);
	}
	return status;
}
