// SPDX-License-Identifier: GPL-2.0
/* Statistics as JSON. */
#include "cli/json.h"
#include "fields.h"

static void put_named(struct json *json, const char *key, const struct statistic *value)
{
	json_object(json, key);
	for (unsigned int i = 0; i < value->nr_parts; i++)
		json_u64(json, value->parts[i].name, value->parts[i].count);
	json_end(json);
}

static void put_sizes(struct json *json, const char *key, const struct statistic *value)
{
	json_array(json, key);
	for (unsigned int i = 0; i < value->nr_parts; i++) {
		json_object(json, NULL);
		if (value->parts[i].limit == U64_MAX)
			json_null(json, "up_to");
		else
			json_u64(json, "up_to", value->parts[i].limit);
		json_u64(json, "count", value->parts[i].count);
		json_end(json);
	}
	json_end(json);
}

static void put_latency(struct json *json, const char *key, const struct statistic *value)
{
	u64 samples = statistic_samples(value);

	json_object(json, key);
	json_u64(json, "samples", samples);
	json_u64(json, "sum_ns", value->total);
	for (size_t i = 0; i < NR_PERCENTILES; i++) {
		if (samples)
			json_u64(json, percentiles[i].key,
				 histogram_percentile(value, percentiles[i].per_mille));
		else
			json_null(json, percentiles[i].key);
	}
	json_end(json);
}

static void put_field(struct json *json, const struct field *field,
		      const struct module_stats *stats, double seconds)
{
	const struct statistic *value = field_value(field, stats);
	char rate_key[64];

	switch (field->kind) {
	case FIELD_COUNT:
	case FIELD_BYTES:
		json_u64(json, field->key, value->total);
		snprintf(rate_key, sizeof(rate_key), "%s_per_second", field->key);
		if (seconds)
			json_double(json, rate_key, value->total / seconds);
		break;
	case FIELD_RATIO:
		json_double(json, field->key, stats_ratio(stats));
		break;
	case FIELD_NAMED:
		put_named(json, field->key, value);
		break;
	case FIELD_SIZES:
		put_sizes(json, field->key, value);
		break;
	case FIELD_LATENCY:
		put_latency(json, field->key, value);
		break;
	}
}

/**
 * stats_print_json() - print one object on one line
 * @stats: the statistics
 * @seconds: the length of the interval that they cover, to add rates; or 0
 */
void stats_print_json(const struct module_stats *stats, double seconds)
{
	struct json json = {};

	json_object(&json, NULL);
	if (seconds)
		json_double(&json, "seconds", seconds);
	for (enum direction direction = 0; direction < NR_DIRECTIONS; direction++) {
		json_object(&json, direction_names[direction]);
		for (const struct field *field = fields; field->key; field++)
			if (field->direction == direction)
				put_field(&json, field, stats, seconds);
		json_end(&json);
	}
	json_end(&json);
}
