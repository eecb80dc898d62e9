// SPDX-License-Identifier: GPL-2.0
/*
 * fit-tables: the steps of "make tables", each of which prints a file.
 *
 *   fit-tables shapes FILE...   kmod/lib/codec/word/shapes.c
 *   fit-tables codes FILE...    kmod/lib/codec/builtin.c, for the shapes compiled in
 *   fit-tables weights FILE...  kmod/lib/codec/weights.c, for the codes compiled in
 *   fit-tables table            those shapes as format.rst lists them
 *
 * A FILE holds 4 KiB pages, or 64 KiB ones if its name ends in ".runs".
 */
#include <stdlib.h>

#include "codec/common/encoder.h"
#include "fit_weights.h"
#include "shape_text.h"
#include "tables/c_source.h"
#include "tables/fit.h"

#define RUN_SUFFIX	".runs"
#define RUN_SIZE	(64 * 1024)
#define SAMPLE_SIZE	(512 * 1024 * 1024)
#define HEAD_COLUMNS	96

enum { RUNS, PAGES, NR_SAMPLES };

static bool holds_runs(const char *path)
{
	return !strcmp(strrchr(path, '.') ?: "", RUN_SUFFIX);
}

static int read_samples(struct sample samples[NR_SAMPLES], char **paths)
{
	int ret = 0;

	sample_init(&samples[RUNS], RUN_SIZE, SAMPLE_SIZE);
	sample_init(&samples[PAGES], HC_SEGMENT, SAMPLE_SIZE);
	for (; !ret && *paths; paths++)
		ret = sample_file(&samples[holds_runs(*paths) ? RUNS : PAGES], *paths);
	if (!ret && !samples[PAGES].count)
		ret = fail(EXIT_INPUT, "there are no 4 KiB pages to fit to");
	for (size_t i = 0; !ret && i < NR_SAMPLES; i++)
		if (samples[i].count)
			sample_finish(&samples[i]);
	return ret;
}

static void print_head(const char *what, const struct sample *sample)
{
	int column = HEAD_COLUMNS;

	write_c_licence(stdout);
	printf("/*\n * %s. Do not edit: \"make tables\" fitted them to\n *", what);
	for (u32 i = 0; i < sample->nr_sources; i++) {
		const char *name = basename(sample->sources[i].name);

		if (column + 1 + strlen(name) > HEAD_COLUMNS)
			column = printf("\n *  ");
		column += printf(" %s", name);
	}
	puts("\n */");
}

/* Counts the words of a page, if the level sends it in the word model. */
static void count_page(struct census *census, const struct hc_context *ctx, unsigned int level,
		       const u8 *page)
{
	const u32 *keys = ctx->workspace->encode.word_choices.keys;
	struct hc_encoder enc;
	struct hc_parse *parse;
	unsigned int code;

	hc_encoder_init(&enc, ctx, level, page, HC_SEGMENT);
	enc.size = HC_SEGMENT;
	if (!hc_is_worth_parsing(&enc) || hc_parse_segment(&enc)->mode != HC_MODE_WORD)
		return;

	/* The steps after the word parser have overwritten its keys. */
	hc_encoder_init(&enc, ctx, level, page, HC_SEGMENT);
	enc.size = HC_SEGMENT;
	hc_word_find_candidates(&enc);
	parse = hc_word_parse(&enc);
	hc_choose_shared(ctx->tables, &parse->streams[HC_TOKENS], HC_WORDS,
			 hc_families[HC_WORD_TOKENS].count);
	code = parse->streams[HC_TOKENS].code - hc_families[HC_WORD_TOKENS].first;
	for (unsigned int i = 0; i < HC_WORDS; i++) {
		struct tally *plane = census->keys[keys[i] / KEYS_A_PREDICTOR];

		if (keys[i] != HC_UNCHANGED_KEY &&
		    !(parse->zero_lines & BIT_ULL(i / HC_LINE_WORDS)))
			plane[keys[i] % KEYS_A_PREDICTOR].in_code[code]++;
	}
}

/* The tables that are compiled in. They last until the program ends. */
static struct hc_context builtin_context(enum hc_variant variant)
{
	struct hc_tables *tables = map_buffer(hc_tables_size());

	if (hc_tables_build(tables, &hc_builtin_lengths, HC_LAYOUT_LANES))
		die(EXIT_INPUT, "builtin.c is out of date; run 'make codes' first");
	return (struct hc_context){ tables, map_buffer(hc_workspace_size()), variant };
}

/* The tables that are compiled in decide which pages count, and how they are grouped. */
static int fit_shapes(const struct sample samples[NR_SAMPLES])
{
	const struct hc_context ctx = builtin_context(HC_VARIANT_PORTABLE);
	static struct census census;
	struct alphabet alphabet;

	for (size_t i = 0; i < samples[PAGES].count; i++)
		count_page(&census, &ctx, i % 3 ? HC_LEVEL_DEFAULT : FIT_LEVEL,
			   sample_page(&samples[PAGES], i));
	search_shapes(&census, hc_shape_ends[HC_NR_PREDICTORS - 1], &alphabet);
	print_head("The shapes of the word tokens", &samples[PAGES]);
	print_shapes_source(&alphabet);
	return 0;
}

static int fit_weights(const struct sample samples[NR_SAMPLES])
{
	const struct hc_context ctx = builtin_context(hc_best_variant());

	print_head("The weights that choose a model", &samples[PAGES]);
	print_weights_source(&ctx, &samples[PAGES], &samples[RUNS]);
	return 0;
}

static int fit_codes(const struct sample samples[NR_SAMPLES])
{
	struct hc_lengths lengths;
	int ret = fit_lengths(samples, NR_SAMPLES, NULL, &lengths);

	if (ret)
		return fail_errno(-ret, "cannot fit codes");
	print_head("The code lengths of the built-in tables", &samples[PAGES]);
	write_c_lengths(stdout, &lengths);
	return 0;
}

static int print_table(void)
{
	struct alphabet alphabet;

	memcpy(alphabet.shapes, hc_shapes, sizeof(alphabet.shapes));
	memcpy(alphabet.ends, hc_shape_ends, sizeof(alphabet.ends));
	print_shapes_table(&alphabet);
	return 0;
}

static int fit_files(int (*fit)(const struct sample *samples), char **paths)
{
	struct sample samples[NR_SAMPLES];
	int ret = read_samples(samples, paths) ?: fit(samples);

	for (size_t i = 0; i < NR_SAMPLES; i++)
		sample_free(&samples[i]);
	return ret;
}

static int take_step(const char *step, char **paths)
{
	if (!strcmp(step, "shapes"))
		return fit_files(fit_shapes, paths);
	if (!strcmp(step, "codes"))
		return fit_files(fit_codes, paths);
	if (!strcmp(step, "weights"))
		return fit_files(fit_weights, paths);
	if (!strcmp(step, "table"))
		return print_table();
	return fail(EXIT_USAGE, "the steps are shapes, codes, weights and table");
}

int main(int argc, char **argv)
{
	return take_step(argc > 1 ? argv[1] : "", argv + 2) ?: flush_stdout();
}
