// SPDX-License-Identifier: GPL-2.0
/*
 * How many pages to ask zram to recompress at a time.
 *
 * Each request starts with a scan, which on Linux 7.3 covers the whole device. Where that
 * alone takes a batch's time, smaller batches would only be more. So there they grow with
 * the scan, and the work stays about a quarter of the time.
 */
#include <unistd.h>

#include "cli/clock.h"
#include "pace.h"

/* Leaves room below 100 ms for pages that are slower than those before. */
#define BATCH_NS	(50 * NSEC_PER_MSEC)
/* Takes under 100 ms even if all are the slowest pages known at level 4. */
#define MAX_BATCH_BYTES	(512 * 1024)
/*
 * A scan that is slower than the last looks like slow pages, and must not stall the run.
 * So a batch has at least a byte for each such time of scanning. The slowest pages known
 * then add an eighth to the scan.
 */
#define SCAN_NS_A_BYTE	1400
#define PROBE_PERIOD	32

/**
 * pace_next() - choose the size of the next batch
 * @pace: the state
 *
 * Return: the pages. A batch of one is a probe: its time is nearly all scanning.
 */
u64 pace_next(const struct pace *pace)
{
	return pace->count % PROBE_PERIOD ? pace->pages : 1;
}

/**
 * pace_adjust() - learn from a batch
 * @pace: the state
 * @pages: the batch's size
 * @took_ns: its time
 */
void pace_adjust(struct pace *pace, u64 pages, u64 took_ns)
{
	u64 budget, fitting, least, most;

	pace->count++;
	if (pages == 1) {
		pace->scan_ns = took_ns;
		pace->pages = max(pace->pages, 2ULL);
		return;
	}
	pace->scan_ns = min(pace->scan_ns, took_ns);
	budget = max(BATCH_NS - min(BATCH_NS, pace->scan_ns), pace->scan_ns / 3);
	fitting = pages * budget / (took_ns - pace->scan_ns + 1);

	least = 1 + pace->scan_ns / SCAN_NS_A_BYTE / getpagesize();
	most = (1 + pace->scan_ns / BATCH_NS) * MAX_BATCH_BYTES / getpagesize();
	pace->pages = min(max(min(fitting, most), least), 2 * pace->pages);
}
