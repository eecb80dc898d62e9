// SPDX-License-Identifier: GPL-2.0
/* huffctl bench: huffcomp beside lz4, lzo and zstd, on the user's own pages. */
#include "pages/input.h"
#include "report.h"
#include "tables/table_file.h"

enum {
	OPTION_PER_SOURCE = OPTION_AFTER_INPUT,
	OPTION_PORTABLE,
	OPTION_COLD,
	OPTION_ZSTD_19,
	OPTION_ROUNDS,
};

struct bench_settings {
	struct input input;
	const char *tables;
	enum hc_variant variant;
	enum cache_state caches;
	unsigned int rounds;
	bool json;
	bool per_source;
	bool zstd_19;
};

static size_t init_codecs(struct codec codecs[MAX_CODECS], const struct bench_settings *settings,
			  size_t page_size, const struct hc_lengths *lengths)
{
	struct codec *next = codecs;

	codec_init_lz4(next++, page_size);
	codec_init_lzo(next++, page_size);
	codec_init_zstd(next++, page_size, 1);
	codec_init_zstd(next++, page_size, 3);
	if (settings->zstd_19)
		codec_init_zstd(next++, page_size, 19);
	for (int level = 0; level <= HC_LEVEL_MAX; level++)
		codec_init_huffcomp(next++, page_size, level, lengths, settings->variant);
	return next - codecs;
}

static int bench_sample(const struct bench_settings *settings, const struct sample *sample,
			const struct hc_lengths *lengths)
{
	struct codec codecs[MAX_CODECS];
	struct trial trial = {
		.codecs = codecs,
		.nr_codecs = init_codecs(codecs, settings, sample->page_size, lengths),
		.pages = sample->pages,
		.nr_pages = sample->count,
		.rounds = settings->rounds,
		.caches = settings->caches,
		.layout = running_zsmalloc_layout(),
	};
	struct report report = { sample, &trial, settings->variant, settings->tables };
	int ret = report_measure(&report, settings->per_source);

	if (!ret && settings->json)
		report_json(&report);
	else if (!ret)
		report_text(&report);
	report_free(&report);
	for (size_t i = 0; i < trial.nr_codecs; i++)
		codec_free(&codecs[i]);
	return ret;
}

static void take_option(struct bench_settings *settings, int key)
{
	switch (key) {
	case 'j':
		settings->json = true;
		break;
	case 't':
		settings->tables = optarg;
		break;
	case OPTION_PER_SOURCE:
		settings->per_source = true;
		break;
	case OPTION_PORTABLE:
		settings->variant = HC_VARIANT_PORTABLE;
		break;
	case OPTION_COLD:
		settings->caches = cache_state_argument("--cold", "cold");
		break;
	case OPTION_ZSTD_19:
		settings->zstd_19 = true;
		break;
	case OPTION_ROUNDS:
		settings->rounds = number_argument("--rounds", optarg, 1, MAX_ROUNDS);
		break;
	default:
		input_option(&settings->input, key);
	}
}

static int run_bench(int argc, char **argv)
{
	struct bench_settings settings = { .variant = hc_best_variant(), .rounds = DEFAULT_ROUNDS };
	struct hc_lengths lengths = hc_builtin_lengths;
	struct sample sample;
	int key, ret = 0;

	while ((key = next_option(argc, argv)) != -1)
		take_option(&settings, key);
	input_operands(&settings.input, argc, argv);

	if (settings.tables)
		ret = table_file_load(settings.tables, &lengths);
	if (!ret) {
		ret = input_read(&settings.input, &sample);
		ret = ret ?: bench_sample(&settings, &sample, &lengths);
		sample_free(&sample);
	}
	input_free(&settings.input);
	return ret;
}

static const struct command_option bench_options[] = {
	INPUT_OPTIONS,
	{ 'j', "json", NULL, "print JSON" },
	{ 't', "tables", "FILE", "use a table file, not the built-in tables" },
	{ OPTION_PER_SOURCE, "per-source", NULL, "also show each file or process by itself" },
	{ OPTION_PORTABLE, "portable", NULL, "keep huffcomp to its portable code" },
	{ OPTION_COLD, "cold", NULL, "evict code, tables and data before each page" },
	{ OPTION_ZSTD_19, "zstd-19", NULL, "add zstd at level 19, which is slow" },
	{ OPTION_ROUNDS, "rounds", "N", "take the median of N timings a page (default 3)" },
	{}
};

const struct command bench_command = {
	.name = "bench",
	.usage = "[OPTION]... [FILE]...\n"
		 "[OPTION]... --pid PID\n"
		 "[OPTION]... --all",
	.summary = "compare with lz4, lzo and zstd on your own memory",
	.description =
		"Compress pages with every level of huffcomp and with lz4, lzo and zstd, and show\n"
		"the memory that zram would spend and the time taken. The module is not needed.\n"
		"FILE holds raw pages, as a capture or a dump of a zram device does; - is\n"
		"standard input. Processes are only read, and nothing is written to disk.",
	.options = bench_options,
	.run = run_bench,
};
