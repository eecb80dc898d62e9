// SPDX-License-Identifier: GPL-2.0
/* How the time for each byte changes with the size of a block, on the slowest input. */
#include "bench/measure.h"
#include "cli/error.h"
#include "../../selftests/lib/kinds.h"

#define SMALLEST	4096U
#define NR_SIZES	6
#define NR_LEVELS	(HC_LEVEL_MAX + 1)
#define SAMPLE_SIZE	(4 * HC_MAX_INPUT)
#define ROUNDS		5

static_assert(SMALLEST << (NR_SIZES - 1) == HC_MAX_INPUT, "the sizes double up to the longest");

/* The slowest kind of input so far, and its time for each 4 KiB. */
static struct worst {
	double ns;
	enum kind kind;
} worst[NR_DIRECTIONS][NR_LEVELS][NR_SIZES];

static int try_kind(const struct codec *codecs, unsigned int step, enum kind kind)
{
	static struct page_result results[NR_LEVELS * SAMPLE_SIZE / SMALLEST];
	size_t size = codecs->page_size, count = SAMPLE_SIZE / size;
	static u8 pages[SAMPLE_SIZE];
	const struct trial trial = { codecs, NR_LEVELS, pages, count, ROUNDS };
	int ret;

	for (size_t i = 0; i < count; i++)
		generate(pages + i * size, size, kind);
	ret = measure(&trial, results);
	for (unsigned int level = 0; !ret && level < NR_LEVELS; level++) {
		struct totals totals = totals_of(results + level * count, count);

		for (enum direction way = 0; way < NR_DIRECTIONS; way++) {
			double ns = mean_ns(&totals, way) * SMALLEST / size;

			if (ns > worst[way][level][step].ns)
				worst[way][level][step] = (struct worst){ ns, kind };
		}
	}
	return ret;
}

static int try_size(unsigned int step)
{
	struct codec codecs[NR_LEVELS];
	int ret = 0;

	for (unsigned int level = 0; level < NR_LEVELS; level++)
		codec_init_huffcomp(&codecs[level], SMALLEST << step, level, &hc_builtin_lengths,
				    flavor_of(hc_best_variant()));
	for (enum kind kind = 0; !ret && kind < NR_KINDS; kind++)
		ret = try_kind(codecs, step, kind);
	for (unsigned int level = 0; level < NR_LEVELS; level++)
		codec_free(&codecs[level]);
	return ret;
}

static void report(enum direction way)
{
	printf("\n%-12s", way == COMPRESS ? "COMPRESS" : "DECOMPRESS");
	for (unsigned int step = 0; step < NR_SIZES; step++)
		printf("%6uK", (SMALLEST << step) / 1024);
	printf("  SLOWEST AT 128K\n");
	for (unsigned int level = 0; level < NR_LEVELS; level++) {
		printf("level %-6u", level);
		for (unsigned int step = 0; step < NR_SIZES; step++)
			printf("%7.1f", worst[way][level][step].ns / 1000);
		printf("  %s\n", kind_name(worst[way][level][NR_SIZES - 1].kind));
	}
}

int main(void)
{
	for (unsigned int step = 0; step < NR_SIZES; step++) {
		int ret = try_size(step);

		if (ret)
			return ret;
	}
	printf("Microseconds for each 4 KiB of a block, on the slowest of %d kinds of input.\n"
	       "Time is linear where a row is flat.\n", NR_KINDS);
	report(COMPRESS);
	report(DECOMPRESS);
	return 0;
}
