// SPDX-License-Identifier: GPL-2.0
/*
 * Whether the pages of some swap areas can leave them, with no program killed.
 *
 * They all come into RAM, and the kernel makes room by swapping out whichever pages it
 * likes. So the estimate has it pick those that compress worst.
 */
#include <limits.h>
#include <math.h>

#include "huffcomp_codec.h"
#include "parts.h"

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
/* For a sample's error, and the holes that freed pages leave. */
#define ALLOWANCE	0.03

#define NO_ROOM		"no room to move the %s in swap safely"
#define OVER_LIMIT	": %s needs about %s for it, and %s has a limit of %s"

/* The kinds of swap, in the order in which the kernel fills them. */
enum tier { TIER_ZRAM, TIER_DISK, TIER_BEHIND, NR_TIERS };

/* The share of its size that a page takes in zram: one that is to move, and one now in RAM. */
struct costs {
	double moved;
	double resident;
};

/**
 * struct move - pages that are to leave swap areas, and where they can go; all in bytes
 * @machine: the snapshot
 * @leaving: those areas
 * @pages: their pages
 * @freed: the memory that those take now, compressed
 * @room: what is free in other swap
 * @swap_size: the size of all that swap
 * @zram_added: the size of the zram devices that have to be made for it
 * @algorithm: that of the first zram device among it, or NULL
 * @top_disk: the highest priority of swap on a disk
 * @unswappable: what has to stay in RAM, of @pages and of programs' memory
 * @costs: by the kernel's counts, until they are measured
 */
struct move {
	const struct machine *machine;
	const struct swap_list *leaving;
	u64 pages;
	u64 freed;
	u64 room[NR_TIERS];
	u64 swap_size;
	u64 zram_added;
	const struct zram_algorithm *algorithm;
	int top_disk;
	u64 unswappable;
	struct costs costs;
};

static void add_room(struct move *move, enum tier tier, u64 size, u64 used)
{
	move->room[tier] += size - used;
	move->swap_size += size;
}

static void add_area(struct move *move, const struct swap_area *area)
{
	const struct zram_device *device = zram_find(&move->machine->zram, area->zram);

	if (find_area(move->leaving, area->path)) {
		move->pages += area->used;
		move->freed += device ? device->sizes[ZRAM_TOTAL] : 0;
	} else if (device) {
		add_room(move, area->priority < move->top_disk ? TIER_BEHIND : TIER_ZRAM,
			 area->size, area->used);
		move->algorithm = move->algorithm ?: &device->primary;
	} else {
		add_room(move, TIER_DISK, area->size, area->used);
	}
}

static struct move survey(const struct plan *plan, const struct machine *machine,
			  const struct swap_list *leaving)
{
	u64 data = machine->memory.zswap_data, memory = machine->memory.zswap_total, sample;
	struct move move = { machine, leaving, .top_disk = INT_MIN };

	for_each_area(area, &machine->swaps)
		if (!area->zram[0] && !find_area(leaving, area->path))
			move.top_disk = max(move.top_disk, area->priority);
	for_each_area(area, &machine->swaps)
		add_area(&move, area);
	for_each_device(device, &machine->zram) {
		data += device->role ? device->sizes[ZRAM_DATA] : 0;
		memory += device->role ? device->sizes[ZRAM_TOTAL] + device->written_back : 0;
	}
	sample = max(data, machine->memory.ram / TELLING_DATA);
	move.costs.moved = min(1.0, (memory + (sample - data) * plan->cost) / sample);
	move.costs.resident = min(move.costs.moved, plan->resident_cost);
	return move;
}

static void add_device(struct move *move, const struct zram_device *device)
{
	bool is_behind = device->role == ROLE_RESERVE || device->priority < move->top_disk;

	add_room(move, is_behind ? TIER_BEHIND : TIER_ZRAM, device->sizes[ZRAM_DISKSIZE], 0);
	if (!move->zram_added)
		move->algorithm = &device->primary;
	move->zram_added += device->sizes[ZRAM_DISKSIZE];
}

/* A daemon acts before the last of the swap is used. */
static void find_usable_room(double room[NR_TIERS], const struct move *move)
{
	double spare = move->machine->daemon.swap * move->swap_size;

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

static double gain_by_swapping(const struct move *move, double idle)
{
	double resident = move->machine->memory.resident, room[NR_TIERS], gain, worst;
	double pages = move->pages - min(move->pages, move->unswappable);

	resident = max(0.0, resident - (move->unswappable - (move->pages - pages)));
	find_usable_room(room, move);
	gain = swap_out(room, pages, move->costs.moved);
	gain += swap_out(room, resident * idle, move->costs.resident);
	if (move->costs.resident <= move->costs.moved)
		return gain;
	find_usable_room(room, move);
	worst = swap_out(room, resident, move->costs.resident);
	return min(gain, worst + swap_out(room, pages, move->costs.moved));
}

/* What would be available if nothing went out again. Programs need a part of the page cache. */
static double left_without_swap(const struct move *move)
{
	const struct machine *machine = move->machine;

	return 0.75 * machine->memory.available + move->freed - move->pages -
	       move->zram_added / machine->kernel.page_size * SLOT_BYTES -
	       machine->daemon.memory * machine->memory.ram;
}

static u64 all_room(const struct move *move)
{
	return move->room[TIER_ZRAM] + move->room[TIER_DISK] + move->room[TIER_BEHIND];
}

static double shortfall(const struct move *move)
{
	bool is_alone = !all_room(move) && !move->machine->daemon.memory;
	double margin = move->machine->memory.ram / (is_alone ? MARGIN_ALONE : MARGIN);

	/* Adding swap is no risk, as long as there is memory for its tables. */
	if (!move->pages && all_room(move))
		margin = 0;
	return margin - left_without_swap(move) - gain_by_swapping(move, IDLE);
}

/* Returns -1 for an algorithm that we have nothing like. */
static int codec_like(const struct zram_algorithm *algorithm)
{
	const char *name = algorithm->name;

	if (is_huffcomp(name))
		return algorithm->level < 0 ? HC_LEVEL_DEFAULT :
					      min_t(int, algorithm->level, HC_LEVEL_DEFAULT);
	if (!strcmp(name, "zstd") || !strcmp(name, "deflate"))
		return COST_ZSTD;
	return starts_with(name, "lz4") ? COST_LZ4 : starts_with(name, "lzo") ? COST_LZO : -1;
}

static double cost_of(double share_saved)
{
	return min(1.0, max(0.0, 1 - share_saved) + ALLOWANCE);
}

/* Pages on a disk, on a backing device or in zswap are not measured, and save nothing. */
static struct costs measured_costs(struct plan *plan, const struct move *move,
				   const struct zram_algorithm *algorithm)
{
	int codec = codec_like(algorithm);
	double saving = 0;

	if (codec < 0)
		return (struct costs){ 1, 1 };
	if (!(move->machine->measured & BIT(codec))) {
		plan->unmeasured |= BIT(codec);
		return move->costs;
	}
	for_each_area(area, move->leaving)
		saving += area->savings[codec];
	return (struct costs){ cost_of(move->pages ? saving / move->pages : 0),
			       cost_of(move->machine->saved_in_ram[codec]) };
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
static const char *limit_obstacle(struct plan *plan, const struct move *move,
				  const struct zram_list *receivers, double enough)
{
	for_each_device(device, receivers) {
		u64 pages = pages_for(move, receivers, device);
		double cost, need, excess;
		struct costs costs;

		if (!device->memory_limit || !pages)
			continue;
		costs = measured_costs(plan, move, &device->primary);
		cost = max(costs.moved, costs.resident);
		need = pages * cost;
		if (!swap_on_zram(move->leaving, device->name))
			need += device->sizes[ZRAM_TOTAL];
		excess = need - device->memory_limit * USABLE_LIMIT;
		if (excess > 0)
			return formatted(NO_ROOM OVER_LIMIT FREE_ABOUT,
					 size_text(move->pages), device->primary.name,
					 size_text(need), device->name,
					 size_text(device->memory_limit),
					 size_text(min(excess / cost, enough)));
	}
	return NULL;
}

/* With less swap, the kernel refuses programs memory, or else refuses the swapoff. */
static u64 commit_shortfall(const struct move *move)
{
	const struct memory *memory = &move->machine->memory;
	u64 limit = memory->commit_limit - memory->swap + move->swap_size;
	u64 need = memory->committed + memory->ram / MARGIN_ALONE;
	bool shrinks = move->swap_size + memory->swap / MARGIN < memory->swap;

	return memory->is_strict && shrinks ? need - min(need, limit) : 0;
}

static const char *obstacle_to(struct plan *plan, struct move *move,
			       const struct zram_list *receivers)
{
	const struct machine *machine = plan->machine;
	const char *daemon = machine->daemon.memory ? machine->daemon.name : NULL;
	double missing = commit_shortfall(move);
	/* With this much more memory no page would have to go out again. */
	double enough = cgroups_have_room(machine, false) ?
			machine->memory.ram / MARGIN_ALONE - left_without_swap(move) : INFINITY;

	if (!missing && enough <= 0)
		return NULL;
	move->unswappable = cgroups_unswappable(&machine->cgroups);
	if (move->algorithm) {
		move->costs = measured_costs(plan, move, move->algorithm);
		/* Or a drain would stop over a guess, when it had been found safe. */
		plan->cost = min(plan->cost, move->costs.moved);
		plan->resident_cost = move->costs.resident;
	}
	missing = max(missing, shortfall(move));
	if (missing > 0)
		return formatted(NO_ROOM "%s%s" FREE_ABOUT, size_text(move->pages),
				 daemon ? " under " : "", daemon ?: "", size_text(missing));
	if (move->pages && !cgroups_have_room(machine, all_room(move) > move->pages))
		return formatted(NO_ROOM ": a cgroup is too near its memory limit; raise that",
				 size_text(move->pages));
	return receivers ? limit_obstacle(plan, move, receivers, enough) : NULL;
}

/**
 * move_obstacle() - find out whether some areas can safely be drained
 * @plan: takes in the costs that this goes by, or would like to
 * @leaving: the areas
 * @on_disk: the size of a swap file that is not there yet, or 0
 * @coming: the zram devices that are not there yet, or NULL
 * @receivers: the devices whose memory limits have to hold the pages, or NULL
 *
 * Return: NULL if they can; otherwise why not, and what would help.
 */
const char *move_obstacle(struct plan *plan, const struct swap_list *leaving, u64 on_disk,
			  const struct zram_list *coming, const struct zram_list *receivers)
{
	struct move move = survey(plan, plan->machine, leaving);

	add_room(&move, TIER_DISK, on_disk, 0);
	for (size_t i = 0; coming && i < coming->count; i++)
		add_device(&move, &coming->devices[i]);
	return obstacle_to(plan, &move, receivers);
}

/**
 * drain_must_stop() - find out whether a drain that is under way is running out of memory
 * @plan: the plan that it is a step of
 * @now: that plan's snapshot, with its swap brought up to date
 * @path: the area
 *
 * Return: the answer.
 */
bool drain_must_stop(const struct plan *plan, const struct machine *now, const char *path)
{
	struct swap_list leaving = { .count = 1 };
	struct move move;

	snprintf(leaving.areas[0].path, sizeof(leaving.areas[0].path), "%s", path);
	move = survey(plan, now, &leaving);
	return move.pages && left_without_swap(&move) + gain_by_swapping(&move, IDLE_DRAINING) <
			     now->memory.ram / MARGIN_DRAINING;
}
