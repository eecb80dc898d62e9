// SPDX-License-Identifier: GPL-2.0
/*
 * Per-CPU statistics.
 *
 * Only its own CPU ever writes a counter. A reset therefore clears nothing: it
 * notes the totals, which later reads subtract.
 */
#include <linux/mutex.h>
#include <linux/percpu.h>
#include <linux/u64_stats_sync.h>

#include "stats.h"

#define SIZE_STEP		(PAGE_SIZE / (HC_SIZE_BUCKETS - 1))

/* Latencies are floating-point numbers of 32 ns units, with a 3-bit mantissa. */
#define LATENCY_UNIT_BITS	5
#define LATENCY_MANTISSA_BITS	3

struct cpu_stats {
	/* Keeps 32-bit machines from reading half an update; empty on others. */
	struct u64_stats_sync sync;
	u64_stats_t counters[HC_NR_COUNTERS];
};

DEFINE_STATIC_KEY_FALSE(hc_timing);

static struct cpu_stats __percpu *all_stats __ro_after_init;
static DEFINE_MUTEX(baseline_lock);
static u64 baseline[HC_NR_COUNTERS];

/* Callers may be preemptible, as zram is from 6.15, or in a softirq. */
static __always_inline struct cpu_stats *begin_update(unsigned long *flags)
{
	struct cpu_stats *stats = get_cpu_ptr(all_stats);

	*flags = u64_stats_update_begin_irqsave(&stats->sync);
	return stats;
}

static __always_inline void end_update(struct cpu_stats *stats, unsigned long flags)
{
	u64_stats_update_end_irqrestore(&stats->sync, flags);
	put_cpu_ptr(all_stats);
}

static unsigned int size_bucket(unsigned int length)
{
	return min_t(unsigned int, (length - 1) / SIZE_STEP, HC_SIZE_BUCKETS - 1);
}

/**
 * hc_stats_size_limit() - the longest block that a bucket counts
 * @bucket: any but the last
 *
 * Return: the length in bytes.
 */
u64 hc_stats_size_limit(unsigned int bucket)
{
	return (bucket + 1) * SIZE_STEP;
}

static unsigned int latency_bucket(u64 ns)
{
	u32 units = min_t(u64, ns >> LATENCY_UNIT_BITS, U32_MAX);
	unsigned int exponent = fls(units >> (LATENCY_MANTISSA_BITS + 1));
	unsigned int bucket = (exponent << LATENCY_MANTISSA_BITS) + (units >> exponent);

	return min_t(unsigned int, bucket, HC_LATENCY_BUCKETS - 1);
}

/**
 * hc_stats_latency_limit() - the longest call that a bucket counts
 * @bucket: any but the last
 *
 * Return: the duration in nanoseconds.
 */
u64 hc_stats_latency_limit(unsigned int bucket)
{
	unsigned int exponent = max(bucket >> LATENCY_MANTISSA_BITS, 1U) - 1;
	u64 mantissa = bucket - (exponent << LATENCY_MANTISSA_BITS);

	return ((mantissa + 1) << (exponent + LATENCY_UNIT_BITS)) - 1;
}

/**
 * hc_stats_compressed() - count a call of hc_compress()
 * @err: what it returned
 * @slen: the length of its input
 * @block: its output, read only if @err is 0
 * @dlen: the length of @block
 */
void hc_stats_compressed(int err, unsigned int slen, const u8 *block, unsigned int dlen)
{
	enum hc_counter outcome = err == -ENOSPC ? HC_COMPRESS_NO_FIT : HC_COMPRESS_INVALID;
	struct cpu_stats *stats;
	unsigned long flags;

	if (!err)
		outcome = HC_COMPRESS_MODES + hc_block_mode(block);

	stats = begin_update(&flags);
	u64_stats_inc(&stats->counters[outcome]);
	if (!err) {
		u64_stats_add(&stats->counters[HC_COMPRESS_BYTES_IN], slen);
		u64_stats_add(&stats->counters[HC_COMPRESS_BYTES_OUT], dlen);
		u64_stats_inc(&stats->counters[HC_COMPRESS_SIZES + size_bucket(dlen)]);
	}
	end_update(stats, flags);
}

/**
 * hc_stats_decompressed() - count a call of hc_decode()
 * @status: what it returned
 * @slen: the length of its input
 * @dlen: the length of its output, if @status is HC_OK
 */
void hc_stats_decompressed(enum hc_status status, unsigned int slen, unsigned int dlen)
{
	unsigned long flags;
	struct cpu_stats *stats = begin_update(&flags);

	u64_stats_inc(&stats->counters[HC_DECOMPRESS_STATUSES + status]);
	if (status == HC_OK) {
		u64_stats_add(&stats->counters[HC_DECOMPRESS_BYTES_IN], slen);
		u64_stats_add(&stats->counters[HC_DECOMPRESS_BYTES_OUT], dlen);
	}
	end_update(stats, flags);
}

/**
 * hc_stats_latency() - count the duration of a call
 * @latencies: the first of a run of latency counters
 * @ns: the duration
 */
void hc_stats_latency(enum hc_counter latencies, u64 ns)
{
	unsigned long flags;
	struct cpu_stats *stats = begin_update(&flags);

	u64_stats_add(&stats->counters[latencies + HC_LATENCY_SUM], ns);
	u64_stats_inc(&stats->counters[latencies + HC_LATENCY_FIRST_BUCKET + latency_bucket(ns)]);
	end_update(stats, flags);
}

static u64 read_counter(const struct cpu_stats *stats, enum hc_counter counter)
{
	unsigned int start;
	u64 value;

	do {
		start = u64_stats_fetch_begin(&stats->sync);
		value = u64_stats_read(&stats->counters[counter]);
	} while (u64_stats_fetch_retry(&stats->sync, start));
	return value;
}

static u64 read_total(enum hc_counter counter)
{
	unsigned int cpu;
	u64 total = 0;

	for_each_possible_cpu(cpu)
		total += read_counter(per_cpu_ptr(all_stats, cpu), counter);
	return total;
}

/**
 * hc_stats_decode_errors() - count the blocks that did not decode
 *
 * Return: the count since the module was loaded, whatever was reset.
 */
u64 hc_stats_decode_errors(void)
{
	unsigned int status;
	u64 errors = 0;

	for (status = HC_OK + 1; status < HC_NR_STATUS; status++)
		errors += read_total(HC_DECOMPRESS_STATUSES + status);
	return errors;
}

/**
 * hc_stats_read() - add up the counters of all CPUs, offline ones too
 * @counts: the counts since the last reset, indexed by &enum hc_counter
 * @reset: whether the next read starts from this one
 */
void hc_stats_read(u64 counts[HC_NR_COUNTERS], bool reset)
{
	unsigned int i;

	mutex_lock(&baseline_lock);
	for (i = 0; i < HC_NR_COUNTERS; i++) {
		u64 total = read_total(i);

		counts[i] = total - baseline[i];
		if (reset)
			baseline[i] = total;
	}
	mutex_unlock(&baseline_lock);
}

/**
 * hc_stats_init() - allocate the counters
 *
 * Return: 0 or -ENOMEM.
 */
int __init hc_stats_init(void)
{
	unsigned int cpu;

	all_stats = alloc_percpu(struct cpu_stats);
	if (!all_stats)
		return -ENOMEM;
	for_each_possible_cpu(cpu)
		u64_stats_init(&per_cpu_ptr(all_stats, cpu)->sync);
	return 0;
}

/**
 * hc_stats_exit() - free the counters
 */
void hc_stats_exit(void)
{
	free_percpu(all_stats);
}
