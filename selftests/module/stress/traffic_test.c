// SPDX-License-Identifier: GPL-2.0
/*
 * Verified traffic, while CPUs come and go and statistics, levels and tables
 * change. Only a page that huffcomp decoded counts towards STRESS_PAGES.
 */
#include "../kselftest/fixture.h"
#include "stress.h"

#define NR_CONSUMERS	3
/* Tables, and on 6.1 levels, can only change between two lives of a consumer. */
#define NR_ROUNDS	4
#define POLL_US		50000

static struct crew rivals, workers;
static unsigned long long stored_raw;

static void wait_until(const atomic_ullong *count, unsigned long long target)
{
	while (*count < target) {
		check_crew(&rivals);
		check_crew(&workers);
		usleep(POLL_US);
	}
}

static unsigned long long huge_pages_since(void)
{
	return strtoull(strrchr(read_text(zram_file("mm_stat")), ' '), NULL, 10);
}

static void run_round(const struct consumer *consumer, unsigned long long pages_by_end)
{
	struct tally *seen = rivals.tally;

	wait_until(&seen->table_loads, seen->table_loads + 1);
	wait_until(&seen->level_changes, seen->level_changes + 1);
	start_consumer(consumer);
	start_traffic(&workers, consumer);

	MUST(remove_module("huffcomp") == -EWOULDBLOCK);
	MUST(load_reversed_tables() == -EBUSY);
	wait_until(&seen->hotplugs, seen->hotplugs + 1);
	if (setting("STRESS_TIMING"))
		wait_until(&seen->timing_switches, seen->timing_switches + 2);
	wait_until(&seen->decompress.calls, pages_by_end);

	stop_crew(&workers);
	stored_raw += huge_pages_since();
	stop_consumers();
}

static void check_totals(const struct tally *seen)
{
	const struct direction_totals *in = &seen->compress, *out = &seen->decompress;

	MUST(!in->errors && !out->errors);
	MUST(in->bytes_in == (in->calls - in->no_fit) * getpagesize());
	MUST(out->bytes_out == out->calls * getpagesize());
	MUST(out->calls <= in->calls - in->no_fit && out->bytes_in <= in->bytes_out);
	MUST(out->calls <= workers.tally->verified);
}

/* Returns the number of pages decoded. */
static unsigned long long run_rounds(const struct consumer *consumer)
{
	unsigned long pages = setting("STRESS_PAGES") / NR_CONSUMERS + 1;
	struct tally *seen;

	prepare_consumers();
	open_crew(&workers);
	start_rivals(&rivals);
	seen = rivals.tally;
	for (int round = 1; round <= NR_ROUNDS; round++)
		run_round(consumer, pages * round / NR_ROUNDS);
	stop_crew(&rivals);
	collect_stats(seen);

	ksft_print_msg("%llu pages decoded of %llu verified\n", seen->decompress.calls,
		       workers.tally->verified);
	ksft_print_msg("%llu hotplugs, %llu level changes, %llu table loads\n", seen->hotplugs,
		       seen->level_changes, seen->table_loads);
	if (seen->timing_switches)
		ksft_print_msg("%llu switches of timing\n", seen->timing_switches);
	check_totals(seen);
	return seen->decompress.calls;
}

STRESS_CASE(zram_as_a_disk)
{
	unsigned long long decoded = run_rounds(&zram_disk);
	unsigned long long offered = workers.tally->verified - workers.tally->same_filled;

	EXPECT_EQ(offered - stored_raw, decoded);
	/* Before 6.15, zram may compress a page twice. */
	EXPECT_LE(offered, (unsigned long long)rivals.tally->compress.calls);
}

STRESS_CASE(zram_as_swap)
{
	unsigned long long before = vmstat("pswpin ");
	unsigned long long decoded = run_rounds(&zram_swap);

	EXPECT_LE(decoded, vmstat("pswpin ") - before);
}

STRESS_CASE(zswap)
{
	unsigned long long before = vmstat("zswpin ");
	unsigned long long decoded = run_rounds(&zswap);

	EXPECT_LE(decoded, vmstat("zswpin ") - before);
}
