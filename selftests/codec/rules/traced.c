// SPDX-License-Identifier: GPL-2.0
/*
 * Rule 3 at its worst: the source may change between any two loads. A thread or a
 * timer all but never gets in between two that are close together, so in this
 * build the compiler calls us before each load and store that the codec makes.
 */
#include "fixture.h"

/* Only later segments are parsed in place by every model. */
#define LONGEST		(2 * PAGE)

/* The source alternates between this and @input. */
static u8 altered[LONGEST];
/* The source, while it is being compressed. */
static u8 *source;
static unsigned long long rewrites;
static u64 dice;

static void maybe_rewrite(void)
{
	dice = dice * 6364136223846793005ULL + 1;
	if (source && dice >> 63)
		memcpy(source, ++rewrites % 2 ? altered : input.data, input.size);
}

#define TRACE(size)								\
void __sanitizer_cov_load##size(void *address) { maybe_rewrite(); }		\
void __sanitizer_cov_store##size(void *address) { maybe_rewrite(); }

TRACE(1)
TRACE(2)
TRACE(4)
TRACE(8)
TRACE(16)

/* The versions mostly share their bytes, or else each model would see noise and give up. */
static void make_versions(enum kind kind)
{
	make_input(kind, below(4) ? LONGEST : 1 + below(LONGEST));
	memcpy(altered, input.data, input.size);
	if (!below(4))
		generate(altered, input.size, below(NR_KINDS));
	for (unsigned int changes = 4 << below(10); changes; changes--)
		altered[below(input.size)] = below(256);
}

static void compress_while_rewriting(const struct hc_context *ctx, unsigned int level)
{
	int err;

	dice = random();
	/* compress() puts it in the same place. */
	source = place_source(&input);
	err = compress(ctx, level, input.size + HC_MAX_OVERHEAD, &block);
	source = NULL;
	if (CHECK(!err))
		CHECK(decompress(ctx, input.size, &output) == HC_OK && output.size == input.size);
}

TEST(rule_3_the_source_changes_between_any_two_loads)
{
	for (unsigned int i = 0; i < 4 * effort * NR_KINDS; i++) {
		for_each_context(ctx) {
			for_each_level(level) {
				make_versions(i % NR_KINDS);
				compress_while_rewriting(ctx, level);
			}
		}
	}
	printf("# %llu rewrites\n", rewrites);
	CHECK(rewrites);
}
