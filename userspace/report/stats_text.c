// SPDX-License-Identifier: GPL-2.0
/* Statistics for people: a report, or a line of rates. */
#include <math.h>

#include "cli/text.h"
#include "fields.h"

#define BAR_WIDTH	40
#define LABEL_WIDTH	15

static const char *format_duration(char text[SIZE_TEXT_SIZE], u64 ns)
{
	if (ns < 1000)
		snprintf(text, SIZE_TEXT_SIZE, "%llu ns", ns);
	else if (ns < 1000000)
		snprintf(text, SIZE_TEXT_SIZE, "%.1f us", ns / 1e3);
	else
		snprintf(text, SIZE_TEXT_SIZE, "%.1f ms", ns / 1e6);
	return text;
}

/* A field as one value, with counts divided by @seconds. */
static const char *format_field(char text[SIZE_TEXT_SIZE], const struct field *field,
				const struct module_stats *stats, double seconds, bool exact)
{
	const struct statistic *value = field_value(field, stats);
	u64 count = seconds ? llround(value->total / seconds) : value->total;

	switch (field->kind) {
	case FIELD_RATIO:
		if (isnan(stats_ratio(stats)))
			return "-";
		snprintf(text, SIZE_TEXT_SIZE, "%.2f", stats_ratio(stats));
		return text;
	case FIELD_LATENCY:
		if (!statistic_samples(value))
			return "-";
		return format_duration(text, histogram_percentile(value, 990));
	case FIELD_COUNT:
		/* A rare error must not be rounded away. */
		return format_size(text, count ?: !!value->total, true);
	default:
		return format_size(text, count, exact);
	}
}

static void print_named(const struct field *field, const struct statistic *value)
{
	u64 all = statistic_samples(value);

	for (unsigned int i = 0; all && i < value->nr_parts; i++)
		printf("  %-5s %-*s %12llu  %5.1f%%\n", field->label, LABEL_WIDTH - 6,
		       value->parts[i].name, value->parts[i].count,
		       100.0 * value->parts[i].count / all);
}

static void print_latency(const struct field *field, const struct statistic *value)
{
	char text[SIZE_TEXT_SIZE];

	for (size_t i = 0; statistic_samples(value) && i < NR_PERCENTILES; i++)
		printf("  %-7s p%-*s %12s\n", field->label, LABEL_WIDTH - 9, percentiles[i].label,
		       format_duration(text,
				       histogram_percentile(value, percentiles[i].per_mille)));
}

static void print_chart(const struct field *field, const struct statistic *value)
{
	u64 tallest = 0;

	for (unsigned int i = 0; i < value->nr_parts; i++)
		tallest = max(tallest, value->parts[i].count);
	if (!tallest)
		return;

	printf("  %s\n", field->label);
	for (unsigned int i = 0; i < value->nr_parts; i++) {
		const struct statistic_part *bucket = &value->parts[i];
		int bar = ceil((double)bucket->count / tallest * BAR_WIDTH);
		bool last = i && bucket->limit == U64_MAX;

		printf("    %-2s %*llu B %12llu%s", last ? ">" : "<=", LABEL_WIDTH - 7,
		       last ? bucket[-1].limit : bucket->limit, bucket->count, bar ? "  " : "");
		while (bar--)
			putchar('#');
		putchar('\n');
	}
}

/**
 * stats_print_text() - print a report
 * @stats: the statistics
 * @timing: whether timing is on
 * @exact: print sizes as bare integers
 */
void stats_print_text(const struct module_stats *stats, bool timing, bool exact)
{
	char text[SIZE_TEXT_SIZE];

	for (const struct field *field = fields; field->key; field++) {
		const struct statistic *value = field_value(field, stats);

		if (field == fields || field->direction != field[-1].direction)
			printf("%s%s\n", field == fields ? "" : "\n",
			       direction_names[field->direction]);
		if (field->kind == FIELD_NAMED)
			print_named(field, value);
		else if (field->kind == FIELD_SIZES)
			print_chart(field, value);
		else if (field->kind == FIELD_LATENCY)
			print_latency(field, value);
		else
			printf("  %-*s %12s\n", LABEL_WIDTH, field->label,
			       format_field(text, field, stats, 0, exact));
	}
	if (!timing)
		puts("\nTiming is off; 'huffctl set timing on' measures latency.");
}

static int column_width(const struct field *field)
{
	static const int widths[] = { [FIELD_BYTES] = 10, [FIELD_LATENCY] = 8 };
	int width = field->kind < ARRAY_SIZE(widths) ? widths[field->kind] : 0;

	return max_t(int, width, strlen(field->column));
}

/**
 * stats_print_headings() - print the line that goes above stats_print_rates()
 */
void stats_print_headings(void)
{
	for (const struct field *field = fields; field->key; field++)
		if (field->column)
			printf("%s%*s", field == fields ? "" : " ", column_width(field),
			       field->column);
	putchar('\n');
}

/**
 * stats_print_rates() - print one line of rates
 * @change: what happened in an interval
 * @seconds: its length
 * @exact: print sizes as bare integers
 */
void stats_print_rates(const struct module_stats *change, double seconds, bool exact)
{
	char text[SIZE_TEXT_SIZE];

	for (const struct field *field = fields; field->key; field++)
		if (field->column)
			printf("%s%*s", field == fields ? "" : " ", column_width(field),
			       format_field(text, field, change, seconds, exact));
	putchar('\n');
}
