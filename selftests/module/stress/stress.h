/* SPDX-License-Identifier: GPL-2.0 */
/* What the stress programs share. They run only in guests, and take over the machine. */
#ifndef HUFFCOMP_STRESS_H
#define HUFFCOMP_STRESS_H

#include <stdatomic.h>

#include "../kselftest/lib.h"

#define STRESS_CASE(name)	TEST_F_TIMEOUT(huffcomp, name, 3600)
/* Want of memory logs call traces. The guest runner still fails on a real report. */
#define EXCUSE_CALL_TRACES()	begin_test(_metadata->results->reason)
#define ZSWAP_COMPRESSOR	"/sys/module/zswap/parameters/compressor"

/* crew.c: background processes */
struct direction_totals {
	atomic_ullong calls, bytes_in, bytes_out, errors, no_fit;
};

/* What a crew's processes have done, in memory that they share with the test. */
struct tally {
	atomic_bool stopping;
	atomic_ullong verified, same_filled;
	atomic_ullong hotplugs, level_changes, table_loads, timing_switches;
	struct direction_totals compress, decompress;
};

struct crew {
	struct tally *tally;
	unsigned int size;
	pid_t members[8];
};

unsigned long setting(const char *name);
void open_crew(struct crew *crew);
void add_member(struct crew *crew, void (*step)(struct tally *tally, unsigned int index));
void check_crew(const struct crew *crew);
void stop_crew(struct crew *crew);

/* traffic.c: steps that store a batch of pages, fetch it and compare every byte */
#define BATCH_PAGES	256

void block_step(struct tally *tally, unsigned int index);
void swap_step(struct tally *tally, unsigned int index);

/* rivals.c: steps that race with the traffic */
void collect_stats(struct tally *tally);
void start_rivals(struct crew *crew);

/* consumers.c: the ways for pages to reach huffcomp */
struct consumer {
	const char *zram_algorithm;
	bool swap;
	bool zswap;
};

extern const struct consumer zram_disk, zram_swap, zswap;

void prepare_consumers(void);
void start_consumer(const struct consumer *consumer);
void stop_consumers(void);
void start_traffic(struct crew *crew, const struct consumer *consumer);

#endif /* HUFFCOMP_STRESS_H */
