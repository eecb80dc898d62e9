// SPDX-License-Identifier: GPL-2.0
/* Statistics in the text format that Prometheus's node exporter collects. */
#include <math.h>

#include "cli/clock.h"
#include "fields.h"
#include "prometheus.h"

/* The coarse form keeps every so many buckets, which are then a factor of four apart. */
#define COARSE_LATENCY_STEP	16
/* Counting from 1, the bucket that ends at a microsecond. */
#define FIRST_COARSE_LATENCY	24

/* Which buckets of a histogram are printed, counting from 1, and what its samples are in. */
struct scale {
	unsigned int first, step;
	double per_unit;
};

static void put_named(const char *metric, const struct field *field, const struct statistic *value)
{
	metric_declare(metric, "counter", field->help);
	for (unsigned int i = 0; i < value->nr_parts; i++)
		metric_sample(metric, value->parts[i].count, field->label, value->parts[i].name,
			      NULL);
}

static void put_histogram(const char *metric, const char *help, const struct statistic *value,
			  struct scale scale)
{
	u64 samples = 0;

	metric_declare(metric, "histogram", help);
	for (unsigned int i = 0; i < value->nr_parts; i++) {
		bool is_kept = i + 1 >= scale.first && !((i + 1 - scale.first) % scale.step);

		samples += value->parts[i].count;
		if (is_kept && value->parts[i].limit != U64_MAX)
			printf("%s_bucket{le=\"%.15g\"} %llu\n", metric,
			       value->parts[i].limit / scale.per_unit, samples);
	}
	printf("%s_bucket{le=\"+Inf\"} %llu\n", metric, samples);
	printf("%s_sum %.15g\n%s_count %llu\n", metric, value->total / scale.per_unit, metric,
	       samples);
}

static void put_latency(const char *stem, const char *help, const struct statistic *value,
			bool coarse)
{
	const struct scale few = { FIRST_COARSE_LATENCY, COARSE_LATENCY_STEP, NSEC_PER_SEC };
	char metric[2 * METRIC_SIZE];

	/* Hundreds of empty series would be a cost of timing while it is off. */
	if (!statistic_samples(value))
		return;
	snprintf(metric, sizeof(metric), "%s_seconds", stem);
	put_histogram(metric, help, value, coarse ? few : (struct scale){ 1, 1, NSEC_PER_SEC });
	if (coarse)
		return;

	snprintf(metric, sizeof(metric), "%s_percentile_seconds", stem);
	metric_declare(metric, "gauge", help);
	for (size_t i = 0; i < NR_PERCENTILES; i++) {
		double ns = histogram_percentile(value, percentiles[i].per_mille);

		printf("%s{percentile=\"%s\"} %.15g\n", metric, percentiles[i].label,
		       ns / NSEC_PER_SEC);
	}
}

static void put_field(const struct field *field, const struct module_stats *stats, bool coarse)
{
	const struct statistic *value = field_value(field, stats);
	char metric[METRIC_SIZE];

	snprintf(metric, sizeof(metric), "huffcomp_%s_%s", direction_names[field->direction],
		 field->metric);
	switch (field->kind) {
	case FIELD_COUNT:
	case FIELD_BYTES:
		metric_declare(metric, "counter", field->help);
		metric_sample(metric, value->total, NULL);
		break;
	case FIELD_RATIO:
		metric_declare(metric, "gauge", field->help);
		if (isnan(stats_ratio(stats)))
			printf("%s NaN\n", metric);
		else
			printf("%s %.15g\n", metric, stats_ratio(stats));
		break;
	case FIELD_NAMED:
		put_named(metric, field, value);
		break;
	case FIELD_SIZES:
		put_histogram(metric, field->help, value, (struct scale){ 1, 1, 1 });
		break;
	case FIELD_LATENCY:
		put_latency(metric, field->help, value, coarse);
		break;
	}
}

/**
 * stats_print_prometheus() - print the statistics
 * @stats: the statistics
 * @coarse: with few buckets, and without percentiles, sizes, modes and causes
 */
void stats_print_prometheus(const struct module_stats *stats, bool coarse)
{
	for (const struct field *field = fields; field->key; field++)
		if (!coarse || (field->kind != FIELD_NAMED && field->kind != FIELD_SIZES))
			put_field(field, stats, coarse);
}
