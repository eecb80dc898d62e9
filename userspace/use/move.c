// SPDX-License-Identifier: GPL-2.0
/*
 * Whether the pages of some swap areas can leave them, with no program killed.
 *
 * They all come into RAM, and the kernel makes room by swapping out whichever pages it
 * likes. So the estimate has it pick those that compress worst.
 */
#include <limits.h>
#include <math.h>
#include <unistd.h>

#include "admin/room.h"
#include "cli/text.h"
#include "cost.h"
#include "move.h"

/* The fractions of RAM that must stay free: with no other swap, with some, and in mid-course. */
#define MARGIN_ALONE	16
#define MARGIN		32
#define MARGIN_DRAINING	64
/* The share of programs' memory that is taken to be idle enough to swap out. */
#define IDLE		0.5
#define IDLE_DRAINING	0.875

/* Less data than this fraction of RAM may be untypical, and is made up with the usual kind. */
#define TELLING_DATA	8
/* What zram and the swap code allocate for each page of a device, at most. */
#define SLOT_BYTES	32
/* The share of a device's memory limit that the pages may take. */
#define USABLE_LIMIT	0.9

#define NO_ROOM		"no room to move the %s in swap safely"
#define FREE_ABOUT	"; free about %s of memory"

/* A measurement lowers these, or a drain would stop over a guess when it had been found safe. */
static double usual_cost = 0.5, usual_resident_cost = 1;

static double cost_by_counts(u64 data, u64 memory)
{
	u64 sample = max(data, meminfo_bytes("MemTotal:") / TELLING_DATA);

	return min(1.0, (memory + (sample - data) * usual_cost) / sample);
}

static void add_room(struct move *move, enum tier tier, u64 size, u64 used)
{
	move->room[tier] += size - used;
	move->swap_size += size;
}

static void take_algorithm(struct move *move, const struct zram_device *device)
{
	if (!move->algorithm.name[0])
		move->algorithm = device->primary;
}

/**
 * move_survey() - see where the pages of some areas could go now
 * @leaving: those areas; the list must outlive the move
 *
 * Return: the move, with its costs by the kernel's counts.
 */
struct move move_survey(const struct swap_list *leaving)
{
	u64 data = meminfo_bytes("Zswapped:"), memory = meminfo_bytes("Zswap:");
	struct move move = { leaving, .top_disk = INT_MIN };
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (!area->zram[0] && !find_area(leaving, area->path))
			move.top_disk = max(move.top_disk, area->priority);
	for_each_area(area, &swaps) {
		struct zram_device device = {};

		if (area->zram[0] && zram_read(&device, area->zram)) {
			data += device.sizes[ZRAM_DATA];
			memory += device.sizes[ZRAM_TOTAL] + device.written_back;
		}
		if (find_area(leaving, area->path)) {
			move.pages += area->used;
			move.freed += device.sizes[ZRAM_TOTAL];
		} else if (area->zram[0]) {
			add_room(&move, area->priority < move.top_disk ? TIER_BEHIND : TIER_ZRAM,
				 area->size, area->used);
			take_algorithm(&move, &device);
		} else {
			add_room(&move, TIER_DISK, area->size, area->used);
		}
	}
	move.cost = cost_by_counts(data, memory);
	move.resident_cost = min(move.cost, usual_resident_cost);
	return move;
}

/**
 * move_add_disk() - count on a swap file that is not there yet
 * @move: the move
 * @size: the file's
 */
void move_add_disk(struct move *move, u64 size)
{
	add_room(move, TIER_DISK, size, 0);
}

/**
 * move_add_zram() - count on a zram device that is not there yet
 * @move: the move
 * @device: the device
 */
void move_add_zram(struct move *move, const struct zram_device *device)
{
	bool is_behind = device->is_reserve || device->priority < move->top_disk;

	add_room(move, is_behind ? TIER_BEHIND : TIER_ZRAM, device->sizes[ZRAM_DISKSIZE], 0);
	if (!move->zram_added)
		move->algorithm = device->primary;
	move->zram_added += device->sizes[ZRAM_DISKSIZE];
}

/* A daemon acts before the last of the swap is used. */
static void find_usable_room(double room[NR_TIERS], const struct move *move,
			     const struct oom_daemon *daemon)
{
	double spare = daemon->swap * move->swap_size;

	for (int tier = NR_TIERS - 1; tier >= 0; tier--) {
		room[tier] = max(0.0, move->room[tier] - spare);
		spare -= move->room[tier] - room[tier];
	}
}

/* Takes room for some pages, and returns the memory that this frees. */
static double swap_out(double room[NR_TIERS], double bytes, double cost)
{
	double gain = 0;

	for (enum tier tier = 0; tier < NR_TIERS && bytes > 0; tier++) {
		double taken = min(bytes, room[tier]);

		room[tier] -= taken;
		bytes -= taken;
		gain += tier == TIER_DISK ? taken : taken * (1 - cost);
	}
	return gain;
}

static double gain_by_swapping(const struct move *move, const struct oom_daemon *daemon,
			       double idle)
{
	double resident = resident_bytes(), room[NR_TIERS], gain, worst;
	double pages = move->pages - min(move->pages, move->unswappable);

	resident = max(0.0, resident - (move->unswappable - (move->pages - pages)));
	find_usable_room(room, move, daemon);
	gain = swap_out(room, pages, move->cost);
	gain += swap_out(room, resident * idle, move->resident_cost);
	if (move->resident_cost <= move->cost)
		return gain;
	find_usable_room(room, move, daemon);
	worst = swap_out(room, resident, move->resident_cost);
	return min(gain, worst + swap_out(room, pages, move->cost));
}

/* What would be available if nothing went out again. Programs need a part of the page cache. */
static double left_without_swap(const struct move *move, const struct oom_daemon *daemon)
{
	return 0.75 * meminfo_bytes("MemAvailable:") + move->freed - move->pages -
	       move->zram_added / getpagesize() * SLOT_BYTES -
	       daemon->memory * meminfo_bytes("MemTotal:");
}

static u64 all_room(const struct move *move)
{
	return move->room[TIER_ZRAM] + move->room[TIER_DISK] + move->room[TIER_BEHIND];
}

static double shortfall(const struct move *move, const struct oom_daemon *daemon)
{
	bool is_alone = !all_room(move) && !daemon->memory;
	double margin = meminfo_bytes("MemTotal:") / (is_alone ? MARGIN_ALONE : MARGIN);

	/* Adding swap is no risk, as long as there is memory for its tables. */
	if (!move->pages && all_room(move))
		margin = 0;
	return margin - left_without_swap(move, daemon) - gain_by_swapping(move, daemon, IDLE);
}

/* With this much more memory no page would have to go out again, whatever else is in the way. */
static double shortfall_without_swap(const struct move *move, const struct oom_daemon *daemon)
{
	if (!cgroups_have_room(false))
		return INFINITY;
	return meminfo_bytes("MemTotal:") / MARGIN_ALONE - left_without_swap(move, daemon);
}

static void measure(struct move *move)
{
	move->unswappable = cgroups_unswappable();
	if (!move->algorithm.name[0])
		return;
	move->cost = cost_of_swapped(move->leaving, &move->algorithm);
	move->resident_cost = cost_of_resident(&move->algorithm);
	usual_cost = min(usual_cost, move->cost);
	usual_resident_cost = move->resident_cost;
}

/* Those that rank higher and start empty fill first. */
static u64 pages_for(const struct move *move, const struct zram_list *receivers,
		     const struct zram_device *device)
{
	u64 pages = move->pages;

	for_each_device(other, receivers)
		if (other->priority > device->priority && swap_on_zram(move->leaving, other->name))
			pages -= min(pages, other->sizes[ZRAM_DISKSIZE]);
	return min(pages, device->sizes[ZRAM_DISKSIZE]);
}

/* At its limit a device fails writes, and the kernel goes on choosing it until all stops. */
static char *limit_obstacle(const struct move *move, const struct zram_list *receivers,
			    const struct zram_device *device, double enough)
{
	u64 pages = pages_for(move, receivers, device);
	double cost, need, excess;

	if (!device->memory_limit || !pages)
		return NULL;
	cost = max(cost_of_swapped(move->leaving, &device->primary),
		   cost_of_resident(&device->primary));
	need = pages * cost;
	if (!swap_on_zram(move->leaving, device->name))
		need += device->sizes[ZRAM_TOTAL];
	excess = need - device->memory_limit * USABLE_LIMIT;
	if (excess <= 0)
		return NULL;
	return xasprintf(NO_ROOM ": %s needs about %s for it, and %s has a limit of %s" FREE_ABOUT,
			 size_text(move->pages), device->primary.name, size_text(need),
			 device->name, size_text(device->memory_limit),
			 size_text(min(excess / cost, enough)));
}

/* With less swap, the kernel refuses programs memory, or else refuses the swapoff. */
static u64 commit_shortfall(const struct move *move)
{
	u64 swap = meminfo_bytes("SwapTotal:");
	u64 limit = meminfo_bytes("CommitLimit:") - swap + move->swap_size;
	u64 need = meminfo_bytes("Committed_AS:") + meminfo_bytes("MemTotal:") / MARGIN_ALONE;
	bool shrinks = move->swap_size + swap / MARGIN < swap;

	return overcommit_is_strict() && shrinks ? need - min(need, limit) : 0;
}

/**
 * move_obstacle() - find out whether a move is safe
 * @move: the move. If that matters, its costs are measured.
 * @receivers: the devices whose memory limits have to hold the pages, or NULL
 *
 * Return: NULL if it is; otherwise why not, and what would help, to free().
 */
char *move_obstacle(struct move *move, const struct zram_list *receivers)
{
	const struct oom_daemon daemon = oom_daemon_read();
	double missing = commit_shortfall(move), enough = shortfall_without_swap(move, &daemon);
	char *obstacle = NULL;

	if (!missing && enough <= 0)
		return NULL;
	measure(move);
	missing = max(missing, shortfall(move, &daemon));
	if (missing > 0)
		return xasprintf(NO_ROOM "%s%s" FREE_ABOUT, size_text(move->pages),
				 daemon.memory ? " under " : "", daemon.memory ? daemon.name : "",
				 size_text(missing));
	if (move->pages && !cgroups_have_room(all_room(move) > move->pages))
		return xasprintf(NO_ROOM ": a cgroup is too near its memory limit; raise that",
				 size_text(move->pages));
	for (size_t i = 0; receivers && i < receivers->count && !obstacle; i++)
		obstacle = limit_obstacle(move, receivers, &receivers->devices[i], enough);
	return obstacle;
}

/**
 * move_must_stop() - find out whether a move that is under way is running out of memory
 * @move: what is left of it
 * @daemon: the machine's
 *
 * Return: the answer.
 */
bool move_must_stop(const struct move *move, const struct oom_daemon *daemon)
{
	return left_without_swap(move, daemon) + gain_by_swapping(move, daemon, IDLE_DRAINING) <
	       meminfo_bytes("MemTotal:") / MARGIN_DRAINING;
}
