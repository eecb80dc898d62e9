// SPDX-License-Identifier: GPL-2.0
/* Pages from the processes of a cgroup, or of a systemd unit. */
#include <fts.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/spawn.h"
#include "cli/text.h"
#include "machine/files.h"
#include "process.h"

#define CGROUPS	"/sys/fs/cgroup/"

/* Returns the folder, to free(); or NULL. The last two are where cgroup v1 has systemd's. */
static char *find_cgroup(const char *name)
{
	static const char *const roots[] = { "", CGROUPS, CGROUPS "unified/", CGROUPS "systemd/" };

	for (size_t i = 0; i < ARRAY_SIZE(roots); i++) {
		char *path = xasprintf("%s%s/cgroup.procs", roots[i], name);

		if (!access(path, F_OK)) {
			*strrchr(path, '/') = '\0';
			return path;
		}
		free(path);
	}
	return NULL;
}

static void add_members(struct pid_list *list, const char *folder)
{
	char *path = xasprintf("%s/cgroup.procs", folder);
	FILE *file = fopen(path, "re");
	pid_t pid;

	free(path);
	if (!file)
		return;
	/* One in another PID namespace is listed as 0. */
	while (fscanf(file, "%d", &pid) == 1)
		if (pid)
			pid_list_add(list, pid);
	fclose(file);
}

static void add_descendants(struct pid_list *list, char *folder)
{
	FTS *tree = fts_open((char *[]){ folder, NULL },
			     FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR | FTS_NOSTAT, NULL);
	const FTSENT *entry;

	if (!tree)
		return;
	while ((entry = fts_read(tree)))
		if (entry->fts_info == FTS_D)
			add_members(list, entry->fts_path);
	fts_close(tree);
}

/* False without the memory controller of cgroup v2. */
static bool read_totals(const char *folder, struct unseen *totals)
{
	u64 shared = count_after(text_of("%s/memory.stat", folder), "shmem ");
	u64 swapped = number_of("%s/memory.swap.current", folder);

	if (shared == COUNT_UNKNOWN || swapped == COUNT_UNKNOWN)
		return false;
	totals->shared = shared;
	totals->swapped = swapped;
	return true;
}

/**
 * sample_cgroup() - add the pages of the processes in a cgroup, and in those below it
 * @sample: the sample
 * @name: its folder, or its path as /proc/PID/cgroup gives that
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_cgroup(struct sample *sample, const char *name)
{
	char *folder = find_cgroup(name);
	struct pid_list members = {};
	struct unseen totals = {};
	int ret;

	if (!folder)
		return fail(EXIT_ERROR, "%s: no such cgroup", name);
	add_descendants(&members, folder);
	ret = members.count ?
	      sample_group(sample, &members, read_totals(folder, &totals) ? &totals : NULL) :
	      fail(EXIT_ERROR, "%s: the cgroup has no processes", name);
	free(members.pids);
	free(folder);
	return ret;
}

/**
 * sample_unit() - sample_cgroup() for a systemd unit
 * @sample: the sample
 * @unit: its name, or a pattern for several, as systemctl takes them
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_unit(struct sample *sample, const char *unit)
{
	char *paths = program_output(ARGV("systemctl", "show", "--value",
					  "--property=ControlGroup", "--", unit), false);
	char *rest = paths, *path;
	bool found = false;
	int ret = 0;

	while (!ret && (path = strsep(&rest, "\n"))) {
		found |= path[0];
		ret = path[0] ? sample_cgroup(sample, path) : 0;
	}
	free(paths);
	if (found)
		return ret;
	return fail(EXIT_ERROR,
		    "%s: systemd has no processes in such a unit; 'systemd-cgls' lists those that have",
		    unit);
}
