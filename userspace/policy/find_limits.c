// SPDX-License-Identifier: GPL-2.0
/* Sizes and ranks that "use" would not choose, limits that are near, and failures. */
#include "findings.h"
#include "parts.h"

#define NEARLY_PERCENT		90
/* With this share of RAM available, a larger zram would have somewhere to put its pages. */
#define RAM_TO_SPARE_PERCENT	20

#define LATELY		"the last of them first seen under 10 minutes ago"
#define STOP_SOME	"stop the programs that you can spare"
#define ADD_DISK	"make a swap file on a disk (see mkswap(8)) and run 'sudo swapon PATH'"

/* As "huffctl use" would decide with no option. */
static struct sizes sizes_for(const struct machine *machine, enum target target)
{
	struct request request = { NO_WISH };
	const struct zram_list front = front_of(machine);
	struct plan plan;

	request.wish.target = target;
	plan = make_plan(NULL, machine, &request);
	return decide_sizes(&plan, &front);
}

/* Without a wish, a reserve is that of huffcomp-zswap.service. */
static const char *use_again(const struct findings *findings)
{
	enum target target = findings->machine->state.wish.target;

	return target ? use_remedy(findings, target, FOR_NOW) :
			"run 'sudo huffctl use zswap --keep-zram'";
}

static void check_order(struct findings *findings)
{
	for_each_area(area, &findings->machine->swaps) {
		for_each_area(disk, &findings->machine->swaps) {
			if (disk->role != ROLE_DISK)
				continue;
			if (area->role == ROLE_RESERVE && area->priority >= disk->priority)
				problem_add(findings, SWAP_ORDER, use_again(findings),
					    "%s is to rank behind every disk, but can keep pages from %s",
					    area->zram, disk->path);
			else if (area->role == ROLE_FRONT && area->priority < disk->priority)
				problem_add(findings, SWAP_ORDER,
					    "give zram the higher priority where it is set up, and reboot",
					    "%s ranks below %s, and gets pages only once that is full",
					    area->zram, disk->path);
		}
	}
}

/**
 * find_in_sizes() - look for swap on zram that is too large, or in the wrong place
 * @findings: gains what is found
 *
 * A disk or a daemon may have come since the switch. A size that the admin gave is no problem.
 */
void find_in_sizes(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct wish *wish = &machine->state.wish;
	const struct zram_list front = front_of(machine);
	u64 first = front.count ? front.devices->sizes[ZRAM_DISKSIZE] : 0;
	u64 reserve = reserve_in(&machine->zram).sizes[ZRAM_DISKSIZE];
	bool is_zram = wish->target == TARGET_ZRAM;
	struct sizes sizes;

	check_order(findings);
	if (!wish->target || (is_zram ? !first || wish->size : !machine->zswap.enabled))
		return;
	sizes = sizes_for(machine, wish->target);
	if (sizes.is_for_safety && ((is_zram && sizes.first < first) ||
				    (sizes.growth == GROWTH_NONE && sizes.reserve < reserve)))
		problem_add(findings, ZRAM_TOO_LARGE, use_again(findings),
			    "%s of swap on zram is more than is safe, since %s",
			    size_text(layout_size(&front) + reserve), sizes.why);
	if (!is_zram && sizes.reserve && !reserve && is_huffcomp(machine->zswap.compressor) &&
	    machine->driver.is_available && !findings->of[ZSWAP_BEFORE_ZRAM].cause)
		problem_add(findings, SWAP_MISSING, use_again(findings),
			    "there is no reserve behind the disk, so less fits with zswap than without");
}

/* With @is_for_front, only room in front of the disks counts. */
static const char *remedy_for_full_swap(const struct findings *findings, bool is_for_front,
					const char *otherwise)
{
	const struct machine *machine = findings->machine;
	const struct zram_list front = front_of(machine);
	struct sizes sizes;
	u64 reserve;

	if (!front.count)
		return otherwise;
	sizes = sizes_for(machine, TARGET_ZRAM);
	reserve = is_for_front ? sizes.reserve : reserve_in(&machine->zram).sizes[ZRAM_DISKSIZE];
	if (sizes.first + sizes.reserve > front.devices->sizes[ZRAM_DISKSIZE] + reserve)
		return use_remedy(findings, TARGET_ZRAM, OR_FOR_GOOD);
	return sizes.growth == GROWTH_ANY ? otherwise :
	       formatted("%s; %s is not enlarged, since %s", otherwise, front.devices->name,
			 sizes.why);
}

static bool reaches(u64 amount, u64 limit, unsigned int percent)
{
	return limit && amount >= limit / 100 * percent;
}

static const char *how_full(u64 used, u64 size)
{
	return formatted("%u%% full, with %s of %s", (unsigned int)(100.0 * used / size),
			 size_text(used), size_text(size));
}

/* Several devices that fill in turn are as one. */
static void check_front(struct findings *findings)
{
	const struct swap_list *swaps = &findings->machine->swaps;

	for_each_area(area, swaps)
		if (area->role == ROLE_FRONT && !reaches(area->used, area->size, NEARLY_PERCENT))
			return;
	for_each_area(area, swaps)
		if (area->role == ROLE_FRONT)
			problem_add(findings, ZRAM_FULL,
				    remedy_for_full_swap(findings, true, STOP_SOME),
				    "%s is %s, and further pages go to the disk", area->zram,
				    how_full(area->used, area->size));
}

static void check_swap(struct findings *findings)
{
	const struct memory *memory = &findings->machine->memory;
	u64 available = findings->machine->kernel.memory_is_hidden ? 0 : memory->available;

	if (!reaches(memory->swapped, memory->swap, NEARLY_PERCENT))
		check_front(findings);
	else if (reaches(available, memory->ram, RAM_TO_SPARE_PERCENT))
		problem_add(findings, SWAP_TOO_SMALL,
			    remedy_for_full_swap(findings, false, ADD_DISK),
			    "swap is %s, while %s of %s of RAM is available: its size, and not RAM, limits what can be swapped",
			    how_full(memory->swapped, memory->swap), size_text(available),
			    size_text(memory->ram));
	else
		problem_add(findings, SWAP_FULL, STOP_SOME ", or " ADD_DISK,
			    "swap is %s, and programs are killed once RAM is full too",
			    how_full(memory->swapped, memory->swap));
}

static void check_device(struct findings *findings, const struct zram_device *device)
{
	u64 used = device->sizes[ZRAM_TOTAL], limit = device->memory_limit;

	if (reaches(used, limit, NEARLY_PERCENT))
		problem_add(findings, ZRAM_MEMORY_LIMIT,
			    formatted(
				"run 'echo %lluM | sudo tee /sys/block/%s/mem_limit', or write 0 there for no limit, and change what sets it at boot",
				DIV_ROUND_UP(2 * max(used, limit), SIZE_UNIT), device->name),
			    "%s uses %s of its mem_limit of %s, at which writes fail", device->name,
			    size_text(used), size_text(limit));
	if (device->failed_lately)
		problem_add(findings, ZRAM_IO_ERRORS,
			    "writes fail at a mem_limit or for want of memory, and reads for damaged data: 'sudo dmesg' tells which",
			    "%s has failed %llu reads and %llu writes, " LATELY, device->name,
			    device->failed_reads, device->failed_writes);
	/* This lasts, however long ago it came about. */
	if ((device->failed_reads || device->failed_writes) && device->mount.has_failed)
		problem_add(findings, ZRAM_IO_ERRORS,
			    "unmount that file system, check it with fsck(8), and mount it again",
			    "the file system at %s has errors or has gone read-only, after failures on %s",
			    device->mount.path, device->name);
}

static const char *larger_pool(const struct machine *machine)
{
	unsigned int now = machine->zswap.max_percent, percent = min(2 * now, (100 + now) / 2);
	struct request request = { machine->state.wish, .size_given = true };

	request.wish.size = machine->memory.ram * percent / 100;
	if (request.wish.target != TARGET_ZSWAP)
		return formatted("run 'echo %u | sudo tee " ZSWAP_PARAMETERS
				 "max_pool_percent', and boot with that zswap.max_pool_percent",
				 percent);
	if (make_plan(plan_use, machine, &request).code)
		return STOP_SOME;
	return formatted("run 'sudo huffctl use zswap%s --size %u%%%s'",
			 request.wish.keep_zram ? " --keep-zram" : "", percent,
			 machine->state.texts[FILE_LIVE_WISH] ? "" : " --permanent");
}

static void check_pool(struct findings *findings, const struct zswap_state *zswap)
{
	u64 hits = zswap->counters[ZSWAP_LIMIT_HITS];

	if (!zswap->enabled || !zswap->limit ||
	    (!zswap->hit_limit_lately && zswap->total < zswap->limit))
		return;
	problem_add(findings, ZSWAP_POOL_LIMIT, larger_pool(findings->machine),
		    "zswap has reached its limit of %s%s, and then pages go to the disk; it uses %s now",
		    size_text(zswap->limit),
		    hits == COUNT_UNKNOWN ? "" : formatted(" %llu times", hits),
		    size_text(zswap->total));
}

/**
 * find_in_limits() - look for limits that are near, and for recent failures
 * @findings: gains what is found
 */
void find_in_limits(struct findings *findings)
{
	const struct machine *machine = findings->machine;

	check_swap(findings);
	for_each_device(device, &machine->zram)
		check_device(findings, device);
	if (machine->decode_failed_lately)
		problem_add(findings, DECODE_ERRORS,
			    "test the machine's RAM and any backing device; if they are sound, report it with the output of 'sudo huffctl stats'",
			    "%u blocks did not decode, and their pages are lost, " LATELY,
			    machine->module.decode_errors);
	if (!machine->kernel.memory_is_hidden)
		check_pool(findings, &machine->zswap);
}
