/* SPDX-License-Identifier: GPL-2.0 */
/* The files of /sys and /proc, and the kernel's command line. */
#ifndef HUFFCTL_SYSTEM_H
#define HUFFCTL_SYSTEM_H

#include "cli/error.h"

/* Emptied at boot, as the devices are. */
#define STATE_FOLDER		"/run/huffcomp"
/* Written by "huffcomp-zram enable". */
#define NEW_ZRAM_RULE		"/etc/modprobe.d/huffcomp-zram.conf"

#define COUNT_UNKNOWN		U64_MAX

#define ALGORITHM		"huffcomp"
#define ALGORITHM_MAX		"huffcomp-max"
#define ALGORITHM_NAME_SIZE	128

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
bool sysctl_is_on(const char *name);
char *find_line(const char *path, const char *text);
__printf(2, 3) int write_line(const char *line, const char *path_format, ...);
u64 meminfo_bytes(const char *label);
u64 vmstat_count(const char *label);
__printf(1, 2) bool is_masked(const char *path_format, ...);
bool is_zram_name(const char *name);
bool boot_option(const char *name, char *value, size_t size);
bool sys_is_hidden(void);
bool is_imitated(const char *path);
bool in_container(void);
bool kernel_is_before(unsigned int major, unsigned int minor);
bool kernel_lacks_networking(void);

#endif /* HUFFCTL_SYSTEM_H */
