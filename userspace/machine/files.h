/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading the machine's files, or those of a copy of it under $HUFFCTL_ROOT.
 *
 * Paths are as the machine has them, and are formats for printf(). Results are in the arena.
 */
#ifndef HUFFCTL_MACHINE_FILES_H
#define HUFFCTL_MACHINE_FILES_H

#include "cli/arena.h"

#define COUNT_UNKNOWN	U64_MAX

struct paths {
	const char **of;
	size_t count;
};

#define for_each_path(path, paths) \
	for (const char **path##_at = (paths).of, *path; \
	     path##_at != (paths).of + (paths).count && (path = *path##_at); path##_at++)

static inline bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool is_copy(void);
const char *rooted(const char *path);
__printf(1, 2) bool exists(const char *format, ...);
__printf(3, 4) bool read_line(char *line, size_t size, const char *format, ...);
__printf(1, 2) char *line_of(const char *format, ...);
__printf(1, 2) u64 number_of(const char *format, ...);
__printf(1, 2) char *text_of(const char *format, ...);
__printf(1, 2) struct paths find_paths(const char *format, ...);
u64 count_after(const char *text, const char *label);
u64 file_changed(const char *path);

#endif /* HUFFCTL_MACHINE_FILES_H */
