// SPDX-License-Identifier: GPL-2.0
/* huffctl train: fit tables to some pages, and try them on the others. */
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/measure.h"
#include "c_source.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "fit.h"
#include "table_file.h"

#define DEFAULT_HOLD_OUT	25
#define MAX_HOLD_OUT		90
/* Leaves a page on either side of any split. */
#define MIN_PAGES		64
/* A smaller gain, in percent, is lost as soon as the workload drifts. */
#define WORTHWHILE_GAIN		2.0

enum { OPTION_HOLD_OUT = OPTION_AFTER_INPUT, OPTION_C_SOURCE };
enum { BUILTIN, TRAINED, NR_CONTENDERS };

struct train_settings {
	struct input input;
	const char *output;
	unsigned int output_flags;
	unsigned int hold_out;
	bool c_source;
	bool json;
};

/**
 * struct training - new tables, and how they did
 * @lengths: the tables
 * @nr_fitted: the number of pages that they were fitted to
 * @nr_held_out: the number that they were tried on
 * @memory: the percentage of those that each level needs with either set of tables
 */
struct training {
	struct hc_lengths lengths;
	size_t nr_fitted;
	size_t nr_held_out;
	double memory[HC_LEVEL_MAX + 1][NR_CONTENDERS];
};

static int try_level(struct training *training, const struct sample *sample, unsigned int level)
{
	const struct hc_lengths *lengths[] = { &hc_builtin_lengths, &training->lengths };
	size_t count = training->nr_held_out;
	struct page_result *results = xcalloc(NR_CONTENDERS * count, sizeof(*results));
	struct codec codecs[NR_CONTENDERS];
	struct trial trial = {
		.codecs = codecs,
		.nr_codecs = NR_CONTENDERS,
		.pages = sample_page(sample, training->nr_fitted),
		.nr_pages = count,
		.rounds = 1,
		.layout = running_zsmalloc_layout(),
	};
	int ret;

	for (size_t i = 0; i < NR_CONTENDERS; i++)
		codec_init_huffcomp(&codecs[i], sample->page_size, level, lengths[i],
				    module_flavor());
	ret = measure(&trial, results);
	for (size_t i = 0; i < NR_CONTENDERS; i++) {
		struct totals totals = totals_of(results + i * count, count);

		training->memory[level][i] = memory_percent(&totals, sample->page_size);
		codec_free(&codecs[i]);
	}
	free(results);
	return ret;
}

static int fit_and_try(struct training *training, const struct train_settings *settings,
		       const struct sample *sample)
{
	/* Built-in tables must not depend on the ones that they replace. */
	const struct hc_lengths *start = settings->c_source ? NULL : &hc_builtin_lengths;
	struct sample fitted = *sample;
	int ret;

	if (sample->count < MIN_PAGES)
		return fail(EXIT_INPUT,
			    "too few pages to train on: %zu, and at least %u are needed",
			    sample->count, MIN_PAGES);
	training->nr_held_out = DIV_ROUND_UP(sample->count * settings->hold_out, 100);
	training->nr_fitted = sample->count - training->nr_held_out;

	fitted.count = training->nr_fitted;
	ret = fit_lengths(&fitted, 1, start, &training->lengths);
	progress_end();
	if (ret)
		return fail_errno(-ret, "cannot fit tables");
	for (unsigned int level = 0; !ret && training->nr_held_out && level <= HC_LEVEL_MAX;
	     level++)
		ret = try_level(training, sample, level);
	return ret;
}

/* The share of its memory that a level saves by using the new tables. */
static double gain_percent(const struct training *training, unsigned int level)
{
	return 100 * (1 - training->memory[level][TRAINED] / training->memory[level][BUILTIN]);
}

static bool is_worthwhile(const struct training *training)
{
	return gain_percent(training, HC_LEVEL_DEFAULT) >= WORTHWHILE_GAIN;
}

static void print_training(FILE *stream, const struct training *training)
{
	double gain;

	if (!training->nr_held_out) {
		fprintf(stream,
			"Trained on all %zu pages, which leaves none to measure the gain on.\n",
			training->nr_fitted);
		return;
	}
	fprintf(stream, "Trained on %zu pages. Memory stored for the %zu held out:\n\n",
		training->nr_fitted, training->nr_held_out);
	fputs("LEVEL  BUILT-IN  TRAINED    GAIN\n", stream);
	for (unsigned int level = 0; level <= HC_LEVEL_MAX; level++)
		fprintf(stream, "%5u %8.2f%% %7.2f%% %6.1f%%\n", level,
			training->memory[level][BUILTIN], training->memory[level][TRAINED],
			gain_percent(training, level));

	gain = gain_percent(training, HC_LEVEL_DEFAULT);
	fprintf(stream, "\nAt the default level these tables need %.1f%% %s memory. %s\n",
		fabs(gain), gain < 0 ? "more" : "less",
		is_worthwhile(training) ? "To use them, see 'huffctl table load'." :
					  "That is not worth it: keep the built-in tables.");
}

static void write_training(const struct training *training)
{
	struct json json = {};

	json_object(&json, NULL);
	json_u64(&json, "trained_pages", training->nr_fitted);
	json_u64(&json, "held_out_pages", training->nr_held_out);
	json_array(&json, "levels");
	for (unsigned int level = 0; training->nr_held_out && level <= HC_LEVEL_MAX;
	     level++) {
		json_object(&json, NULL);
		json_u64(&json, "level", level);
		json_double(&json, "builtin_percent", training->memory[level][BUILTIN]);
		json_double(&json, "trained_percent", training->memory[level][TRAINED]);
		json_double(&json, "gain_percent", gain_percent(training, level));
		json_end(&json);
	}
	json_end(&json);
	if (training->nr_held_out)
		json_bool(&json, "worthwhile", is_worthwhile(training));
	else
		json_null(&json, "worthwhile");
	json_end(&json);
}

static int train_into(struct outfile *out, const struct train_settings *settings)
{
	FILE *messages = out->stream == stdout ? stderr : stdout;
	struct training training;
	struct sample sample;
	int ret;

	if (settings->json && out->stream == stdout)
		usage_error("--json and --output cannot share standard output");
	if (!settings->c_source && isatty(fileno(out->stream)))
		return fail(EXIT_USAGE, "%s: is a terminal, and a table file is not text",
			    out->name);
	ret = input_read(&settings->input, &sample) ?: fit_and_try(&training, settings, &sample);
	sample_free(&sample);
	if (ret)
		return ret;

	if (settings->c_source)
		write_c_source(out->stream, &training.lengths, &settings->input,
			       settings->hold_out);
	else
		ret = table_file_write(out, &training.lengths);
	ret = ret ?: outfile_commit(out);
	if (!ret && settings->json)
		write_training(&training);
	else if (!ret)
		print_training(messages, &training);
	return ret;
}

static void take_option(struct train_settings *settings, int key)
{
	switch (key) {
	case 'o':
		settings->output = optarg;
		break;
	case 'f':
		settings->output_flags = OUTFILE_REPLACE;
		break;
	case 'j':
		settings->json = true;
		break;
	case OPTION_HOLD_OUT:
		settings->hold_out = number_argument("--hold-out", optarg, 0, MAX_HOLD_OUT);
		break;
	case OPTION_C_SOURCE:
		settings->c_source = true;
		break;
	default:
		input_option(&settings->input, key);
	}
}

static int run_train(int argc, char **argv)
{
	struct train_settings settings = { .hold_out = DEFAULT_HOLD_OUT };
	struct outfile out;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1)
		take_option(&settings, key);
	if (!settings.output)
		usage_error("name the file to write with --output");
	input_operands(&settings.input, argc, argv);

	ret = outfile_open(&out, settings.output, 0644, settings.output_flags);
	ret = ret ?: train_into(&out, &settings);
	outfile_discard(&out);
	input_free(&settings.input);
	return ret;
}

static const struct command_option train_options[] = {
	{ 'o', "output", "FILE", "write the tables to FILE; - is standard output" },
	{ 'f', "force", NULL, "replace FILE if it exists" },
	INPUT_OPTIONS,
	{ 'j', "json", NULL, "report in JSON" },
	{ OPTION_HOLD_OUT, "hold-out", "PERCENT",
	  "pages kept back to measure the gain (default 25)" },
	{ OPTION_C_SOURCE, "c-source", NULL, "train from scratch; write the module's builtin.c" },
	{}
};

const struct command train_command = {
	.name = "train",
	.usage = "[OPTION]... --output FILE [PAGES]...\n"
		 "[OPTION]... --output FILE --pid PID\n"
		 "[OPTION]... --output FILE --all",
	.summary = "fit tables to your own memory",
	.description =
		"Fit Huffman tables to a sample of pages, and write them as a file for\n"
		"'huffctl table load'. Some pages are held out, to show what the new tables gain\n"
		"over the built-in ones. The same files, in the same order, give the same tables.",
	.options = train_options,
	.run = run_train,
};
