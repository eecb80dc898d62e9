/* SPDX-License-Identifier: GPL-2.0 */
/* A line of progress on standard error, when that is a terminal. */
#ifndef HUFFCTL_PROGRESS_H
#define HUFFCTL_PROGRESS_H

#include "shim.h"

void progress_update(const char *what, u64 done, u64 total);
void progress_end(void);

#endif /* HUFFCTL_PROGRESS_H */
