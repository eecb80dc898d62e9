// SPDX-License-Identifier: GPL-2.0
/* Whether the limits of cgroups let their pages move. Without that, swapoff kills programs. */
#include "parts.h"

/* Within this fraction of its limit, a cgroup counts as unable to swap. */
#define SWAP_SLACK	16

#define for_each_cgroup(group, cgroups) \
	for (const struct cgroup *group = (cgroups)->of; \
	     group != (cgroups)->of + (cgroups)->count; group++)

static bool is_within(const struct cgroup *group, const struct cgroup *other)
{
	return starts_with(group->path, other->path) &&
	       strchr("/", group->path[strlen(other->path)]);
}

/* Half of what is free, since the programs go on running meanwhile. */
static bool fits(u64 swapped, u64 available)
{
	return swapped <= available / 2;
}

static bool lacks_memory(const struct cgroup *group)
{
	return group->memory_max != COUNT_UNKNOWN &&
	       !fits(group->swapped, group->memory_max - min(group->memory_max, group->used));
}

static bool limits_swap(const struct cgroup *group)
{
	return group->swap_max != COUNT_UNKNOWN && group->swapped != COUNT_UNKNOWN;
}

/* A cgroup's limits bind its descendants, so one above and one below will do. */
static bool lacks_swap(const struct cgroups *cgroups, const struct cgroup *group)
{
	for_each_cgroup(other, cgroups)
		if (limits_swap(other) &&
		    other->swapped + other->swapped / SWAP_SLACK > other->swap_max &&
		    (is_within(group, other) || is_within(other, group)))
			return true;
	return false;
}

/**
 * cgroups_have_room() - find out whether each cgroup could take its swapped pages back
 * @machine: the snapshot
 * @other_swap: there is other swap with room for all of them
 *
 * A cgroup at its limit makes room for a page by swapping another out, if it may.
 *
 * Return: the answer. The limits of cgroup v1 are taken to be tight.
 */
bool cgroups_have_room(const struct machine *machine, bool other_swap)
{
	if (machine->cgroups.are_v1)
		return other_swap || !machine->memory.swapped;
	for_each_cgroup(group, &machine->cgroups)
		if (lacks_memory(group) && (!other_swap || lacks_swap(&machine->cgroups, group)))
			return false;
	return true;
}

/**
 * cgroups_unswappable() - add up the memory that cgroups' limits on swap keep in RAM
 * @cgroups: the machine's
 *
 * Return: the bytes. They include what is in swap now, but could not go there again.
 */
u64 cgroups_unswappable(const struct cgroups *cgroups)
{
	const struct cgroup *counted = NULL;
	u64 sum = 0;

	/* A cgroup's counts include those of its descendants. */
	for_each_cgroup(group, cgroups) {
		if (!limits_swap(group) || (counted && is_within(group, counted)) ||
		    group->swapped + group->resident <= group->swap_max)
			continue;
		sum += group->swapped + group->resident - group->swap_max;
		counted = group;
	}
	return sum;
}

/**
 * cgroup_limited_below() - find a cgroup that would hold less if zswap took of its memory
 * @cgroups: the machine's
 * @size: a memory limit of this much is enough
 * @or_in_swap: except where swap has a limit too
 *
 * Return: its folder, or NULL.
 */
const char *cgroup_limited_below(const struct cgroups *cgroups, u64 size, bool or_in_swap)
{
	for_each_cgroup(group, cgroups)
		if (group->memory_max != COUNT_UNKNOWN && !group->limits_zswap && group->swap_max &&
		    (group->memory_max < size || (or_in_swap && group->swap_max != COUNT_UNKNOWN)))
			return group->path;
	return NULL;
}

/**
 * swap_fits_in_memory() - find out whether all swap could be switched off safely
 * @machine: the snapshot
 *
 * Return: true only if the machine has room to spare for the swapped pages, and so
 * has each cgroup for its own.
 */
bool swap_fits_in_memory(const struct machine *machine)
{
	return fits(machine->memory.swapped, machine->memory.available) &&
	       cgroups_have_room(machine, false);
}
