/* SPDX-License-Identifier: GPL-2.0 */
/* Per-CPU statistics. */
#ifndef HUFFCOMP_STATS_H
#define HUFFCOMP_STATS_H

#include <linux/jump_label.h>
#include <linux/ktime.h>

#include "lib/huffcomp_codec.h"

/* Sixteenths of a page, and one bucket for whatever is longer. */
#define HC_SIZE_BUCKETS		17
/* Eight to each doubling, up to 8 ms. */
#define HC_LATENCY_BUCKETS	128

/* Offsets within each run of latency counters. */
enum {
	HC_LATENCY_SUM,
	HC_LATENCY_FIRST_BUCKET,
	HC_LATENCY_COUNTERS = HC_LATENCY_FIRST_BUCKET + HC_LATENCY_BUCKETS
};

/*
 * A plural name is the first of a run of counters. Calls have no counter of
 * their own: they are the sum of their outcomes.
 */
enum hc_counter {
	HC_COMPRESS_BYTES_IN,
	HC_COMPRESS_BYTES_OUT,
	HC_COMPRESS_NO_FIT,
	HC_COMPRESS_INVALID,
	HC_COMPRESS_MODES,
	HC_COMPRESS_SIZES = HC_COMPRESS_MODES + HC_NR_MODES,
	HC_DECOMPRESS_BYTES_IN = HC_COMPRESS_SIZES + HC_SIZE_BUCKETS,
	HC_DECOMPRESS_BYTES_OUT,
	HC_DECOMPRESS_STATUSES,
	HC_COMPRESS_LATENCIES = HC_DECOMPRESS_STATUSES + HC_NR_STATUS,
	HC_MAX_LEVEL_LATENCIES = HC_COMPRESS_LATENCIES + HC_LATENCY_COUNTERS,
	HC_DECOMPRESS_LATENCIES = HC_MAX_LEVEL_LATENCIES + HC_LATENCY_COUNTERS,
	HC_NR_COUNTERS = HC_DECOMPRESS_LATENCIES + HC_LATENCY_COUNTERS
};

DECLARE_STATIC_KEY_FALSE(hc_timing);

void hc_stats_read(u64 counts[HC_NR_COUNTERS], bool reset);
u64 hc_stats_decode_errors(void);
u64 hc_stats_size_limit(unsigned int bucket);
u64 hc_stats_latency_limit(unsigned int bucket);
void hc_stats_latency(enum hc_counter latencies, u64 ns);

#ifdef CONFIG_HUFFCOMP_STATS
int hc_stats_init(void);
void hc_stats_exit(void);
void hc_stats_compressed(int err, unsigned int slen, const u8 *block, unsigned int dlen);
void hc_stats_decompressed(enum hc_status status, unsigned int slen, unsigned int dlen);
#else
static inline int hc_stats_init(void) { return 0; }
static inline void hc_stats_exit(void) { }
static inline void hc_stats_compressed(int err, unsigned int slen, const u8 *block,
				       unsigned int dlen) { }
static inline void hc_stats_decompressed(enum hc_status status, unsigned int slen,
					 unsigned int dlen) { }
#endif

static __always_inline bool hc_timing_is_on(void)
{
	return IS_ENABLED(CONFIG_HUFFCOMP_STATS) && static_branch_unlikely(&hc_timing);
}

/* While timing is off, each of these two is a no-op instruction. */
static __always_inline u64 hc_timing_start(void)
{
	return hc_timing_is_on() ? ktime_get_ns() : 0;
}

static __always_inline void hc_timing_end(enum hc_counter latencies, u64 start)
{
	/* There is no start if timing was turned on during the call. */
	if (hc_timing_is_on() && start)
		hc_stats_latency(latencies, ktime_get_ns() - start);
}

#endif /* HUFFCOMP_STATS_H */
