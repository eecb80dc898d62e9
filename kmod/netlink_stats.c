// SPDX-License-Identifier: GPL-2.0
/*
 * The statistics as netlink attributes.
 *
 * The put_*() functions return true if the message is full. The caller then
 * drops it, so they leave their nests open.
 */
#include <net/netlink.h>

#include "../uapi/huffcomp.h"
#include "netlink.h"

#define NAME_SIZE	16

static const char mode_names[][NAME_SIZE] = {
	[HC_MODE_STORED]	= "stored",
	[HC_MODE_REPEAT]	= "repeat",
	[HC_MODE_HUFFMAN]	= "huffman",
	[HC_MODE_MATCH]		= "match",
	[HC_MODE_WORD]		= "word",
};

static const char cause_names[][NAME_SIZE] = {
	[HC_ERR_HEADER]		= "header",
	[HC_ERR_TRUNCATED]	= "truncated",
	[HC_ERR_CODE]		= "code",
	[HC_ERR_TOKEN]		= "token",
	[HC_ERR_NOSPACE]	= "no_space",
};

static_assert(ARRAY_SIZE(mode_names) == HC_NR_MODES);
static_assert(ARRAY_SIZE(cause_names) == HC_NR_STATUS);
static_assert(HC_OK == 0);
static_assert(HC_LATENCY_BUCKETS <= HUFFCOMP_MAX_BUCKETS);

static u64 sum(const u64 *counts, unsigned int n)
{
	u64 total = 0;

	while (n--)
		total += counts[n];
	return total;
}

static bool put_count(struct sk_buff *msg, enum huffcomp_stats_attr type, u64 count)
{
	return nla_put_u64_64bit(msg, type, count, HUFFCOMP_A_STATS_PAD);
}

static bool put_named(struct sk_buff *msg, enum huffcomp_stats_attr type,
		      const char (*names)[NAME_SIZE], const u64 *counts, unsigned int n)
{
	unsigned int i;

	for (i = 0; i < n; i++) {
		struct nlattr *nest = nla_nest_start(msg, type);

		if (!nest || nla_put_string(msg, HUFFCOMP_A_COUNTER_NAME, names[i]) ||
		    nla_put_u64_64bit(msg, HUFFCOMP_A_COUNTER_VALUE, counts[i],
				      HUFFCOMP_A_COUNTER_PAD))
			return true;
		nla_nest_end(msg, nest);
	}
	return false;
}

static bool put_histogram(struct sk_buff *msg, enum huffcomp_stats_attr type, u64 sample_sum,
			  const u64 *counts, unsigned int n, u64 (*limit)(unsigned int bucket))
{
	struct nlattr *histogram = nla_nest_start(msg, type);
	unsigned int i;

	if (!histogram ||
	    nla_put_u64_64bit(msg, HUFFCOMP_A_HISTOGRAM_SUM, sample_sum, HUFFCOMP_A_HISTOGRAM_PAD))
		return true;

	for (i = 0; i < n; i++) {
		struct nlattr *bucket = nla_nest_start(msg, HUFFCOMP_A_HISTOGRAM_BUCKET);

		if (!bucket ||
		    nla_put_u64_64bit(msg, HUFFCOMP_A_BUCKET_SAMPLES, counts[i],
				      HUFFCOMP_A_BUCKET_PAD))
			return true;
		if (i < n - 1 &&
		    nla_put_u64_64bit(msg, HUFFCOMP_A_BUCKET_LIMIT, limit(i),
				      HUFFCOMP_A_BUCKET_PAD))
			return true;
		nla_nest_end(msg, bucket);
	}
	nla_nest_end(msg, histogram);
	return false;
}

static bool put_latency(struct sk_buff *msg, enum huffcomp_stats_attr type, const u64 *latencies)
{
	return put_histogram(msg, type, latencies[HC_LATENCY_SUM],
			     latencies + HC_LATENCY_FIRST_BUCKET, HC_LATENCY_BUCKETS,
			     hc_stats_latency_limit);
}

static bool put_compress(struct sk_buff *msg, const u64 *counts)
{
	const u64 *modes = counts + HC_COMPRESS_MODES;
	u64 failures = counts[HC_COMPRESS_NO_FIT] + counts[HC_COMPRESS_INVALID];
	struct nlattr *nest = nla_nest_start(msg, HUFFCOMP_A_COMPRESS);

	if (!nest ||
	    put_count(msg, HUFFCOMP_A_STATS_CALLS, sum(modes, HC_NR_MODES) + failures) ||
	    put_count(msg, HUFFCOMP_A_STATS_BYTES_IN, counts[HC_COMPRESS_BYTES_IN]) ||
	    put_count(msg, HUFFCOMP_A_STATS_BYTES_OUT, counts[HC_COMPRESS_BYTES_OUT]) ||
	    put_count(msg, HUFFCOMP_A_STATS_ERRORS, counts[HC_COMPRESS_INVALID]) ||
	    put_count(msg, HUFFCOMP_A_STATS_NO_FIT, counts[HC_COMPRESS_NO_FIT]) ||
	    put_named(msg, HUFFCOMP_A_STATS_MODE, mode_names, modes, HC_NR_MODES) ||
	    put_histogram(msg, HUFFCOMP_A_STATS_SIZES, counts[HC_COMPRESS_BYTES_OUT],
			  counts + HC_COMPRESS_SIZES, HC_SIZE_BUCKETS, hc_stats_size_limit) ||
	    put_latency(msg, HUFFCOMP_A_STATS_LATENCY, counts + HC_COMPRESS_LATENCIES) ||
	    put_latency(msg, HUFFCOMP_A_STATS_LATENCY_MAX_LEVEL, counts + HC_MAX_LEVEL_LATENCIES))
		return true;
	nla_nest_end(msg, nest);
	return false;
}

static bool put_decompress(struct sk_buff *msg, const u64 *counts)
{
	const u64 *statuses = counts + HC_DECOMPRESS_STATUSES;
	u64 calls = sum(statuses, HC_NR_STATUS);
	struct nlattr *nest = nla_nest_start(msg, HUFFCOMP_A_DECOMPRESS);

	if (!nest ||
	    put_count(msg, HUFFCOMP_A_STATS_CALLS, calls) ||
	    put_count(msg, HUFFCOMP_A_STATS_BYTES_IN, counts[HC_DECOMPRESS_BYTES_IN]) ||
	    put_count(msg, HUFFCOMP_A_STATS_BYTES_OUT, counts[HC_DECOMPRESS_BYTES_OUT]) ||
	    put_count(msg, HUFFCOMP_A_STATS_ERRORS, calls - statuses[HC_OK]) ||
	    put_named(msg, HUFFCOMP_A_STATS_CAUSE, cause_names + 1, statuses + 1,
		      HC_NR_STATUS - 1) ||
	    put_latency(msg, HUFFCOMP_A_STATS_LATENCY, counts + HC_DECOMPRESS_LATENCIES))
		return true;
	nla_nest_end(msg, nest);
	return false;
}

/**
 * hc_netlink_stats_size() - room enough for hc_netlink_put_stats()
 *
 * Return: the size in bytes.
 */
size_t hc_netlink_stats_size(void)
{
	/* A named counter is the largest form, and the slack covers the outer nests. */
	return HC_NR_COUNTERS *
	       nla_total_size(nla_total_size(NAME_SIZE) + nla_total_size_64bit(sizeof(u64)));
}

/**
 * hc_netlink_put_stats() - append HUFFCOMP_A_COMPRESS and HUFFCOMP_A_DECOMPRESS
 * @msg: the message
 * @counts: from hc_stats_read()
 *
 * Return: 0, or -EMSGSIZE with @msg left unfit to send.
 */
int hc_netlink_put_stats(struct sk_buff *msg, const u64 counts[HC_NR_COUNTERS])
{
	return put_compress(msg, counts) || put_decompress(msg, counts) ? -EMSGSIZE : 0;
}
