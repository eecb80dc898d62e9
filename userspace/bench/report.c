// SPDX-License-Identifier: GPL-2.0
/* The output of huffctl bench. */
#include <math.h>
#include <stdlib.h>

#include "cli/error.h"
#include "cli/json.h"
#include "cli/text.h"
#include "report.h"

/* With fewer pages than this, the branch predictor learns them between rounds. */
#define STEADY_SIZE		(2 * 1024 * 1024)
/* zsmalloc has a partly filled chain of pages for each size class: 1 to 2 MiB in all. */
#define FULL_CHAINS_SIZE	(32 * 1024 * 1024)

static const char *plural(u64 count)
{
	return count == 1 ? "" : "s";
}

static void print_unseen(const struct unseen *unseen)
{
	if (!unseen->swapped && !unseen->shared)
		return;
	printf("Not seen: %s in swap, and %s%s of shared memory not mapped in\n",
	       size_text(unseen->swapped), unseen->is_bound ? "up to " : "",
	       size_text(unseen->shared));
}

static void print_heading(const struct report *report)
{
	const struct sample *sample = report->sample;
	size_t size = sample->count * sample->page_size;

	printf("%zu page%s of %zu KiB", sample->count, plural(sample->count),
	       sample->page_size / 1024);
	if (sample->population > sample->count)
		printf(", sampled from %.0f", sample->population);
	if (sample->same_filled)
		printf(", leaving out %.0f same-filled", sample->same_filled);
	putchar('\n');
	print_unseen(&sample->unseen);
	if (report->in_zram)
		printf("The zram of Linux %s, system calls included\n",
		       report->trial->codecs->version);
	else
		printf("Caches: %s; code: %s, in %s; tables: %s\n",
		       cache_state_name(report->trial->caches),
		       hc_variant_name(report->flavor.variant),
		       hc_layout_name(report->flavor.layout),
		       report->tables ? "trained" : "built-in");
	if (report->in_zram && size < FULL_CHAINS_SIZE)
		printf("With less than %s of pages, much of zram's memory is still empty.\n",
		       size_text(FULL_CHAINS_SIZE));
	else if (size < STEADY_SIZE)
		printf("With less than %s of pages, times can be misleading.\n",
		       size_text(STEADY_SIZE));
}

static void print_codecs(const struct report *report)
{
	printf("\n%-12s %7s %6s %10s %8s %11s %8s %8s\n", "CODEC", "STORED", "RATIO",
	       "COMPRESS", "P99", "DECOMPRESS", "P99", "RANDOM");
	for (size_t i = 0; i < report->trial->nr_codecs; i++) {
		const struct codec_summary *summary = &report->summaries[i];
		double percent = memory_percent(&summary->all, report->sample->page_size);

		printf("%-12s %6.2f%% %6.2f %10.2f %8.2f %11.2f %8.2f %8.2f\n",
		       report->trial->codecs[i].name, percent, 100 / percent,
		       mean_ns(&summary->all, COMPRESS) / 1e3, summary->p99_ns[COMPRESS] / 1e3,
		       mean_ns(&summary->all, DECOMPRESS) / 1e3, summary->p99_ns[DECOMPRESS] / 1e3,
		       mean_ns(&summary->random, COMPRESS) / 1e3);
	}
	puts("Times are microseconds a page. RANDOM is the time to compress random bytes.");
}

static int column_width(const struct codec *codec)
{
	return max_t(int, strlen(codec->name), strlen("100.0%"));
}

static void print_source(const struct report *report, u32 index)
{
	const struct page_source *source = &report->sample->sources[index];
	char *name = xasprintf("%s", source->name);

	printf("%6llu", report->summaries->by_source[index].pages);
	for (size_t i = 0; i < report->trial->nr_codecs; i++)
		printf(" %*.1f%%", column_width(&report->trial->codecs[i]) - 1,
		       memory_percent(&report->summaries[i].by_source[index],
				      report->sample->page_size));
	printf("  %s", make_printable(name));
	if (source->pid)
		printf(" (%d)", source->pid);
	putchar('\n');
	free(name);
}

static void print_sources(const struct report *report)
{
	const struct trial *trial = report->trial;

	printf("\n%6s", "PAGES");
	for (size_t i = 0; i < trial->nr_codecs; i++)
		printf(" %*s", column_width(&trial->codecs[i]), trial->codecs[i].name);
	puts("  SOURCE");
	for (u32 i = 0; i < report->sample->nr_sources; i++)
		if (report->summaries->by_source[i].pages)
			print_source(report, i);
}

static void print_difference(u64 ours, u64 theirs, const char *name)
{
	u64 gap = max(ours, theirs) - min(ours, theirs);

	if (gap)
		printf("%s (%.1f%%) %s than %s", size_text(gap), 100.0 * gap / theirs,
		       ours < theirs ? "less" : "more", name);
	else
		printf("the same as %s", name);
}

/* A kernel's zram may lack any of the three. */
static void print_verdict(const struct report *report)
{
	const struct codec_summary *zstd = zstd_summary(report);
	const struct codec_summary *lz4 = summary_of(report, "lz4"), *summary;
	const struct sample *sample = report->sample;
	char name[CODEC_NAME_SIZE] = "huffcomp";
	u64 ours;

	if (!report->in_zram)
		snprintf(name, sizeof(name), "huffcomp-%u", HC_LEVEL_DEFAULT);
	summary = summary_of(report, name);
	if (!summary)
		return;
	ours = projected_bytes(report, summary);
	printf("\n%s these %s in %s%s",
	       report->in_zram ? "huffcomp kept" : "At its default level, huffcomp would keep",
	       size_text(pages_counted(report) * sample->page_size), size_text(ours),
	       lz4 || zstd ? ":\n" : "");
	if (lz4)
		print_difference(ours, projected_bytes(report, lz4), "lz4");
	fputs(lz4 && zstd ? " and " : "", stdout);
	if (zstd)
		print_difference(ours, projected_bytes(report, zstd), "zstd");
	puts(".");
}

/**
 * report_text() - print tables, the memory saved, and a recommendation
 * @report: the benchmark
 */
void report_text(const struct report *report)
{
	print_heading(report);
	print_codecs(report);
	if (report->summaries->by_source)
		print_sources(report);
	print_verdict(report);
	recommend_text(report);
	if (report->is_of_machine)
		outlook_text(report);
}

static void write_totals(struct json *json, const struct codec *codec, const struct totals *totals)
{
	json_string(json, "name", codec->name);
	json_double(json, "stored_percent", memory_percent(totals, codec->page_size));
	json_double(json, "compress_ns", mean_ns(totals, COMPRESS));
	json_double(json, "decompress_ns", mean_ns(totals, DECOMPRESS));
}

static void write_codecs(struct json *json, const struct report *report)
{
	json_array(json, "codecs");
	for (size_t i = 0; i < report->trial->nr_codecs; i++) {
		const struct codec_summary *summary = &report->summaries[i];

		json_object(json, NULL);
		write_totals(json, &report->trial->codecs[i], &summary->all);
		json_u64(json, "compress_p99_ns", summary->p99_ns[COMPRESS]);
		json_u64(json, "decompress_p99_ns", summary->p99_ns[DECOMPRESS]);
		json_double(json, "random_compress_ns", mean_ns(&summary->random, COMPRESS));
		json_u64(json, "stored_bytes", projected_bytes(report, summary));
		json_u64(json, "mem_used_total", summary->pool_bytes);
		json_string(json, "version", report->trial->codecs[i].version);
		json_end(json);
	}
	json_end(json);
}

static void write_source(struct json *json, const struct report *report, u32 index)
{
	const struct page_source *source = &report->sample->sources[index];

	json_object(json, NULL);
	json_string(json, "name", source->name);
	if (source->pid)
		json_u64(json, "pid", source->pid);
	json_u64(json, "pages", report->summaries->by_source[index].pages);
	json_array(json, "codecs");
	for (size_t i = 0; i < report->trial->nr_codecs; i++) {
		json_object(json, NULL);
		write_totals(json, &report->trial->codecs[i],
			     &report->summaries[i].by_source[index]);
		json_end(json);
	}
	json_end(json);
	json_end(json);
}

/**
 * report_json() - print one JSON object
 * @report: the benchmark
 */
void report_json(const struct report *report)
{
	const struct sample *sample = report->sample;
	struct json json = {};

	json_object(&json, NULL);
	json_u64(&json, "page_size", sample->page_size);
	json_u64(&json, "pages", sample->count);
	json_u64(&json, "total_pages", llround(sample->population));
	json_u64(&json, "same_filled_pages", llround(sample->same_filled));
	json_object(&json, "unseen");
	json_u64(&json, "swapped_bytes", sample->unseen.swapped);
	json_u64(&json, "shared_bytes", sample->unseen.shared);
	json_bool(&json, "shared_is_bound", sample->unseen.is_bound);
	json_end(&json);
	json_u64(&json, "rounds", report->trial->rounds);
	json_bool(&json, "cold", report->trial->caches == CACHES_COLD);
	json_string(&json, "caches", cache_state_name(report->trial->caches));
	json_bool(&json, "zram", report->in_zram);
	json_string(&json, "variant",
		    report->in_zram ? NULL : hc_variant_name(report->flavor.variant));
	json_string(&json, "layout",
		    report->in_zram ? NULL : hc_layout_name(report->flavor.layout));
	json_string(&json, "tables", report->tables);
	write_codecs(&json, report);
	if (report->summaries->by_source) {
		json_array(&json, "sources");
		for (u32 i = 0; i < sample->nr_sources; i++)
			if (report->summaries->by_source[i].pages)
				write_source(&json, report, i);
		json_end(&json);
	}
	recommend_json(&json, report);
	if (report->is_of_machine)
		outlook_json(&json, report);
	json_end(&json);
}
