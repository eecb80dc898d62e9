// SPDX-License-Identifier: GPL-2.0
/*
 * How much swap on zram a machine gets. performance.rst has the reasons for the shares.
 *
 * Pages that do not compress never fill a large device, since RAM runs out first. So
 * whatever waits for zram to be full would wait for ever: a disk behind it, or an OOM
 * daemon. A disk can have the room added behind it, in a reserve. For the rest, none is added.
 */
#include "parts.h"

#define RULE_PERCENT		200
/* So much fills up before RAM does, even if nothing compresses. */
#define SAFE_PERCENT		50
/* Behind zswap, which gains nothing from a disk once that has no free slot. */
#define ZSWAP_PERCENT		125
/* In addition, for zram that goes. With more, a leak stalls other programs for longer. */
#define RETIRED_PERCENT		25
/* The most that programs can be promised. The kernel needs the rest. */
#define HONOURED_PERCENT	75
/* Less is not worth a device. */
#define LEAST_PERCENT		6

static u64 share_of_ram(const struct memory *memory, unsigned int percent)
{
	return memory->ram * percent / 100 >> 20 << 20;
}

static u64 remainder_of(const struct memory *memory, u64 whole, u64 part)
{
	u64 rest = (whole - min(whole, part)) >> 20 << 20;

	return rest < share_of_ram(memory, LEAST_PERCENT) ? 0 : rest;
}

/**
 * uncommitted_ram() - find how much RAM is safe from programs under strict overcommit
 * @memory: the machine's
 *
 * Return: the bytes that zram or zswap may take, with every promise still kept.
 */
u64 uncommitted_ram(const struct memory *memory)
{
	return remainder_of(memory, min(memory->available + memory->resident,
					share_of_ram(memory, HONOURED_PERCENT)),
			    memory->commit_limit - memory->swap);
}

/* This and the next return why zram must not grow, or NULL. */
static const char *heed_protections(const struct machine *machine)
{
	if (machine->memory.is_strict)
		return "with vm.overcommit_memory=2 programs are promised all of swap";
	if (machine->daemon.name)
		return formatted("%s acts only once swap is nearly full", machine->daemon.name);
	if (machine->can_hibernate && !swap_with_role(machine, ROLE_DISK))
		return "the machine hibernates to a disk that is off";
	return NULL;
}

static const char *heed_admin(const struct machine *machine, const struct zram_list *front)
{
	const struct owner *owner = main_owner(machine);

	if (owner && owner->keeps_size)
		return owner->keeps_size;
	for_each_device(device, front) {
		const struct asked *asked = find_asked(machine, NULL, device->name);

		if (device->memory_limit || (asked && asked->device.memory_limit))
			return formatted("%s has a memory limit, at which the machine can hang",
					 device == front->devices ? "it" : device->name);
		if (device != front->devices && device->backing[0])
			return formatted("%s, which writes back, is behind it", device->name);
	}
	return NULL;
}

/* A disk or a daemon may still be on its way, so a boot adds no more than "use" did. */
static void heed_boot(struct sizes *sizes, const struct plan *plan)
{
	if (plan->request.at_boot && plan->wish.growth > sizes->growth) {
		sizes->growth = plan->wish.growth;
		sizes->why = "the machine was different when it was switched";
	}
}

static struct sizes growth_for_zram(const struct machine *machine, const struct zram_list *front)
{
	const char *why = heed_protections(machine);

	if (why)
		return (struct sizes){ .growth = GROWTH_NONE, .is_for_safety = true, .why = why };
	why = heed_admin(machine, front);
	if (why)
		return (struct sizes){ .growth = GROWTH_NONE, .why = why };
	for_each_device(device, front)
		if (disk_is_behind(machine, device))
			return (struct sizes){
				.growth = can_rank_last(machine, front) ? GROWTH_BEHIND :
									  GROWTH_NONE,
				.is_for_safety = true,
				.why = "the kernel uses the swap on disk only once zram is full",
			};
	return (struct sizes){};
}

/* The size that a device would have without us, or 0 if it would not be there. */
static u64 own_size(const struct plan *plan, const struct zram_device *device, u64 rule)
{
	const struct machine *machine = plan->machine;
	const struct zram_device *first = zram_find(&plan->baseline.layout, device->name);
	const struct asked *asked = find_asked(machine, NULL, device->name);
	u64 size = device->sizes[ZRAM_DISKSIZE];

	/* With --size auto, an earlier --size is no longer a size to keep. */
	if (!machine->state.has_baseline || !is_our_doing(device) ||
	    (!plan->request.size_given && !sizes_are_close(size, rule)))
		return size;
	if (asked && asked->device.sizes[ZRAM_DISKSIZE] &&
	    (!first || main_owner(machine)->keeps_size))
		return asked->device.sizes[ZRAM_DISKSIZE];
	return first ? first->sizes[ZRAM_DISKSIZE] : 0;
}

static struct sizes size_for_zram(const struct plan *plan, const struct zram_list *front)
{
	const struct memory *memory = &plan->machine->memory;
	u64 rule = share_of_ram(memory, RULE_PERCENT), safe = share_of_ram(memory, SAFE_PERCENT);
	u64 now = front->devices->sizes[ZRAM_DISKSIZE], own = own_size(plan, front->devices, rule);
	struct sizes sizes = growth_for_zram(plan->machine, front);

	heed_boot(&sizes, plan);
	sizes.first = plan->wish.size;
	if (sizes.first)
		return sizes;
	if (sizes.growth == GROWTH_ANY)
		sizes.first = max(own, rule);
	else
		sizes.first = own ?: memory->is_strict ? min(safe, uncommitted_ram(memory)) : safe;
	if (sizes_are_close(now, sizes.first))
		sizes.first = now;
	if (sizes.growth == GROWTH_BEHIND && swap_with_role(plan->machine, ROLE_DISK))
		sizes.reserve = remainder_of(memory, rule, layout_size(front) - now + sizes.first);
	return sizes;
}

/* The reserve also takes the place of the devices that go. */
static struct sizes size_for_zswap(const struct plan *plan, const struct zram_list *front)
{
	const struct machine *machine = plan->machine;
	const struct memory *memory = &machine->memory;
	const struct zram_list now = front_of(machine);
	u64 kept = layout_size(front), own = layout_size(&plan->baseline.layout);
	u64 so_far = layout_size(&now) - kept + reserve_in(&machine->zram).sizes[ZRAM_DISKSIZE];
	struct sizes sizes = { .why = heed_protections(machine) };

	if (!swap_with_role(machine, ROLE_DISK))
		return (struct sizes){ .reserve = so_far };
	sizes.is_for_safety = sizes.why;
	sizes.growth = sizes.why ? GROWTH_NONE : GROWTH_ANY;
	heed_boot(&sizes, plan);
	if (!can_rank_last(machine, &now)) {
		sizes.growth = GROWTH_NONE;
		sizes.why = "no device can rank behind a disk without a priority";
	} else if (sizes.growth != GROWTH_NONE) {
		sizes.reserve = max(round_up(so_far, SIZE_UNIT),
				    share_of_ram(memory, ZSWAP_PERCENT) +
				    remainder_of(memory,
						 min(own, share_of_ram(memory, RETIRED_PERCENT)),
						 kept));
	} else {
		own = memory->is_strict ? own : max(own, share_of_ram(memory, SAFE_PERCENT));
		sizes.reserve = remainder_of(memory, round_up(own, SIZE_UNIT), kept);
	}
	return sizes;
}

/**
 * decide_sizes() - decide how much swap on zram the machine is to have
 * @plan: the plan, whose wish says whether that is for zram or for zswap
 * @front: the devices that are to be swap, but for the reserve, with the sizes that they
 *	have now. For zram there is at least one, which has no size if it is new.
 *
 * Return: the sizes.
 */
struct sizes decide_sizes(const struct plan *plan, const struct zram_list *front)
{
	return plan->wish.target == TARGET_ZSWAP ? size_for_zswap(plan, front) :
						   size_for_zram(plan, front);
}
