/* SPDX-License-Identifier: GPL-2.0 */
/* What huffctl bench found, as text or JSON. */
#ifndef HUFFCTL_REPORT_H
#define HUFFCTL_REPORT_H

#include "cli/json.h"
#include "measure.h"
#include "pages/sample.h"

/**
 * struct codec_summary - one codec's figures
 * @all: the sum over the sample
 * @pool_bytes: what a device would use for all the pages that the sample stands for
 * @p99_ns: the 99th percentile of its pages' times
 * @random: the sum over pages of random bytes
 * @by_source: the sum for each source of the sample; NULL if not asked for
 */
struct codec_summary {
	struct totals all;
	u64 pool_bytes;
	u32 p99_ns[NR_DIRECTIONS];
	struct totals random;
	struct totals *by_source;
};

/**
 * struct report - a finished benchmark
 * @sample: the pages
 * @trial: how they were measured
 * @flavor: the instructions and the layout that huffcomp used
 * @tables: its table file, or NULL for the built-in tables
 * @in_zram: the codecs are the running kernel's, so @flavor and @tables are not known
 * @is_of_machine: the pages are those of all processes
 * @summaries: one for each codec of @trial
 */
struct report {
	const struct sample *sample;
	const struct trial *trial;
	struct flavor flavor;
	const char *tables;
	bool in_zram;
	bool is_of_machine;
	struct codec_summary summaries[MAX_CODECS];
};

/* measure(), or one like it. */
typedef int measure_fn(const struct trial *trial, struct page_result *results);

int report_measure(struct report *report, measure_fn *run_trial, bool per_source);
void report_free(struct report *report);
const struct codec_summary *summary_of(const struct report *report, const char *name);
u64 projected_bytes(const struct report *report, const struct codec_summary *summary);

/* At zram's default level. */
static inline const struct codec_summary *zstd_summary(const struct report *report)
{
	return summary_of(report, report->in_zram ? "zstd" : "zstd-3");
}

/* A device's partly filled chains do not grow with the data, so its total is not scaled up. */
static inline double pages_counted(const struct report *report)
{
	return report->in_zram ? report->sample->count : report->sample->population;
}

void report_text(const struct report *report);
void report_json(const struct report *report);

void outlook_text(const struct report *report);
void outlook_json(struct json *json, const struct report *report);
void recommend_text(const struct report *report);
void recommend_json(struct json *json, const struct report *report);

#endif /* HUFFCTL_REPORT_H */
