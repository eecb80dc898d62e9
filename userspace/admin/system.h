/* SPDX-License-Identifier: GPL-2.0 */
/* zram and zswap, as /sys and /proc show them to any user. */
#ifndef HUFFCTL_SYSTEM_H
#define HUFFCTL_SYSTEM_H

#include "cli/error.h"

#define ALGORITHM		"huffcomp"
#define ALGORITHM_NAME_SIZE	128
#define ZSWAP_PARAMETERS	"/sys/module/zswap/parameters/"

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
 * struct zram_device - one zram device
 * @name: such as "zram0"
 * @algorithm: the one that the kernel has selected, whatever was asked for
 * @sizes: in bytes; a device that is not set up has a disk size of 0
 * @swap: it is in use as swap
 * @refuses_huffcomp: its driver takes only the algorithms built into it, and
 *	huffcomp is not one of them
 */
struct zram_device {
	char name[32];
	char algorithm[ALGORITHM_NAME_SIZE];
	u64 sizes[NR_ZRAM_SIZES];
	bool swap;
	bool refuses_huffcomp;
};

struct zram_list {
	struct zram_device *devices;
	size_t count;
};

/**
 * struct zswap_state - zswap
 * @present: the kernel has it
 * @enabled: it takes new pages
 * @compressor: unchecked by the kernel until zswap is first enabled
 * @data: the bytes that it holds, before compression
 * @total: the memory that it uses for them
 */
struct zswap_state {
	bool present;
	bool enabled;
	char compressor[ALGORITHM_NAME_SIZE];
	u64 data;
	u64 total;
};

__printf(3, 4) bool read_line(char *line, size_t size, const char *path_format, ...);
char *find_line(const char *path, const char *text);

struct zram_list zram_list_read(void);
void zswap_read(struct zswap_state *zswap);

#endif /* HUFFCTL_SYSTEM_H */
