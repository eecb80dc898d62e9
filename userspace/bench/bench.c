// SPDX-License-Identifier: GPL-2.0
/* huffctl bench: huffcomp beside lz4, lzo and zstd, on the user's own pages. */
#include <unistd.h>

#include "measure_zram.h"
#include "pages/input.h"
#include "report.h"
#include "scratch_zram.h"
#include "tables/table_file.h"

enum {
	OPTION_PER_SOURCE = OPTION_AFTER_INPUT,
	OPTION_PORTABLE,
	OPTION_ZSTD_19,
	OPTION_ROUNDS,
	OPTION_ZRAM,
	/* One for each cache state. */
	OPTION_CACHES,
};

struct bench_settings {
	struct input input;
	const char *tables;
	struct flavor flavor;
	enum cache_state caches;
	unsigned int rounds;
	bool json;
	bool per_source;
	bool zstd_19;
	bool zram;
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
		codec_init_huffcomp(next++, page_size, level, lengths, settings->flavor);
	return next - codecs;
}

static struct trial trial_of(const struct bench_settings *settings, const struct sample *sample,
			     const struct codec *codecs)
{
	return (struct trial){
		.codecs = codecs,
		.pages = sample->pages,
		.nr_pages = sample->count,
		.rounds = settings->rounds,
		.caches = settings->caches,
		.layout = running_zsmalloc_layout(),
	};
}

static void print_report(const struct bench_settings *settings, struct report *report)
{
	report->is_of_machine = settings->input.all;
	if (settings->json)
		report_json(report);
	else
		report_text(report);
}

static int bench_in_process(const struct bench_settings *settings, const struct sample *sample,
			    const struct hc_lengths *lengths)
{
	struct codec codecs[MAX_CODECS];
	struct trial trial = trial_of(settings, sample, codecs);
	struct report report = { sample, &trial, settings->flavor, settings->tables };
	int ret;

	trial.nr_codecs = init_codecs(codecs, settings, sample->page_size, lengths);
	ret = report_measure(&report, measure, settings->per_source);
	if (!ret)
		print_report(settings, &report);
	report_free(&report);
	for (size_t i = 0; i < trial.nr_codecs; i++)
		codec_free(&codecs[i]);
	return ret;
}

static int bench_in_zram(const struct bench_settings *settings, const struct sample *sample)
{
	struct codec codecs[MAX_CODECS];
	struct trial trial = trial_of(settings, sample, codecs);
	struct report report = { sample, &trial, .in_zram = true };
	int ret = zram_session_begin();

	ret = ret ?: find_zram_codecs(codecs, &trial.nr_codecs);
	ret = ret ?: report_measure(&report, measure_zram, false);
	zram_session_end();
	if (!ret)
		print_report(settings, &report);
	report_free(&report);
	return ret;
}

static void choose_caches(struct bench_settings *settings, enum cache_state state)
{
	if (state != CACHES_WARM && !CAN_EVICT)
		usage_error("--%s works only on x86-64 and arm64", cache_state_name(state));
	settings->caches = state;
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
		settings->flavor = flavor_of(HC_VARIANT_PORTABLE);
		break;
	case OPTION_CACHES ... OPTION_CACHES + NR_CACHE_STATES - 1:
		choose_caches(settings, key - OPTION_CACHES);
		break;
	case OPTION_ZSTD_19:
		settings->zstd_19 = true;
		break;
	case OPTION_ROUNDS:
		settings->rounds = number_argument("--rounds", optarg, 1, MAX_ROUNDS);
		break;
	case OPTION_ZRAM:
		settings->zram = true;
		break;
	default:
		input_option(&settings->input, key);
	}
}

static bool is_for_process_only(int key)
{
	return key == 't' || key == OPTION_PER_SOURCE || key == OPTION_PORTABLE ||
	       key == OPTION_ZSTD_19 ||
	       (key >= OPTION_CACHES && key != OPTION_CACHES + CACHES_BURST);
}

static const char *option_name(int key)
{
	const struct command_option *option = bench_command.options;

	while (option->key != key)
		option++;
	return option->name;
}

static void take_options(struct bench_settings *settings, int argc, char **argv)
{
	const char *not_for_zram = NULL;
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		take_option(settings, key);
		if (is_for_process_only(key))
			not_for_zram = option_name(key);
	}
	if (settings->zram && not_for_zram)
		usage_error("--zram and --%s exclude each other", not_for_zram);
	if (settings->zram && (settings->input.page_size ?: getpagesize()) != getpagesize())
		usage_error("with --zram, --page-size can only be this machine's");
	input_operands(&settings->input, argc, argv);
}

static int run_bench(int argc, char **argv)
{
	struct bench_settings settings = {
		.flavor = module_flavor(),
		.caches = CAN_EVICT ? CACHES_BURST : CACHES_WARM,
		.rounds = DEFAULT_ROUNDS,
	};
	struct hc_lengths lengths = hc_builtin_lengths;
	struct sample sample;
	int ret = 0;

	take_options(&settings, argc, argv);
	if (settings.tables)
		ret = table_file_load(settings.tables, &lengths);
	if (!ret) {
		ret = input_read(&settings.input, &sample);
		if (!ret)
			ret = settings.zram ? bench_in_zram(&settings, &sample) :
					      bench_in_process(&settings, &sample, &lengths);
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
	{ OPTION_CACHES + CACHES_BURST, "burst", NULL, "time pages that come from RAM (default)" },
	{ OPTION_CACHES + CACHES_LONE, "lone", NULL, "also read other data before each page" },
	{ OPTION_CACHES + CACHES_COLD, "cold", NULL, "evict code and data before each page" },
	{ OPTION_CACHES + CACHES_WARM, "warm", NULL, "time pages that are in the cache" },
	{ OPTION_ZSTD_19, "zstd-19", NULL, "add zstd at level 19, which is slow" },
	{ OPTION_ROUNDS, "rounds", "N", "take the median of N timings a page (default 3)" },
	{ OPTION_ZRAM, "zram", NULL, "time the kernel's own zram, on a scratch device" },
	{}
};

const struct command bench_command = {
	.name = "bench",
	.usage = "[OPTION]... [FILE]...\n"
		 "[OPTION]... --pid PID | --unit UNIT | --cgroup PATH\n"
		 "[OPTION]... --all",
	.summary = "compare with lz4, lzo and zstd on your own memory",
	.description =
		"Compress pages with every level of huffcomp and with lz4, lzo and zstd, and show\n"
		"the memory that zram would spend and the time taken. Then recommend a level.\n"
		"With --all, end with what 'huffctl use' would do here. FILE is a zram device, or\n"
		"holds raw pages; - is standard input. Nothing is written to disk. Only --zram\n"
		"needs root and the module: it compares the algorithms that the running kernel offers.",
	.options = bench_options,
	.run = run_bench,
};
