/* SPDX-License-Identifier: GPL-2.0 */
/* The zram devices, through their files in /sys. */
#ifndef HUFFCTL_ZRAM_H
#define HUFFCTL_ZRAM_H

#include <stdlib.h>

#include "swaps.h"

/* The algorithm is not huffcomp, or the device is not set up. */
#define LEVEL_NONE	(-1)
/* The device has a level of its own, but its driver does not tell. */
#define LEVEL_UNKNOWN	(-2)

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

/* How each output names a size. The headings mean what they do in zramctl. */
struct zram_field {
	const char *key;
	const char *heading;
	const char *help;
};

extern const struct zram_field zram_fields[NR_ZRAM_SIZES];

/**
 * struct zram_algorithm - an algorithm of a device
 * @name: the one that the kernel has selected, whatever was asked for
 * @level: huffcomp's level in force, %LEVEL_NONE or %LEVEL_UNKNOWN
 */
struct zram_algorithm {
	char name[ALGORITHM_NAME_SIZE];
	int level;
};

/**
 * struct swap_traits - what mkswap and swapon were told, beyond size and priority
 * @identity: the UUID and the label, as the area's first page has them
 * @discard: the flags for swapon() that ask for discards
 */
struct swap_traits {
	u8 identity[32];
	int discard;
};

#define NR_WRITEBACK_SETTINGS	3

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
 * @priority: as swap
 * @traits: likewise; only layout_read_whole() fills these in
 * @writeback: the settings of @backing; likewise
 * @swap: it is in use as swap
 * @is_reserve: as for its area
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
	int priority;
	struct swap_traits traits;
	char writeback[NR_WRITEBACK_SETTINGS][24];
	bool swap;
	bool is_reserve;
	bool shares_level;
	bool can_recompress;
	bool refuses_huffcomp;
};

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
bool zram_takes(const struct zram_device *device, const char *algorithm);
struct zram_list zram_list_read(void);
bool zram_read_sizes(struct zram_device *device);
int zram_write(const struct zram_device *device, const char *attribute, const char *value);
int zram_add(void);
int zram_remove(int number);
int zram_reset(const struct zram_device *device);
void zram_restore_node(const char *name);
int zram_open(int number, int flags);
int zram_fail(const struct zram_device *device, int error, const char *action);

#endif /* HUFFCTL_ZRAM_H */
