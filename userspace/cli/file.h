/* SPDX-License-Identifier: GPL-2.0 */
/* Small files of text, read and written whole. */
#ifndef HUFFCTL_FILE_H
#define HUFFCTL_FILE_H

#include "error.h"

#define DENIAL	"permission denied; run it as root, outside any container"

/* For an error from write_line(). A container has /sys read-only. */
static inline bool is_denial(int error)
{
	return error == EACCES || error == EPERM || error == EROFS;
}

char *read_text(const char *path);
void make_folders(const char *file);
int save_text(const char *path, const char *text);
__printf(2, 3) int write_line(const char *line, const char *path_format, ...);

#endif /* HUFFCTL_FILE_H */
