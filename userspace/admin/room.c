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

static u64 meminfo_kib(const char *label)
{
	char *line = find_line("/proc/meminfo", label);
	u64 kib = line ? strtoull(line + strlen(label), NULL, 10) : 0;

	free(line);
	return kib;
}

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

static int cgroup_lacks_room(const char *path, const struct stat *file, int type, struct FTW *walk)
{
	u64 limit, used, swapped;

	if (type != FTW_D || !cgroup_value(path, "memory.max", &limit))
		return false;
	return !cgroup_value(path, "memory.current", &used) ||
	       !cgroup_value(path, "memory.swap.current", &swapped) ||
	       !fits(swapped, limit - min(limit, used));
}

/**
 * swap_fits_in_memory() - find out whether all swap could be switched off safely
 *
 * Return: true only if the machine has room to spare for the swapped pages, and so
 * has each cgroup for its own. The limits of cgroup v1 are not read, and mean false.
 */
bool swap_fits_in_memory(void)
{
	return fits(meminfo_kib("SwapTotal:") - meminfo_kib("SwapFree:"),
		    meminfo_kib("MemAvailable:")) &&
	       access(CGROUPS "/memory/memory.limit_in_bytes", F_OK) &&
	       nftw(CGROUPS, cgroup_lacks_room, OPEN_FOLDERS, FTW_PHYS) <= 0;
}
