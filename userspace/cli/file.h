/* SPDX-License-Identifier: GPL-2.0 */
/* Small files of text, read and written whole. */
#ifndef HUFFCTL_FILE_H
#define HUFFCTL_FILE_H

#include "shim.h"

char *read_text(const char *path);
void make_folders(const char *file);
int save_text(const char *path, const char *text);
u64 file_changed(const char *path);

#endif /* HUFFCTL_FILE_H */
