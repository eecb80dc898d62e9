/* SPDX-License-Identifier: GPL-2.0 */
/* The zram devices, through their files in /sys. */
#ifndef HUFFCTL_MACHINE_ZRAM_H
#define HUFFCTL_MACHINE_ZRAM_H

#include <stdlib.h>

#include "mounts.h"
#include "swaps.h"

/* The algorithm is not huffcomp, or the device is not set up. */
#define LEVEL_NONE	(-1)
/* The device has a level of its own, but its driver does not tell. */
#define LEVEL_UNKNOWN	(-2)

#define ALGORITHM		"huffcomp"
#define ALGORITHM_MAX		"huffcomp-max"
#define ALGORITHM_NAME_SIZE	128

/* Under either name. The crypto API also takes a driver's, such as huffcomp-scomp. */
static inline bool is_huffcomp(const char *algorithm)
{
	return starts_with(algorithm, ALGORITHM);
}

static inline bool is_huffcomp_max(const char *algorithm)
{
	return starts_with(algorithm, ALGORITHM_MAX);
}

#define ZRAM_CONTROL	"/sys/class/zram-control"

/* The priorities of secondary algorithms go from 1 to this. */
#define MAX_PRIORITY	3

enum zram_size {
	ZRAM_DISKSIZE,
	ZRAM_DATA,
	ZRAM_COMPRESSED,
	ZRAM_TOTAL,
	NR_ZRAM_SIZES
};

/**
 * struct zram_algorithm - an algorithm of a device
 * @name: the one that the kernel has selected, whatever was asked for
 * @level: huffcomp's level in force, %LEVEL_NONE or %LEVEL_UNKNOWN
 */
struct zram_algorithm {
	char name[ALGORITHM_NAME_SIZE];
	int level;
};

#define NR_WRITEBACK_SETTINGS	3
extern const char *const writeback_settings[NR_WRITEBACK_SETTINGS];

/**
 * struct zram_device - one zram device
 * @name: such as "zram0"
 * @primary: what compresses the pages that are written
 * @secondary: what recompresses them, by priority; an unused one has no name
 * @sizes: in bytes; a device that is not set up has a disk size of 0
 * @memory_limit: the most memory that it may use, or 0
 * @same_filled: the part of its data that is pages of one repeated word, which take no memory
 * @backing: the block device that it writes pages back to, or an empty name
 * @written_back: the part of its data that is there
 * @failed_reads: since it was set up
 * @failed_writes: likewise
 * @failed_lately: either count has risen in the last minutes
 * @role: what it is for, as swap
 * @priority: likewise
 * @traits: likewise; this and the next three take %OBSERVE_INSIDE
 * @writeback: the settings of @backing
 * @backing_id: tells that device from any other that gets its name in this boot
 * @backing_is_lost: its name leads to another already
 * @mount: the file system on it
 * @is_taken: it is somebody's disk, and must not be touched
 * @is_by_hand: in a baseline, it was beside those of an owner that did not ask for it
 * @choices: the algorithms that its driver lists
 * @shares_level: with huffcomp it has the module's level, and keeps that from changing
 * @can_recompress: its driver was built with recompression
 * @refuses_huffcomp: its driver takes only the algorithms built into it, and
 *	huffcomp is not one of them
 */
struct zram_device {
	char name[ZRAM_NAME_SIZE];
	struct zram_algorithm primary;
	struct zram_algorithm secondary[MAX_PRIORITY + 1];
	u64 sizes[NR_ZRAM_SIZES];
	u64 memory_limit;
	u64 same_filled;
	char backing[256];
	u64 written_back;
	u64 failed_reads;
	u64 failed_writes;
	bool failed_lately;
	enum role role;
	int priority;
	struct swap_traits traits;
	const char *writeback[NR_WRITEBACK_SETTINGS];
	u64 backing_id;
	bool backing_is_lost;
	struct mount mount;
	bool is_taken;
	bool is_by_hand;
	const char *choices;
	bool shares_level;
	bool can_recompress;
	bool refuses_huffcomp;
};

/* In the arena. */
struct zram_list {
	struct zram_device *devices;
	size_t count;
};

#define for_each_device(device, list) \
	for (struct zram_device *device = (list)->devices; \
	     device != (list)->devices + (list)->count; device++)

#define for_each_secondary(priority, device) \
	for (unsigned int priority = 1; priority <= MAX_PRIORITY; priority++) \
		if ((device)->secondary[priority].name[0])

static inline int zram_number(const struct zram_device *device)
{
	return atoi(device->name + strlen("zram"));
}

static inline struct zram_device *zram_append(struct zram_list *list,
					      const struct zram_device *device)
{
	return memcpy(arena_push(list->devices, list->count), device, sizeof(*device));
}

/* Returns 0 if the device has no secondary algorithm. */
static inline unsigned int first_secondary(const struct zram_device *device)
{
	for_each_secondary(priority, device)
		return priority;
	return 0;
}

static inline bool has_more_secondaries(const struct zram_device *device)
{
	for_each_secondary(priority, device)
		if (priority != first_secondary(device))
			return true;
	return false;
}

bool zram_read(struct zram_device *device, const char *name);
bool zram_read_sizes(struct zram_device *device);
struct zram_list zram_list_read(const struct swap_list *swaps);
struct zram_device *zram_find(const struct zram_list *list, const char *name);
struct zram_list zram_with_role(const struct zram_list *list, enum role role);

#endif /* HUFFCTL_MACHINE_ZRAM_H */
