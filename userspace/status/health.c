// SPDX-License-Identifier: GPL-2.0
/* Limits that are near, and failures. */
#include "cli/clock.h"
#include "cli/text.h"
#include "diagnose.h"

#define NEARLY_PERCENT		90
/* With this share of RAM available, a larger zram would have somewhere to put its pages. */
#define RAM_TO_SPARE_PERCENT	20
/* Once over its limit, zswap writes pages back until it is at 90% of that. */
#define POOL_NEAR_PERCENT	80
/* A failure is a problem for this long after it is first seen. */
#define RECENT_NS		(10 * 60 * NSEC_PER_SEC)
#define LATELY			"the last of them first seen under 10 minutes ago"

#define STOP_SOME	"stop the programs that you can spare"
#define ADD_DISK	"make a swap file on a disk (see mkswap(8)) and run 'sudo swapon PATH'"

static bool reaches(u64 amount, u64 limit, unsigned int percent)
{
	return limit && amount >= limit / 100 * percent;
}

static unsigned int percent_of(u64 amount, u64 whole)
{
	return 100.0 * amount / whole;
}

static void check_zram_areas(struct status *status)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps) {
		bool is_first = area->zram[0] && !area->is_reserve;
		char *remedy;

		/* Several devices that fill in turn are as one. */
		for_each_area(other, &swaps)
			is_first &= !other->zram[0] || other->is_reserve ||
				    reaches(other->used, other->size, NEARLY_PERCENT);
		if (!is_first)
			continue;
		remedy = remedy_for_full_swap(true, STOP_SOME);
		problem_add(&status->problems, ZRAM_FULL, remedy,
			    "%s is %u%% full, with %s of %s, and further pages go to the disk",
			    area->zram, percent_of(area->used, area->size), size_text(area->used),
			    size_text(area->size));
		free(remedy);
	}
}

static void check_swap(struct status *status)
{
	u64 available = status->memory_is_hidden ? 0 : meminfo_bytes("MemAvailable:");
	const struct swap_totals *swap = &status->swap;

	if (!reaches(swap->used, swap->size, NEARLY_PERCENT)) {
		check_zram_areas(status);
	} else if (reaches(available, swap->ram, RAM_TO_SPARE_PERCENT)) {
		char *remedy = remedy_for_full_swap(false, ADD_DISK);

		problem_add(&status->problems, SWAP_TOO_SMALL, remedy,
			    "swap is %u%% full, with %s of %s, while %s of %s of RAM is available: its size, and not RAM, limits what can be swapped",
			    percent_of(swap->used, swap->size), size_text(swap->used),
			    size_text(swap->size), size_text(available), size_text(swap->ram));
		free(remedy);
	} else {
		problem_add(&status->problems, SWAP_FULL, STOP_SOME ", or " ADD_DISK,
			    "swap is %u%% full, with %s of %s, and programs are killed once RAM is full too",
			    percent_of(swap->used, swap->size), size_text(swap->used),
			    size_text(swap->size));
	}
}

static void check_memory_limit(struct problems *problems, const struct zram_device *device)
{
	u64 used = device->sizes[ZRAM_TOTAL], limit = device->memory_limit;
	char *remedy;

	if (!reaches(used, limit, NEARLY_PERCENT))
		return;
	remedy = xasprintf("run 'echo %lluM | sudo tee /sys/block/%s/mem_limit'%s",
			   DIV_ROUND_UP(2 * max(used, limit), BIT_ULL(20)), device->name,
			   ", or write 0 there for no limit, and change what sets it at boot");
	problem_add(problems, ZRAM_MEMORY_LIMIT, remedy,
		    "%s uses %s of its mem_limit of %s, at which writes fail", device->name,
		    size_text(used), size_text(limit));
	free(remedy);
}

static void check_io(struct problems *problems, const struct zram_device *device)
{
	u64 failures = device->failed_reads + device->failed_writes;
	struct mount mount;

	if (unchanged_for(device->name, failures) < RECENT_NS)
		problem_add(problems, ZRAM_IO_ERRORS,
			    "writes fail at a mem_limit or for want of memory, and reads for damaged data: 'sudo dmesg' tells which",
			    "%s has failed %llu reads and %llu writes, " LATELY, device->name,
			    device->failed_reads, device->failed_writes);
	/* This lasts, however long ago it came about. */
	if (failures && find_mount(device->name, &mount) && mount.has_failed)
		problem_add(problems, ZRAM_IO_ERRORS,
			    "unmount that file system, check it with fsck(8), and mount it again",
			    "the file system at %s has errors or has gone read-only, after failures on %s",
			    mount.path, device->name);
}

static void check_decoding(struct status *status)
{
	if (unchanged_for("decode-errors", status->module.decode_errors) < RECENT_NS)
		problem_add(&status->problems, DECODE_ERRORS,
			    "test the machine's RAM and any backing device; if they are sound, report it with the output of 'sudo huffctl stats'",
			    "%u blocks did not decode, and their pages are lost, " LATELY,
			    status->module.decode_errors);
}

/* Hits from before the limit was changed say nothing of the new one. */
static bool hit_limit_lately(const struct zswap_state *zswap)
{
	u64 hits = zswap->counters[ZSWAP_LIMIT_HITS], limit_age, hit_age;

	/* Without zswap's own count: pages went to the disk while the pool was near its limit. */
	if (hits == COUNT_UNKNOWN)
		return reaches(zswap->total, zswap->limit, POOL_NEAR_PERCENT) &&
		       unchanged_for("pages-to-disk", vmstat_count("pswpout ")) < RECENT_NS;
	limit_age = unchanged_for("zswap-limit", hits ? zswap->max_percent : 0);
	hit_age = unchanged_for("zswap-limit-hits", hits);
	return hit_age < RECENT_NS && hit_age <= limit_age;
}

static void check_pool(struct problems *problems, const struct zswap_state *zswap)
{
	u64 hits = zswap->counters[ZSWAP_LIMIT_HITS];
	char *remedy, count[48] = "";

	if (!zswap->enabled || !zswap->limit ||
	    (!hit_limit_lately(zswap) && zswap->total < zswap->limit))
		return;
	remedy = xasprintf("run 'echo %u | sudo tee " ZSWAP_PARAMETERS
			   "max_pool_percent', and boot with that zswap.max_pool_percent",
			   min(2 * zswap->max_percent, (100 + zswap->max_percent) / 2));
	if (hits != COUNT_UNKNOWN)
		snprintf(count, sizeof(count), " %llu times", hits);
	problem_add(problems, ZSWAP_POOL_LIMIT, remedy,
		    "zswap has reached its limit of %s%s, and then pages go to the disk; it uses %s now",
		    size_text(zswap->limit), count, size_text(zswap->total));
	free(remedy);
}

/**
 * diagnose_health() - look for limits that are near, and for recent failures
 * @status: the machine as it runs, which gains what is found
 */
void diagnose_health(struct status *status)
{
	check_swap(status);
	for_each_device(device, &status->zram) {
		check_memory_limit(&status->problems, device);
		check_io(&status->problems, device);
	}
	check_decoding(status);
	if (!status->memory_is_hidden)
		check_pool(&status->problems, &status->zswap);
}
