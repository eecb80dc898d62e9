// SPDX-License-Identifier: GPL-2.0
/* Whether the pages in swap have somewhere else to go. Without that, swapoff kills programs. */
#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/text.h"
#include "room.h"
#include "system.h"

#define CGROUPS		"/sys/fs/cgroup"
#define OPEN_FOLDERS	16
/* Within this fraction of its limit, a cgroup counts as unable to swap. */
#define SWAP_SLACK	16

/* False if the file is missing, or says "max". */
static bool cgroup_value(const char *folder, const char *name, u64 *value)
{
	char line[SIZE_TEXT_SIZE];

	read_line(line, sizeof(line), "%s/%s", folder, name);
	return parse_number(line, value);
}

/* Half of what is free, since the programs go on running meanwhile. */
static bool fits(u64 swapped, u64 available)
{
	return swapped <= available / 2;
}

static int lacks_memory(const char *path, const struct stat *file, int type, struct FTW *walk)
{
	u64 limit, used, swapped;

	if (type != FTW_D || !cgroup_value(path, "memory.max", &limit))
		return false;
	return !cgroup_value(path, "memory.current", &used) ||
	       !cgroup_value(path, "memory.swap.current", &swapped) ||
	       !fits(swapped, limit - min(limit, used));
}

/* A cgroup at its limit makes room for a page by swapping another out, if it may. */
static int lacks_memory_and_swap(const char *path, const struct stat *file, int type,
				 struct FTW *walk)
{
	u64 limit, swapped;

	return type == FTW_D && cgroup_value(path, "memory.swap.max", &limit) &&
	       cgroup_value(path, "memory.swap.current", &swapped) &&
	       swapped + swapped / SWAP_SLACK > limit && lacks_memory(path, file, type, walk);
}

/**
 * cgroups_have_room() - find out whether each cgroup could take its swapped pages back
 * @other_swap: there is other swap with room for all of them
 *
 * Return: the answer. The limits of cgroup v1 are not read, and taken to be tight.
 */
bool cgroups_have_room(bool other_swap)
{
	if (!access(CGROUPS "/memory/memory.limit_in_bytes", F_OK))
		return other_swap || meminfo_bytes("SwapTotal:") == meminfo_bytes("SwapFree:");
	return nftw(CGROUPS, other_swap ? lacks_memory_and_swap : lacks_memory, OPEN_FOLDERS,
		    FTW_PHYS) <= 0;
}

/**
 * swap_fits_in_memory() - find out whether all swap could be switched off safely
 *
 * Return: true only if the machine has room to spare for the swapped pages, and so
 * has each cgroup for its own.
 */
bool swap_fits_in_memory(void)
{
	return fits(meminfo_bytes("SwapTotal:") - meminfo_bytes("SwapFree:"),
		    meminfo_bytes("MemAvailable:")) && cgroups_have_room(false);
}
