// SPDX-License-Identifier: GPL-2.0
/* Reading /proc/PID/smaps. */
#include <stdlib.h>
#include <unistd.h>

#include "smaps.h"

static bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

static bool is_shmem(const char *path)
{
	static const char *const prefixes[] = {
		"/dev/zero", "/dev/shm/", "/SYSV", "/memfd:", "[anon_shmem:"
	};

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (starts_with(path, prefixes[i]))
			return true;
	return false;
}

/* Device memory, hugetlb pages and locked pages never go to swap. */
static bool is_swappable(const char *vm_flags)
{
	return !strstr(vm_flags, " io") && !strstr(vm_flags, " pf") &&
	       !strstr(vm_flags, " ht") && !strstr(vm_flags, " lo");
}

static void parse_smaps_line(struct mapping *mapping, const char *line)
{
	const char *value = line + strcspn(line, " ");
	u64 start, end, major, minor, inode, kib = strtoull(value, NULL, 10);
	int path = 0;

	if (sscanf(line, "%llx-%llx %*s %*s %llx:%llx %llu %n", &start, &end, &major, &minor,
		   &inode, &path) == 5)
		*mapping = (struct mapping){ start, end, is_shmem(line + path), major << 32 | minor,
					     inode };
	else if (starts_with(line, "Rss:"))
		mapping->rss = kib;
	else if (starts_with(line, "Pss:"))
		mapping->pss = kib;
	else if (starts_with(line, "Private_"))
		mapping->private += kib;
	else if (starts_with(line, "Anonymous:"))
		mapping->anonymous = kib;
	else if (starts_with(line, "Swap:"))
		mapping->swap = kib;
	else if (starts_with(line, "SwapPss:"))
		mapping->swap_pss = kib;
}

/* A walk over any other range might not end. */
static bool is_whole_pages(const struct mapping *mapping)
{
	return mapping->start < mapping->end && !((mapping->start | mapping->end) % getpagesize());
}

/**
 * smaps_next() - find the next mapping with pages that could go to swap, or have
 * @smaps: the file
 * @mapping: the result
 *
 * Return: whether there is one.
 */
bool smaps_next(FILE *smaps, struct mapping *mapping)
{
	bool found = false;
	char *line = NULL;
	size_t room = 0;

	*mapping = (struct mapping){};
	/* VmFlags is the last line of each entry. */
	while (!found && getline(&line, &room, smaps) > 0) {
		if (!starts_with(line, "VmFlags:"))
			parse_smaps_line(mapping, line);
		else
			found = (mapping->shmem || mapping->anonymous || mapping->swap) &&
				is_swappable(line) && is_whole_pages(mapping);
	}
	free(line);
	return found;
}

/**
 * mapping_share() - the mean part of a shared page that is this process's
 * @mapping: from smaps_next()
 *
 * Return: from 0 to 1; a half if two processes map each page.
 */
double mapping_share(const struct mapping *mapping)
{
	if (mapping->rss <= max(mapping->private, mapping->pss))
		return 1;
	if (mapping->pss <= mapping->private)
		return 0;
	return (double)(mapping->pss - mapping->private) / (mapping->rss - mapping->private);
}
