// SPDX-License-Identifier: GPL-2.0
/* kernel-bench: huffctl bench --json, with codecs that kbuild compiled. */
#include "adapter_kernel.h"
#include "bench/report.h"
#include "pages/input.h"
#include "runtime.h"

#define MAX_ZSTD_LEVEL	22

enum { OPTION_CACHES = OPTION_AFTER_INPUT, OPTION_CODECS, OPTION_ROUNDS, OPTION_VARIANT };

struct settings {
	struct input input;
	char *codecs;
	enum cache_state caches;
	enum hc_variant variant;
	unsigned int rounds;
};

static enum cache_state find_cache_state(const char *name)
{
	for (enum cache_state state = 0; state < NR_CACHE_STATES; state++)
		if (!strcmp(name, cache_state_name(state)))
			return state;
	usage_error("--caches must be warm, burst, lone or cold, not '%s'", name);
}

/* Any that runs may be asked for, since one that is slow here is still worth timing. */
static enum hc_variant find_variant(const char *name)
{
	for (enum hc_variant variant = 0; variant <= hc_last_variant(); variant++)
		if (!strcmp(name, hc_variant_name(variant)))
			return variant;
	usage_error("this processor runs no variant called '%s'", name);
}

/* Returns what follows @prefix in @name, or NULL. */
static const char *after(const char *prefix, const char *name)
{
	return strncmp(name, prefix, strlen(prefix)) ? NULL : name + strlen(prefix);
}

static enum hc_layout find_layout(const char *name)
{
	for (enum hc_layout layout = 0; layout < HC_NR_LAYOUTS; layout++)
		if (!strcmp(name, hc_layout_name(layout)))
			return layout;
	usage_error("no layout is called '%s'", name);
}

/* @text is LEVEL[:VARIANT[:LAYOUT]]. A base always has its variant's best layout. */
static void init_ours(struct codec *codec, size_t page_size, const char *text,
		      enum hc_variant variant, bool base)
{
	char *rest = strdupa(text);
	unsigned int level = number_argument("a level", strsep(&rest, ":"), 0, HC_LEVEL_MAX);
	struct flavor flavor = flavor_of(rest ? find_variant(strsep(&rest, ":")) : variant);

	if (rest)
		flavor.layout = find_layout(rest);
	if (!base)
		codec_init_huffcomp(codec, page_size, level, &hc_builtin_lengths, flavor);
	else if (&kernel_base)
		codec_init_kernel(codec, page_size, &kernel_base,
				  flavor.variant * BASE_VARIANT_STEP + level);
	else
		usage_error("base-%s needs a commit to compare with; set BASE", text);
}

static void init_codec(struct codec *codec, size_t page_size, const char *name,
		       enum hc_variant variant)
{
	if (!strcmp(name, "lz4"))
		codec_init_kernel(codec, page_size, &kernel_lz4, 0);
	else if (!strcmp(name, "lzo-rle"))
		codec_init_kernel(codec, page_size, &kernel_lzo_rle, 0);
	else if (after("zstd-", name))
		codec_init_kernel(codec, page_size, &kernel_zstd,
				  number_argument("a level", after("zstd-", name), 1,
						  MAX_ZSTD_LEVEL));
	else if (after("huffcomp-", name))
		init_ours(codec, page_size, after("huffcomp-", name), variant, false);
	else if (after("base-", name))
		init_ours(codec, page_size, after("base-", name), variant, true);
	else
		usage_error("no codec is called '%s'", name);
	snprintf(codec->name, sizeof(codec->name), "%s", name);
}

static size_t init_codecs(struct codec codecs[MAX_CODECS], const struct settings *settings,
			  size_t page_size)
{
	char *names = strdupa(settings->codecs ?: "lz4,lzo-rle,zstd-3");
	size_t count = 0;

	for (; names; count++) {
		if (count == MAX_CODECS)
			usage_error("at most %u codecs can be compared", MAX_CODECS);
		init_codec(&codecs[count], page_size, strsep(&names, ","), settings->variant);
	}
	for (int level = 0; !settings->codecs && level <= HC_LEVEL_MAX; level++)
		codec_init_huffcomp(&codecs[count++], page_size, level, &hc_builtin_lengths,
				    flavor_of(settings->variant));
	return count;
}

static int bench_sample(const struct settings *settings, const struct sample *sample)
{
	struct codec codecs[MAX_CODECS];
	struct trial trial = {
		.codecs = codecs,
		.nr_codecs = init_codecs(codecs, settings, sample->page_size),
		.pages = sample->pages,
		.nr_pages = sample->count,
		.rounds = settings->rounds,
		.caches = settings->caches,
	};
	struct report report = { sample, &trial, flavor_of(settings->variant) };
	int ret = report_measure(&report, measure, true);

	if (!ret)
		report_json(&report);
	report_free(&report);
	for (size_t i = 0; i < trial.nr_codecs; i++)
		codec_free(&codecs[i]);
	return ret;
}

static void take_option(struct settings *settings, int key)
{
	switch (key) {
	case OPTION_CACHES:
		settings->caches = find_cache_state(optarg);
		break;
	case OPTION_CODECS:
		settings->codecs = optarg;
		break;
	case OPTION_ROUNDS:
		settings->rounds = number_argument("--rounds", optarg, 1, MAX_ROUNDS);
		break;
	case OPTION_VARIANT:
		settings->variant = find_variant(optarg);
		break;
	default:
		input_option(&settings->input, key);
	}
}

static int run(int argc, char **argv)
{
	struct settings settings = {
		.caches = CACHES_BURST,
		.variant = hc_best_variant(),
		.rounds = DEFAULT_ROUNDS,
	};
	struct sample sample;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1)
		take_option(&settings, key);
	input_operands(&settings.input, argc, argv);

	ret = input_read(&settings.input, &sample) ?: bench_sample(&settings, &sample);
	sample_free(&sample);
	input_free(&settings.input);
	return ret;
}

static const struct command_option options[] = {
	INPUT_OPTIONS,
	{ OPTION_CACHES, "caches", "STATE", "warm, burst (default), lone or cold" },
	{ OPTION_CODECS, "codecs", "LIST", "such as lz4,zstd-3,huffcomp-2,huffcomp-2:portable" },
	{ OPTION_ROUNDS, "rounds", "N", "take the median of N timings a page (default 3)" },
	{ OPTION_VARIANT, "variant", "NAME", "the instructions that huffcomp uses" },
	{}
};

static const struct command command = {
	.name = "kernel-bench",
	.usage = "[OPTION]... [FILE]...",
	.summary = "compare with the kernel's lz4, lzo-rle and zstd",
	.description = "Print what huffctl bench --json --per-source would.",
	.options = options,
	.run = run,
};

int main(int argc, char **argv)
{
	kernel_identify_cpu();
	return run_command(&command, argc, argv) ?: flush_stdout();
}
