// SPDX-License-Identifier: GPL-2.0
/* Adding up and printing what was tried. */
#include "soak.h"

static const char *const size_names[NR_SIZES] = { "4K", "16K", "64K" };
static const char *const source_names[NR_SOURCES] = {
	"captured", "spliced", "mutated", "generated",
};

static const char *const table_names[NR_TABLE_SETS] = { "built-in", "random", "longest" };
static const char *const mode_names[HC_NR_MODES] = {
	"stored", "repeat", "huffman", "match", "word",
};

/**
 * tally_add() - add one tally to another
 * @sum: grows
 * @part: by this
 */
void tally_add(struct tally *sum, const struct tally *part)
{
	for (size_t i = 0; i < sizeof(*sum) / sizeof(u64); i++)
		((u64 *)sum)[i] += ((const u64 *)part)[i];
}

/* Without @names, the counts are numbered. */
static void print_row(const char *title, const char *const *names, const u64 *counts, size_t n)
{
	printf("# %-16s", title);
	for (size_t i = 0; i < n; i++) {
		if (names)
			printf(" %s:%llu", names[i], counts[i]);
		else
			printf(" %zu:%llu", i, counts[i]);
	}
	putchar('\n');
}

/**
 * tally_print() - print the counts as KTAP comments
 * @tally: the counts
 */
void tally_print(const struct tally *tally)
{
	const char *const layout_names[HC_NR_LAYOUTS] = {
		hc_layout_name(HC_LAYOUT_LANES), hc_layout_name(HC_LAYOUT_PLANES)
	};
	const char *variant_names[HC_NR_VARIANTS];
	size_t variants = hc_last_variant() + 1;

	for (size_t i = 0; i < variants; i++)
		variant_names[i] = hc_variant_name(i);
	print_row("level", NULL, tally->levels, ARRAY_SIZE(tally->levels));
	print_row("compressed by", variant_names, tally->writers, variants);
	print_row("decompressed by", variant_names, tally->readers, variants);
	print_row("size", size_names, tally->sizes, NR_SIZES);
	print_row("source", source_names, tally->sources, NR_SOURCES);
	print_row("tables", table_names, tally->tables, NR_TABLE_SETS);
	print_row("layout", layout_names, tally->layouts, HC_NR_LAYOUTS);
	print_row("first segment", mode_names, tally->modes, HC_NR_MODES);
	printf("# %llu pages, %llu of them through every variant both ways; digest %llx\n",
	       tally->pages, tally->compared, tally->digest);
}

/**
 * trial_print() - print a page's settings as a KTAP comment
 * @trial: the page
 */
void trial_print(const struct trial *trial)
{
	printf("# Page %u: %s, %s, level %u, %s tables in %s, from %s to %s\n", trial->index,
	       size_names[trial->size], source_names[trial->source], trial->level,
	       table_names[trial->tables], hc_layout_name(trial->layout),
	       hc_variant_name(trial->writer), hc_variant_name(trial->reader));
}
