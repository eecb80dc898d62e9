// SPDX-License-Identifier: GPL-2.0
/* Statistics in the text format that Prometheus's node exporter collects. */
#include <math.h>
#include <stdlib.h>

#include "cli/text.h"
#include "fields.h"
#include "system.h"

#define METRIC_SIZE	96
#define NS_PER_SECOND	1e9

static void declare(const char *metric, const char *type, const char *help)
{
	printf("# HELP %s %s.\n# TYPE %s %s\n", metric, help, metric, type);
}

/* @lead is what comes before: an opening brace or a comma. */
static void put_label(char lead, const char *name, const char *value)
{
	char *text = make_printable(xasprintf("%s", value));

	printf("%c%s=\"", lead, name);
	for (const char *at = text; *at; at++)
		printf("%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
	putchar('"');
	free(text);
}

static void put_named(const char *metric, const struct field *field, const struct statistic *value)
{
	declare(metric, "counter", field->help);
	for (unsigned int i = 0; i < value->nr_parts; i++) {
		fputs(metric, stdout);
		put_label('{', field->label, value->parts[i].name);
		printf("} %llu\n", value->parts[i].count);
	}
}

/* Samples are divided by @unit, since Prometheus wants seconds. */
static void put_histogram(const char *metric, const char *help, const struct statistic *value,
			  double unit)
{
	u64 samples = 0;

	declare(metric, "histogram", help);
	for (unsigned int i = 0; i < value->nr_parts; i++) {
		samples += value->parts[i].count;
		if (value->parts[i].limit != U64_MAX)
			printf("%s_bucket{le=\"%.15g\"} %llu\n", metric,
			       value->parts[i].limit / unit, samples);
	}
	printf("%s_bucket{le=\"+Inf\"} %llu\n", metric, samples);
	printf("%s_sum %.15g\n%s_count %llu\n", metric, value->total / unit, metric, samples);
}

static void put_latency(const char *stem, const char *help, const struct statistic *value)
{
	char metric[2 * METRIC_SIZE];

	/* Hundreds of empty series would be a cost of timing while it is off. */
	if (!statistic_samples(value))
		return;
	snprintf(metric, sizeof(metric), "%s_seconds", stem);
	put_histogram(metric, help, value, NS_PER_SECOND);

	snprintf(metric, sizeof(metric), "%s_percentile_seconds", stem);
	declare(metric, "gauge", help);
	for (size_t i = 0; i < NR_PERCENTILES; i++)
		printf("%s{percentile=\"%s\"} %.15g\n", metric, percentiles[i].label,
		       histogram_percentile(value, percentiles[i].per_mille) / NS_PER_SECOND);
}

static void put_field(const struct field *field, const struct module_stats *stats)
{
	const struct statistic *value = field_value(field, stats);
	char metric[METRIC_SIZE];

	snprintf(metric, sizeof(metric), "huffcomp_%s_%s", direction_names[field->direction],
		 field->metric);
	switch (field->kind) {
	case FIELD_COUNT:
	case FIELD_BYTES:
		declare(metric, "counter", field->help);
		printf("%s %llu\n", metric, value->total);
		break;
	case FIELD_RATIO:
		declare(metric, "gauge", field->help);
		if (isnan(stats_ratio(stats)))
			printf("%s NaN\n", metric);
		else
			printf("%s %.15g\n", metric, stats_ratio(stats));
		break;
	case FIELD_NAMED:
		put_named(metric, field, value);
		break;
	case FIELD_SIZES:
		put_histogram(metric, field->help, value, 1);
		break;
	case FIELD_LATENCY:
		put_latency(metric, field->help, value);
		break;
	}
}

static void put_zram(void)
{
	struct zram_list zram = zram_list_read();
	char metric[METRIC_SIZE];

	for (size_t size = 0; zram.count && size < NR_ZRAM_SIZES; size++) {
		snprintf(metric, sizeof(metric), "huffcomp_zram_%s_bytes", zram_fields[size].key);
		declare(metric, "gauge", zram_fields[size].help);
		for (size_t i = 0; i < zram.count; i++) {
			fputs(metric, stdout);
			put_label('{', "device", zram.devices[i].name);
			put_label(',', "algorithm", zram.devices[i].algorithm);
			printf("} %llu\n", zram.devices[i].sizes[size]);
		}
	}
	free(zram.devices);
}

/**
 * stats_print_prometheus() - print the statistics, the settings and zram's sizes
 * @stats: the statistics
 * @info: the settings
 */
void stats_print_prometheus(const struct module_stats *stats, const struct module_info *info)
{
	declare("huffcomp_info", "gauge", "The module that is loaded");
	fputs("huffcomp_info", stdout);
	put_label('{', "version", info->version);
	put_label(',', "variant", info->variant);
	puts("} 1");
	declare("huffcomp_level", "gauge", "The compression level");
	printf("huffcomp_level %u\n", info->level);

	for (const struct field *field = fields; field->key; field++)
		put_field(field, stats);
	put_zram();
}
