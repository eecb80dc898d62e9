/* SPDX-License-Identifier: GPL-2.0 */
/* The one table of statistics that feeds every output of huffctl stats. */
#ifndef HUFFCTL_FIELDS_H
#define HUFFCTL_FIELDS_H

#include "module/module.h"

enum field_kind {
	FIELD_COUNT,
	FIELD_BYTES,
	/* Derived: bytes before compression over bytes after. */
	FIELD_RATIO,
	/* Counters with names of the module's choosing. */
	FIELD_NAMED,
	FIELD_SIZES,
	FIELD_LATENCY,
};

/**
 * struct field - one statistic
 * @direction: the direction that it is about
 * @attribute: where the module reports it
 * @kind: how it is shown
 * @key: its name in JSON
 * @metric: its name for Prometheus, after the direction
 * @label: its name in text; for %FIELD_NAMED, also the Prometheus label
 * @column: its heading under --watch, or NULL if it is not shown there
 * @help: what it means
 */
struct field {
	enum direction direction;
	enum huffcomp_stats_attr attribute;
	enum field_kind kind;
	const char *key;
	const char *metric;
	const char *label;
	const char *column;
	const char *help;
};

struct percentile {
	unsigned int per_mille;
	const char *key;
	const char *label;
};

#define NR_PERCENTILES	4

/* Sorted by direction, and ended by an entry without a key. */
extern const struct field fields[];
extern const char *const direction_names[NR_DIRECTIONS];
extern const struct percentile percentiles[NR_PERCENTILES];

static inline const struct statistic *field_value(const struct field *field,
						  const struct module_stats *stats)
{
	return &stats->of[field->direction][field->attribute];
}

double stats_ratio(const struct module_stats *stats);
void stats_subtract(struct module_stats *change, const struct module_stats *now,
		    const struct module_stats *before);
u64 statistic_samples(const struct statistic *statistic);
u64 histogram_percentile(const struct statistic *histogram, unsigned int per_mille);

void stats_print_text(const struct module_stats *stats, bool timing, bool exact);
void stats_print_headings(void);
void stats_print_rates(const struct module_stats *change, double seconds, bool exact);
void stats_print_json(const struct module_stats *stats, double seconds);
void stats_print_prometheus(const struct module_stats *stats, bool coarse);

#endif /* HUFFCTL_FIELDS_H */
