/* SPDX-License-Identifier: GPL-2.0 */
/* The files of /sys and /proc, the kernel's command line, and the active swap areas. */
#ifndef HUFFCTL_SYSTEM_H
#define HUFFCTL_SYSTEM_H

#include "cli/error.h"

/* Emptied at boot, as the devices are. */
#define STATE_FOLDER		"/run/huffcomp"
/* Written by "huffcomp-zram enable". */
#define NEW_ZRAM_RULE		"/etc/modprobe.d/huffcomp-zram.conf"

#define ALGORITHM		"huffcomp"
#define ALGORITHM_MAX		"huffcomp-max"
#define ALGORITHM_NAME_SIZE	128
/* The kernel's own limit is a little lower. */
#define MAX_SWAP_AREAS		32

/**
 * struct swap_area - an active swap area
 * @path: as the kernel names it
 * @zram: the name of the zram device that it is, or an empty one
 * @size: in bytes
 * @used: likewise
 * @priority: a negative one is the kernel's choice
 */
struct swap_area {
	char path[256];
	char zram[32];
	u64 size;
	u64 used;
	int priority;
};

struct swap_list {
	struct swap_area areas[MAX_SWAP_AREAS];
	size_t count;
};

#define for_each_area(area, list) \
	for (const struct swap_area *area = (list)->areas; \
	     area != (list)->areas + (list)->count; area++)

/* Under either name. The crypto API also takes a driver's, such as huffcomp-scomp. */
static inline bool is_huffcomp(const char *algorithm)
{
	return !strncmp(algorithm, ALGORITHM, strlen(ALGORITHM));
}

static inline bool is_huffcomp_max(const char *algorithm)
{
	return !strncmp(algorithm, ALGORITHM_MAX, strlen(ALGORITHM_MAX));
}

#define DENIAL	"permission denied; run it as root, outside any container"

/* For an error from write_line(). A container has /sys read-only. */
static inline bool is_denial(int error)
{
	return error == EACCES || error == EPERM || error == EROFS;
}

__printf(3, 4) bool read_line(char *line, size_t size, const char *path_format, ...);
char *find_line(const char *path, const char *text);
__printf(2, 3) int write_line(const char *line, const char *path_format, ...);
u64 meminfo_bytes(const char *label);
__printf(1, 2) bool is_masked(const char *path_format, ...);
bool is_zram_name(const char *name);
bool boot_option(const char *name, char *value, size_t size);
void swap_list_read(struct swap_list *list);
const struct swap_area *swap_on_zram(const struct swap_list *list, const char *device);

#endif /* HUFFCTL_SYSTEM_H */
