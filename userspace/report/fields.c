// SPDX-License-Identifier: GPL-2.0
/* The one table of statistics, and the values derived from them. */
#include <math.h>

#include "fields.h"

const struct field fields[] = {
	{ COMPRESS, HUFFCOMP_A_STATS_CALLS, FIELD_COUNT, "calls", "calls_total",
	  "calls", "COMPR/s", "Calls to compress, whatever their result" },
	{ COMPRESS, HUFFCOMP_A_STATS_BYTES_IN, FIELD_BYTES, "bytes_in", "in_bytes_total",
	  "in", "IN/s", "Bytes that were compressed" },
	{ COMPRESS, HUFFCOMP_A_STATS_BYTES_OUT, FIELD_BYTES, "bytes_out", "out_bytes_total",
	  "out", "OUT/s", "Bytes that they were compressed to" },
	{ COMPRESS, HUFFCOMP_A_STATS_UNSPEC, FIELD_RATIO, "ratio", "ratio",
	  "ratio", "RATIO", "Bytes before compression over bytes after" },
	{ COMPRESS, HUFFCOMP_A_STATS_NO_FIT, FIELD_COUNT, "no_fit", "no_fit_total",
	  "did not fit", "NOFIT/s", "Pages too incompressible for the caller's buffer" },
	{ COMPRESS, HUFFCOMP_A_STATS_ERRORS, FIELD_COUNT, "errors", "errors_total",
	  "errors", NULL, "Other calls to compress that failed" },
	{ COMPRESS, HUFFCOMP_A_STATS_MODE, FIELD_NAMED, "modes", "blocks_total",
	  "mode", NULL, "Blocks made, by mode" },
	{ COMPRESS, HUFFCOMP_A_STATS_LATENCY, FIELD_LATENCY, "latency", "latency",
	  "latency", "P99", "Time to compress a block below level 4, while timing is on" },
	{ COMPRESS, HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL, FIELD_LATENCY, "max_level_latency",
	  "max_level_latency", "level 4", NULL,
	  "Time to compress a block at level 4, while timing is on" },
	{ COMPRESS, HUFFCOMP_A_STATS_SIZES, FIELD_SIZES, "sizes", "block_size_bytes",
	  "block sizes", NULL, "Sizes of the blocks made" },

	{ DECOMPRESS, HUFFCOMP_A_STATS_CALLS, FIELD_COUNT, "calls", "calls_total",
	  "calls", "DECOMPR/s", "Calls to decompress, whatever their result" },
	{ DECOMPRESS, HUFFCOMP_A_STATS_BYTES_IN, FIELD_BYTES, "bytes_in", "in_bytes_total",
	  "in", NULL, "Bytes that were decompressed" },
	{ DECOMPRESS, HUFFCOMP_A_STATS_BYTES_OUT, FIELD_BYTES, "bytes_out", "out_bytes_total",
	  "out", "OUT/s", "Bytes that they were decompressed to" },
	{ DECOMPRESS, HUFFCOMP_A_STATS_ERRORS, FIELD_COUNT, "errors", "errors_total",
	  "errors", "ERR/s", "Blocks that did not decode" },
	{ DECOMPRESS, HUFFCOMP_A_STATS_CAUSE, FIELD_NAMED, "causes", "error_causes_total",
	  "cause", NULL, "Blocks that did not decode, by cause" },
	{ DECOMPRESS, HUFFCOMP_A_STATS_LATENCY, FIELD_LATENCY, "latency", "latency",
	  "latency", "P99", "Time to decompress a block, while timing is on" },
	{}
};

const char *const direction_names[NR_DIRECTIONS] = {
	[COMPRESS] = "compress",
	[DECOMPRESS] = "decompress",
};

const struct percentile percentiles[NR_PERCENTILES] = {
	{ 500, "p50_ns", "50" },
	{ 900, "p90_ns", "90" },
	{ 990, "p99_ns", "99" },
	{ 999, "p999_ns", "99.9" },
};

/**
 * stats_ratio() - work out the compression ratio
 * @stats: the statistics
 *
 * Return: the ratio, or NaN if nothing has been compressed.
 */
double stats_ratio(const struct module_stats *stats)
{
	u64 out = stats->of[COMPRESS][HUFFCOMP_A_STATS_BYTES_OUT].total;

	return out ? (double)stats->of[COMPRESS][HUFFCOMP_A_STATS_BYTES_IN].total / out : NAN;
}

/* Returns whether any count has gone down. */
static bool subtract(struct statistic *now, const struct statistic *before)
{
	bool fell = __builtin_sub_overflow(now->total, before->total, &now->total);

	for (unsigned int i = 0; i < now->nr_parts; i++)
		fell |= __builtin_sub_overflow(now->parts[i].count, before->parts[i].count,
					       &now->parts[i].count);
	return fell;
}

/**
 * stats_subtract() - work out what happened between two readings
 * @change: the result; after a reset in between, what happened since then
 * @now: the later reading
 * @before: the earlier one
 */
void stats_subtract(struct module_stats *change, const struct module_stats *now,
		    const struct module_stats *before)
{
	bool reset = false;

	*change = *now;
	for (size_t direction = 0; direction < NR_DIRECTIONS; direction++)
		for (size_t i = 0; i < ARRAY_SIZE(now->of[0]); i++)
			reset |= subtract(&change->of[direction][i], &before->of[direction][i]);
	if (reset)
		*change = *now;
}

/**
 * statistic_samples() - add up the parts of a statistic
 * @statistic: a histogram or named counters
 *
 * Return: the sum.
 */
u64 statistic_samples(const struct statistic *statistic)
{
	u64 samples = 0;

	for (unsigned int i = 0; i < statistic->nr_parts; i++)
		samples += statistic->parts[i].count;
	return samples;
}

/**
 * histogram_percentile() - find a percentile, as finely as the buckets allow
 * @histogram: the samples, of which there is at least one
 * @per_mille: 500 for the median
 *
 * Return: the upper limit of the bucket that holds it, or for the last bucket,
 * which has none, its lower limit.
 */
u64 histogram_percentile(const struct statistic *histogram, unsigned int per_mille)
{
	u64 rank = DIV_ROUND_UP(statistic_samples(histogram) * per_mille, 1000);
	u64 seen = 0, limit = 0;

	for (unsigned int i = 0; i < histogram->nr_parts && seen < rank; i++) {
		const struct statistic_part *bucket = &histogram->parts[i];

		seen += bucket->count;
		limit = bucket->limit == U64_MAX ? limit + 1 : bucket->limit;
	}
	return limit;
}
