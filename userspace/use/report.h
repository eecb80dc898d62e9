/* SPDX-License-Identifier: GPL-2.0 */
/* Telling what "use" changed, or in a dry run would change. */
#ifndef HUFFCTL_USE_REPORT_H
#define HUFFCTL_USE_REPORT_H

#include "cli/error.h"

void report_begin(bool dry, bool json);
bool is_dry_run(void);
__printf(1, 2) void report_change(const char *format, ...);
__printf(1, 2) void advise(const char *format, ...);
__printf(1, 2) void report_remark(const char *format, ...);
void report_pending(void);
bool anything_changed(void);
void report_end(void);

int change_file(const char *path, const char *text);

#endif /* HUFFCTL_USE_REPORT_H */
