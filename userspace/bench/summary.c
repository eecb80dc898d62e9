// SPDX-License-Identifier: GPL-2.0
/* From a trial to the figures of a report. */
#include <math.h>
#include <stdlib.h>

#include "cli/error.h"
#include "report.h"

#define RANDOM_SIZE	(1024 * 1024)

static u64 pool_bytes(const struct report *report, const struct page_result *results)
{
	const struct sample *sample = report->sample;
	u64 objects[ZSMALLOC_CLASSES] = {};

	for (size_t i = 0; i < sample->count; i++)
		objects[zsmalloc_class(results[i].length, sample->page_size)]++;
	for (size_t i = 0; i < ZSMALLOC_CLASSES; i++)
		objects[i] = llround(objects[i] * sample->population / sample->count);
	return zram_pool_memory(objects, sample->page_size, report->trial->layout);
}

static void summarize(struct codec_summary *summary, const struct page_result *results,
		      const struct report *report, bool per_source)
{
	const struct sample *sample = report->sample;

	summary->all = totals_of(results, sample->count);
	summary->pool_bytes = report->in_zram ? summary->all.memory : pool_bytes(report, results);
	for (enum direction way = 0; way < NR_DIRECTIONS; way++)
		summary->p99_ns[way] = percentile_ns(results, sample->count, way, 99);
	if (!per_source)
		return;
	summary->by_source = xcalloc(sample->nr_sources, sizeof(*summary->by_source));
	for (size_t i = 0; i < sample->count; i++)
		totals_add(&summary->by_source[sample->origins[i]], &results[i]);
}

static int measure_sample(struct report *report, measure_fn *run_trial, bool per_source)
{
	const struct trial *trial = report->trial;
	struct page_result *results = xcalloc(trial->nr_codecs * trial->nr_pages, sizeof(*results));
	int ret = run_trial(trial, results);

	for (size_t i = 0; !ret && i < trial->nr_codecs; i++)
		summarize(&report->summaries[i], results + i * trial->nr_pages, report, per_source);
	free(results);
	return ret;
}

static int measure_random(struct report *report, measure_fn *run_trial)
{
	u8 *noise = map_buffer(RANDOM_SIZE);
	struct trial trial = *report->trial;
	unsigned short seed[3] = { 1, 2, 3 };
	struct page_result *results;
	int ret;

	for (size_t at = 0; at < RANDOM_SIZE; at += sizeof(u16))
		put_unaligned_le16((u32)jrand48(seed) >> 16, noise + at);
	trial.pages = noise;
	trial.nr_pages = RANDOM_SIZE / report->sample->page_size;
	results = xcalloc(trial.nr_codecs * trial.nr_pages, sizeof(*results));
	ret = run_trial(&trial, results);
	for (size_t i = 0; i < trial.nr_codecs; i++)
		report->summaries[i].random = totals_of(results + i * trial.nr_pages,
							trial.nr_pages);
	free(results);
	unmap_buffer(noise, RANDOM_SIZE);
	return ret;
}

/**
 * report_measure() - run a report's trial, and fill in its summaries
 * @report: in need of report_free() whatever the result
 * @run_trial: what measures
 * @per_source: also sum up each source of the sample by itself
 *
 * Return: 0, or an exit code once the error is reported.
 */
int report_measure(struct report *report, measure_fn *run_trial, bool per_source)
{
	return measure_sample(report, run_trial, per_source) ?: measure_random(report, run_trial);
}

/**
 * report_free() - release what report_measure() allocated
 * @report: the report
 */
void report_free(struct report *report)
{
	for (size_t i = 0; i < report->trial->nr_codecs; i++)
		free(report->summaries[i].by_source);
}

/**
 * summary_of() - look a codec's figures up
 * @report: the benchmark
 * @name: the codec's
 *
 * Return: the figures, or NULL if it was not measured.
 */
const struct codec_summary *summary_of(const struct report *report, const char *name)
{
	for (size_t i = 0; i < report->trial->nr_codecs; i++)
		if (!strcmp(report->trial->codecs[i].name, name))
			return &report->summaries[i];
	return NULL;
}

/**
 * projected_bytes() - work out what a codec spends on pages_counted()
 * @report: the benchmark
 * @summary: the codec's figures
 *
 * Return: the bytes.
 */
u64 projected_bytes(const struct report *report, const struct codec_summary *summary)
{
	return llround(pages_counted(report) * summary->all.memory / summary->all.pages);
}
