// SPDX-License-Identifier: GPL-2.0
/* Whether the pages in swap have somewhere else to go. Without that, swapoff kills programs. */
#include <fts.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/file.h"
#include "cli/text.h"
#include "room.h"
#include "system.h"

#define CGROUPS		"/sys/fs/cgroup"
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

static u64 cgroup_stat(const char *folder, const char *key)
{
	char *path = xasprintf("%s/memory.stat", folder);
	char *text = read_text(path), *rest = text, *line;
	u64 bytes = 0;

	while ((line = strsep(&rest, "\n")))
		if (!strcmp(strsep(&line, " "), key) && line)
			bytes = strtoull(line, NULL, 10);
	free(text);
	free(path);
	return bytes;
}

/* What a cgroup uses, less the page cache that it can drop at once. */
static u64 memory_in_use(const char *folder)
{
	u64 cache = cgroup_stat(folder, "active_file") + cgroup_stat(folder, "inactive_file");
	u64 unclean = cgroup_stat(folder, "file_dirty") + cgroup_stat(folder, "file_writeback");
	u64 used;

	if (!cgroup_value(folder, "memory.current", &used))
		return U64_MAX;
	return used - min(used, cache - min(cache, unclean));
}

static bool lacks_memory(const char *folder)
{
	u64 limit, swapped;

	return cgroup_value(folder, "memory.max", &limit) &&
	       (!cgroup_value(folder, "memory.swap.current", &swapped) ||
		!fits(swapped, limit - min(limit, memory_in_use(folder))));
}

static bool lacks_swap(const char *folder)
{
	u64 limit, swapped;

	return cgroup_value(folder, "memory.swap.max", &limit) &&
	       cgroup_value(folder, "memory.swap.current", &swapped) &&
	       swapped + swapped / SWAP_SLACK > limit;
}

static FTS *open_cgroups(void)
{
	FTS *walk = fts_open((char *[]){ CGROUPS, NULL }, FTS_PHYSICAL | FTS_NOCHDIR | FTS_NOSTAT,
			     NULL);

	if (!walk)
		die(EXIT_ERROR, "out of memory");
	return walk;
}

/* A parent comes before its children. */
static FTSENT *next_cgroup(FTS *walk)
{
	FTSENT *entry;

	do
		entry = fts_read(walk);
	while (entry && entry->fts_info != FTS_D);
	return entry;
}

/**
 * cgroups_have_room() - find out whether each cgroup could take its swapped pages back
 * @other_swap: there is other swap with room for all of them
 *
 * A cgroup at its limit makes room for a page by swapping another out, if it may. The
 * limits of its ancestors bind it too.
 *
 * Return: the answer. The limits of cgroup v1 are not read, and taken to be tight.
 */
bool cgroups_have_room(bool other_swap)
{
	enum { NO_MEMORY = 1, NO_SWAP = 2, STUCK = NO_MEMORY | NO_SWAP };
	bool stuck = false;
	FTSENT *group;
	FTS *walk;

	if (!access(CGROUPS "/memory/memory.limit_in_bytes", F_OK))
		return other_swap || meminfo_bytes("SwapTotal:") == meminfo_bytes("SwapFree:");
	walk = open_cgroups();
	while (!stuck && (group = next_cgroup(walk))) {
		group->fts_number = group->fts_parent->fts_number;
		if (lacks_memory(group->fts_path))
			group->fts_number |= NO_MEMORY;
		if (!other_swap || lacks_swap(group->fts_path))
			group->fts_number |= NO_SWAP;
		stuck = group->fts_number == STUCK;
	}
	fts_close(walk);
	return !stuck;
}

static u64 beyond_swap_limit(const char *folder)
{
	u64 limit, pages;

	if (!cgroup_value(folder, "memory.swap.max", &limit) ||
	    !cgroup_value(folder, "memory.swap.current", &pages))
		return 0;
	pages += cgroup_stat(folder, "anon") + cgroup_stat(folder, "shmem");
	return pages - min(pages, limit);
}

/**
 * cgroups_unswappable() - add up the memory that cgroups' limits on swap keep in RAM
 *
 * Return: the bytes. They include what is in swap now, but could not go there again.
 */
u64 cgroups_unswappable(void)
{
	FTS *walk = open_cgroups();
	FTSENT *group;
	u64 sum = 0;

	/* A cgroup's counts include those of its children. */
	while ((group = next_cgroup(walk))) {
		u64 bytes = beyond_swap_limit(group->fts_path);

		sum += bytes;
		if (bytes)
			fts_set(walk, group, FTS_SKIP);
	}
	fts_close(walk);
	return sum;
}

static bool is_limited_below(const char *folder, u64 size, bool or_in_swap)
{
	u64 memory, swap, zswap;

	if (!cgroup_value(folder, "memory.max", &memory) ||
	    cgroup_value(folder, "memory.zswap.max", &zswap))
		return false;
	if (!cgroup_value(folder, "memory.swap.max", &swap))
		return memory < size;
	return swap && (or_in_swap || memory < size);
}

/**
 * cgroup_limited_below() - find a cgroup that would hold less if zswap took of its memory
 * @size: a memory limit of this much is enough
 * @or_in_swap: except where swap has a limit too
 *
 * Return: its folder, to free(); or NULL.
 */
char *cgroup_limited_below(u64 size, bool or_in_swap)
{
	FTS *walk = open_cgroups();
	char *found = NULL;
	FTSENT *group;

	while (!found && (group = next_cgroup(walk)))
		if (is_limited_below(group->fts_path, size, or_in_swap))
			found = xasprintf("%s", group->fts_path);
	fts_close(walk);
	return found;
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
