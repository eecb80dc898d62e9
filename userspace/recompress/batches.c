// SPDX-License-Identifier: GPL-2.0
/*
 * Having zram recompress its marked pages, a few at a time.
 *
 * A request cannot be interrupted, and holds locks that page faults and readers of
 * sysfs wait for. So each is short and runs at a high priority, and we sleep between
 * them. The kernel unmarks each page that it tries, so the next request goes on.
 */
#include <sched.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "batches.h"
#include "cli/clock.h"
#include "cli/signals.h"
#include "module/module.h"
#include "module/netlink.h"
#include "pace.h"

/* Without counts, this many fruitless batches in a row mean that no page is left. */
#define MAX_FRUITLESS	32
/* The pause after a batch, in multiples of its time, when tasks wait for a CPU. */
#define BUSY_PAUSE	4
#define HIGHEST_NICE	(-20)

/*
 * The kernel does not say how many pages it tried. But to try one, it decompresses it
 * with one algorithm and compresses it with the next, and huffcomp counts its calls.
 * The primary does not count, since zram keeps some pages as they are.
 */
static bool attempts_are_counted(const struct zram_device *device)
{
	const char *previous = "";
	bool loaded;

	for_each_secondary(priority, device) {
		if (!is_huffcomp(previous) && !is_huffcomp(device->secondary[priority].name))
			return false;
		previous = device->secondary[priority].name;
	}
	return !netlink_probe(&loaded) && loaded;
}

static int count_calls(u64 *calls)
{
	struct module_stats stats;
	int ret = module_get_stats(&stats, false);

	*calls = stats.of[COMPRESS][HUFFCOMP_A_STATS_CALLS].total +
		 stats.of[DECOMPRESS][HUFFCOMP_A_STATS_CALLS].total;
	return ret;
}

/* A batch is fruitless if it takes little more than the scan, and shrinks nothing. */
static int run_batch(const struct zram_device *device, u64 pages, struct pace *pace,
		     unsigned int *fruitless)
{
	unsigned int priority = first_secondary(device);
	struct zram_device before = *device, after = *device;
	char request[96];
	u64 start, took;
	int length, error;

	length = snprintf(request, sizeof(request), "type=idle max_pages=%llu", pages);
	/* Left to itself, a kernel starts at the first priority, and some go on to the others. */
	if (priority > 1)
		snprintf(request + length, sizeof(request) - length, " priority=%u", priority);
	zram_read_sizes(&before);
	start = now_ns();
	error = zram_write(device, "recompress", request);
	took = now_ns() - start;
	if (error)
		return zram_fail(device, error, "recompress");
	zram_read_sizes(&after);
	pace_adjust(pace, pages, took);
	if (took > 2 * pace->scan_ns ||
	    after.sizes[ZRAM_COMPRESSED] < before.sizes[ZRAM_COMPRESSED])
		*fruitless = 0;
	else
		++*fruitless;

	/* The old blocks leave holes, and only compaction gives those back. */
	error = zram_write(device, "compact", "1");
	return error ? zram_fail(device, error, "compact its memory") : 0;
}

static bool tasks_are_waiting(void)
{
	char line[128];
	long running;

	read_line(line, sizeof(line), "/proc/loadavg");
	return sscanf(line, "%*s %*s %*s %ld", &running) == 1 &&
	       running > sysconf(_SC_NPROCESSORS_ONLN);
}

static void give_way(u64 worked)
{
	u64 pause = min(worked * (tasks_are_waiting() ? BUSY_PAUSE : 1), NSEC_PER_SEC - 1);

	nanosleep(&(struct timespec){ .tv_nsec = pause }, NULL);
}

/* Whatever we were started with. Without the privilege, the batches shrink instead. */
static void raise_priority(void)
{
	int policy = sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;

	if (policy == SCHED_IDLE || policy == SCHED_BATCH)
		sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){});
	setpriority(PRIO_PROCESS, 0, HIGHEST_NICE);
}

/**
 * recompress_in_batches() - recompress marked pages, until a signal is waiting
 * @device: one with a secondary algorithm
 * @limit: how many pages to try at most
 * @totals: the result, also after an error
 *
 * Return: 0, or an exit code once the error is reported.
 */
int recompress_in_batches(const struct zram_device *device, u64 limit, struct batch_totals *totals)
{
	bool counted = attempts_are_counted(device);
	unsigned int fruitless = 0;
	struct pace pace = {};

	*totals = (struct batch_totals){};
	raise_priority();
	while (totals->pages < limit && !signal_is_waiting()) {
		u64 pages = min(pace_next(&pace), limit - totals->pages);
		u64 start = now_ns(), before = 0, after = 0;
		int ret = (counted ? count_calls(&before) : 0) ?:
			  run_batch(device, pages, &pace, &fruitless) ?:
			  counted ? count_calls(&after) : 0;

		if (ret)
			return ret;
		/* Other traffic, and a reset of the counts, only make the batch look full. */
		if (counted)
			totals->exhausted = after - before < pages;
		/* A wrong guess is harmless only where the kernel tries no page twice. */
		else if (!has_more_secondaries(device))
			totals->exhausted = fruitless >= MAX_FRUITLESS;
		if (totals->exhausted)
			break;
		totals->pages += pages;
		give_way(now_ns() - start);
	}
	return 0;
}
