// SPDX-License-Identifier: GPL-2.0
/* The plan for "huffctl use zswap". */
#include "owners/generator.h"
#include "parts.h"

/* In a smaller cgroup the shrinker comes too late: on Linux 7.3, 16 MiB were not enough. */
#define SHRINKER_NEEDS	(32 << 20)
/* The module and a second pool take memory at once, and give some back only later. */
#define NEW_POOL_NEEDS	(8 << 20)

/*
 * Whoever chose huffcomp-max, now or on the kernel's command line, keeps it. Without the
 * shrinker, a pool stays full even as programs are killed for its memory.
 */
static struct zswap_state wanted_zswap(const struct plan *plan)
{
	const struct kernel *kernel = &plan->machine->kernel;
	const struct zswap_state *now = &plan->machine->zswap;
	struct zswap_state wanted = { .enabled = true, .allocator = ZSMALLOC };
	const char *chosen = is_huffcomp(now->compressor) ? now->compressor :
			     boot_option(kernel, "zswap.compressor") ?: "";

	strcpy(wanted.compressor,
	       is_huffcomp_max(chosen) && plan->wish.level < 0 ? ALGORITHM_MAX : ALGORITHM);
	wanted.shrinks = boot_option(kernel, "zswap.shrinker_enabled") ? now->shrinks :
									 now->has_shrinker;
	return wanted;
}

/* How much swap on zram there would be without us, now or else after a reboot. */
static u64 own_zram(const struct machine *machine)
{
	const struct state *state = &machine->state;
	const struct zram_list front = front_of(machine);
	const struct owner *owner = main_owner(machine);
	u64 size = 0;

	for_each_device(device, &front) {
		const struct zram_device *own = state->has_baseline && is_our_doing(device) ?
			zram_find(&state->baseline.layout, device->name) : device;

		size += own ? own->sizes[ZRAM_DISKSIZE] : 0;
	}
	if (!front.count && owner && owner->nr_asked && !owner->asked->is_held_off)
		size = owner->asked->device.sizes[ZRAM_DISKSIZE];
	return size;
}

/**
 * zram_can_go() - find out whether the disks can take the place of the swap on zram
 * @machine: the snapshot
 *
 * Return: the answer. What a device writes back is room that no reserve makes up for.
 */
bool zram_can_go(const struct machine *machine)
{
	const struct zram_list front = front_of(machine);
	u64 on_disk = swap_with_role(machine, ROLE_DISK), own = own_zram(machine);
	bool can = on_disk && (on_disk >= own || sizes_are_close(on_disk, own)) &&
		   (!front.count || can_rank_last(machine, &front));

	for_each_device(device, &front)
		can &= !device->backing[0];
	return can;
}

static bool retires_zram(const struct plan *plan)
{
	return !plan->wish.keep_zram && zram_can_go(plan->machine);
}

static int check_possible(struct plan *plan)
{
	const struct machine *machine = plan->machine;

	/* There is one wish for later boots, and the new one would take that swap away. */
	if (plan->request.permanent && machine->state.lasting.target == TARGET_ZRAM &&
	    !retires_zram(plan))
		return refuse(plan, EXIT_ERROR,
			      "later boots would lose the swap that 'use zram --permanent' set up, and no disk takes its place; run 'huffctl use previous' first");
	if (plan->request.size_given && plan->request.wish.size > most_for_pool(&machine->memory))
		return refuse(plan, EXIT_USAGE, "zswap's pool can have at most %s here",
			      size_text(most_for_pool(&machine->memory)));
	if (plan->request.at_boot && boot_needs_a_disk(machine))
		return refuse(plan, EXIT_BUSY,
			      "the swap on disk has not come, so the swap on zram stays as it is");
	if (machine->kernel.sys_is_hidden)
		return refuse(plan, EXIT_DENIED,
			      "cannot change zswap: /sys cannot be seen from here");
	if (!machine->zswap.present)
		return refuse(plan, EXIT_ERROR,
			      "this kernel has no zswap (CONFIG_ZSWAP); use zram");
	return 0;
}

static int check_memory(struct plan *plan, const struct zswap_state *wanted)
{
	const struct machine *machine = plan->machine;
	const struct memory *memory = &machine->memory;
	u64 left = memory->available + memory->swap - memory->swapped;

	if (left >= NEW_POOL_NEEDS || !strcmp(machine->zswap.compressor, wanted->compressor))
		return 0;
	return refuse(plan, EXIT_BUSY, "memory and swap are too full to start a pool" FREE_ABOUT,
		      size_text(NEW_POOL_NEEDS - left));
}

/* It may need to be the one that loads zram, and its own devices will lend the slots. */
static bool owner_is_still_to_come(const struct plan *plan)
{
	const struct owner *owner = main_owner(plan->machine);

	return plan->request.by_zswap_unit && owner && !owner->nr_asked &&
	       !plan->machine->driver.is_loaded;
}

/* Returns why the reserve is no larger. */
static const char *choose_reserve(struct plan *plan, struct replacement *change)
{
	const struct zram_device now = reserve_in(&plan->machine->zram);
	struct sizes sizes = decide_sizes(plan, &change->wanted);

	if (!plan->request.at_boot)
		plan->wish.growth = sizes.growth;
	if (!plan->machine->driver.is_available || owner_is_still_to_come(plan))
		sizes = (struct sizes){ .why = "this kernel has none that it can load" };
	/* huffcomp would keep the level from changing, and the stock zram lacks it. */
	change->reserve = reserve_of(sizes.reserve,
				     now.role && !is_huffcomp(now.primary.name) ? &now : NULL);
	return sizes.why ?: "its pool is larger than RAM";
}

/* zswap is of use all the same, so devices whose pages cannot move only stay. */
static const char *choose_devices(struct plan *plan, struct replacement *change)
{
	const struct zram_list front = front_of(plan->machine);
	const char *why = choose_reserve(plan, change), *obstacle;

	if (front.count && retires_zram(plan)) {
		obstacle = replace_obstacle(plan, change);
		if (!obstacle)
			return why;
		advise(plan, "the swap on zram stays, since there is %s", obstacle);
	}
	change->wanted = front;
	return choose_reserve(plan, change);
}

static bool is_no_larger(const struct zswap_state *wanted, const struct zswap_state *now)
{
	return now->enabled && wanted->max_percent <= now->max_percent;
}

/* Returns why less would fit with such a zswap than with the one that there is, or NULL. */
static const char *pool_obstacle(const struct plan *plan, const struct replacement *change,
				 const char *why, const struct zswap_state *wanted)
{
	const struct machine *machine = plan->machine;
	u64 pool = machine->memory.ram * wanted->max_percent / 100;
	const char *cgroup;

	if (is_no_larger(wanted, &machine->zswap))
		return NULL;
	/* A page in zswap takes memory and a slot on the disk, so the reserve has to lend slots. */
	if (swap_with_role(machine, ROLE_DISK) && change->reserve.sizes[ZRAM_DISKSIZE] < pool &&
	    !(machine->memory.is_strict && uncommitted_ram(&machine->memory) >= pool) &&
	    !owner_is_still_to_come(plan))
		return formatted(
			"with zswap less would fit, and no zram can make up for that, since %s",
			why);
	/* A cgroup pays for its pages in the pool, and only the shrinker takes them out for it. */
	cgroup = cgroup_limited_below(&machine->cgroups,
				      wanted->shrinks ? SHRINKER_NEEDS : 2 * pool,
				      !wanted->shrinks);
	return cgroup ? formatted(
		"zswap would use up the memory limit of %s; set its memory.zswap.max to 0, or use zram",
		cgroup) : NULL;
}

/*
 * Pages that stay in the pool keep the disk's slots unused, and the reserve makes up for that only
 * with the memory that is left. This goes by pages that compress by half, as a zram that goes did.
 */
static bool crowds_out(const struct plan *plan, unsigned int percent)
{
	const struct memory *memory = &plan->machine->memory;
	u64 pool = memory->ram * percent / 100, gone = layout_size(&plan->baseline.layout);

	return !plan->machine->zswap.has_shrinker &&
	       2 * pool + gone / 2 > memory->available + memory->resident;
}

/* A size that is not the kernel's default is the admin's, unless it is from an earlier --size. */
static int choose_pool(struct plan *plan, const struct replacement *change, const char *why,
		       struct zswap_state *wanted)
{
	const struct machine *machine = plan->machine;
	unsigned int own = plan->request.size_given ? plan->baseline.zswap.max_percent :
						      machine->zswap.max_percent;
	unsigned int ours = our_pool_percent(&machine->zswap);
	bool by_rule = !plan->wish.pool && own == USUAL_POOL_PERCENT && !machine->pool_place &&
		       swap_with_role(machine, ROLE_DISK) && !change->wanted.count;
	const char *obstacle;

	wanted->max_percent = by_rule ? ours : plan->wish.pool ?: own;
	if (by_rule && (pool_obstacle(plan, change, why, wanted) || owner_is_still_to_come(plan) ||
			hibernation_obstacle(plan) || crowds_out(plan, ours)))
		wanted->max_percent = own;
	obstacle = pool_obstacle(plan, change, why, wanted);
	if (obstacle)
		return refuse(plan, EXIT_BUSY, "%s", obstacle);
	if (!plan->wish.pool && machine->pool_place && own < ours)
		advise(plan, "zswap's pool stays at %u%% of RAM, since %s sets it", own,
		       machine->pool_place);
	return is_no_larger(wanted, &machine->zswap) ? 0 : check_hibernation(plan);
}

/* It would leave the machine with neither. */
static int check_udev_rules(struct plan *plan, const struct replacement *change)
{
	const char *place = change->wanted.count ? plan->machine->zswap_rule :
			    change->reserve.sizes[ZRAM_DISKSIZE] ? plan->machine->later_zswap_rule :
								   NULL;

	return place ? refuse(plan, EXIT_BUSY, "%s switches zswap off whenever zram changes",
			      place) : 0;
}

/* Or the next unit to start would bring a device back, through swap.target. */
static void add_masks(struct plan *plan, const struct zram_list *gone)
{
	for_each_device(device, gone)
		if (find_asked(plan->machine, &generator_type, device->name))
			add_unit(plan, formatted(SWAP_UNIT, device->name), "mask", "unmask");
}

/**
 * plan_zswap() - end with zswap on huffcomp and, if a disk can take over, zram only behind it
 * @plan: an empty one
 */
void plan_zswap(struct plan *plan)
{
	const struct zram_list front = front_of(plan->machine);
	struct zswap_state wanted = wanted_zswap(plan);
	struct replacement change = {};
	const char *why;

	if (check_possible(plan) || check_memory(plan, &wanted))
		return;
	why = choose_devices(plan, &change);
	if (choose_pool(plan, &change, why, &wanted) || check_udev_rules(plan, &change) ||
	    replace_check(plan, &change, ""))
		return;
	add_records(plan);
	add_zswap(plan, &wanted);
	add_replacement(plan, &change);
	if (front.count && !change.wanted.count) {
		add_masks(plan, &front);
		add_sysctls(plan, false);
		if (plan->wish.timer && !plan->request.at_boot)
			add_timer(plan, false);
	}
	add_level(plan, plan->wish.level);
	if (!plan->machine->zswap.enabled || !is_huffcomp(plan->machine->zswap.compressor))
		add_step(plan, STEP_COUNT, NULL, "zswap: note its counts");
	if (plan->request.permanent)
		add_lasting(plan);
}
