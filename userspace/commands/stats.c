// SPDX-License-Identifier: GPL-2.0
/* huffctl stats. */
#include <math.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/clock.h"
#include "commands.h"
#include "report/fields.h"
#include "report/status.h"

#define MIN_INTERVAL		0.01
#define MAX_INTERVAL		86400
#define LINES_PER_HEADING	20

enum {
	OPTION_PROMETHEUS = OPTION_LONG_ONLY,
	OPTION_COARSE,
	OPTION_RESET,
};

/**
 * struct stats_options - the command line
 * @exact: --bytes
 * @json: --json
 * @prometheus: --prometheus
 * @coarse: --coarse
 * @output: --output, or NULL
 * @reset: --reset
 * @interval: the seconds of --watch, or 0
 * @count: --count, or 0
 */
struct stats_options {
	bool exact;
	bool json;
	bool prometheus;
	bool coarse;
	const char *output;
	bool reset;
	double interval;
	u64 count;
};

static double parse_interval(const char *text)
{
	char *end;
	double seconds = strtod(text, &end);

	if (*end || !(seconds >= MIN_INTERVAL && seconds <= MAX_INTERVAL))
		usage_error("--watch takes from %g to %d seconds, not '%s'", MIN_INTERVAL,
			    MAX_INTERVAL, text);
	return seconds;
}

static void check_conflicts(const struct stats_options *options)
{
	if (options->prometheus && (options->json || options->reset || options->interval))
		usage_error("--prometheus does not go with --json, --reset or --watch");
	if (!options->prometheus && (options->coarse || options->output))
		usage_error("--coarse and --output need --prometheus");
	if (options->reset && options->interval)
		usage_error("--reset does not go with --watch");
	if (options->count && !options->interval)
		usage_error("--count needs --watch");
}

static void parse_options(int argc, char **argv, struct stats_options *options)
{
	const char *interval = NULL;
	bool watch = false;
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		options->exact |= key == 'b';
		options->json |= key == 'j';
		options->prometheus |= key == OPTION_PROMETHEUS;
		options->coarse |= key == OPTION_COARSE;
		options->reset |= key == OPTION_RESET;
		watch |= key == 'w';
		if (key == 'w')
			interval = optarg;
		if (key == 'o')
			options->output = optarg;
		if (key == 'c')
			options->count = number_argument("--count", optarg, 1, U32_MAX);
	}
	/* getopt takes an optional value only as --watch=2, and people type --watch 2. */
	if (watch && !interval && optind < argc)
		interval = argv[optind++];
	expect_operands(argc, argv, 0, 0);
	if (watch)
		options->interval = interval ? parse_interval(interval) : 1;
	check_conflicts(options);
}

static void print_interval(const struct stats_options *options, u64 line,
			   const struct module_stats *change, double seconds)
{
	if (options->json) {
		stats_print_json(change, seconds);
		return;
	}
	if (line && line % LINES_PER_HEADING == 0 && isatty(STDOUT_FILENO))
		stats_print_headings();
	stats_print_rates(change, seconds, options->exact);
}

static int watch(const struct stats_options *options, struct module_stats *before)
{
	const struct timespec pause = {
		.tv_sec = options->interval,
		.tv_nsec = fmod(options->interval, 1) * NSEC_PER_SEC,
	};
	static struct module_stats now, change;
	u64 start, end = now_ns();

	if (!options->json)
		stats_print_headings();
	for (u64 line = 0; !options->count || line < options->count; line++) {
		int ret = flush_stdout();

		if (ret)
			return ret;
		nanosleep(&pause, NULL);
		ret = module_get_stats(&now, false);
		if (ret)
			return ret;
		start = end;
		end = now_ns();
		stats_subtract(&change, &now, before);
		*before = now;
		print_interval(options, line, &change, (double)(end - start) / NSEC_PER_SEC);
	}
	return 0;
}

/* A file is kept up to date without the module too, which is when it matters most. */
static int print_prometheus(const struct stats_options *options)
{
	static struct module_stats stats;
	struct findings findings;
	bool has_stats;
	int ret = status_read(&findings, true);

	if (ret)
		return ret;
	has_stats = findings.machine->is_loaded || !options->output;
	ret = has_stats ? module_get_stats(&stats, false) : 0;
	if (!ret)
		status_print_prometheus(&findings);
	if (!ret && has_stats)
		stats_print_prometheus(&stats, options->coarse);
	return ret;
}

static int save_prometheus(const struct stats_options *options)
{
	struct outfile out;
	int ret = outfile_open(&out, options->output, 0644, OUTFILE_REPLACE | OUTFILE_REGULAR);

	if (ret)
		return ret;
	if (dup2(fileno(out.stream), STDOUT_FILENO) < 0)
		ret = fail_errno(errno, "%s: cannot write", out.name);
	ret = ret ?: print_prometheus(options);
	if (!ret && (fflush(stdout) || ferror(stdout)))
		ret = fail_errno(errno, "%s: cannot write", out.name);
	ret = ret ?: outfile_commit(&out);
	outfile_discard(&out);
	return ret;
}

static int run_stats(int argc, char **argv)
{
	struct stats_options options = {};
	static struct module_stats stats;
	struct module_info info;
	int ret;

	parse_options(argc, argv, &options);
	if (options.prometheus)
		return options.output ? save_prometheus(&options) : print_prometheus(&options);
	ret = module_get_info(&info, false) ?: module_get_stats(&stats, options.reset);
	if (ret)
		return ret;

	if (options.interval)
		return watch(&options, &stats);
	if (options.json)
		stats_print_json(&stats, 0);
	else if (!options.reset)
		stats_print_text(&stats, info.timing, options.exact);
	return 0;
}

const struct command stats_command = {
	.name = "stats",
	.usage = "[OPTION]...",
	.summary = "show what has been compressed, or watch the rates",
	.description =
		"Show what the module has done since it was loaded or last reset. This takes\n"
		"root, since exact sizes tell about other users' memory. Latency percentiles\n"
		"appear after 'huffctl set timing on'.",
	.options = (const struct command_option[]){
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON; with --watch, an object a line" },
		{ OPTION_PROMETHEUS, "prometheus", NULL, "print the node exporter's text format" },
		{ OPTION_COARSE, "coarse", NULL, "with --prometheus: far fewer series" },
		{ 'o', "output", "FILE", "with --prometheus: replace FILE in one step" },
		{ OPTION_RESET, "reset", NULL, "start from zero; --json prints the last counts" },
		{ 'w', "watch", "[SECONDS]", "print rates every SECONDS (default 1)" },
		{ 'c', "count", "N", "stop watching after N lines" },
		{}
	},
	.run = run_stats,
};
