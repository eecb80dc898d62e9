/* SPDX-License-Identifier: GPL-2.0 */
/* The swap file of --spill: a bridge on a disk, which must leave no page behind. */
#ifndef HUFFCTL_USE_SPILL_H
#define HUFFCTL_USE_SPILL_H

#include "shim.h"

int spill_check_folder(u64 size, const char *folder);
int spill_start(u64 size, const char *folder);
int spill_erase(const char *path);
void spill_clean_up(const char *folder);

#endif /* HUFFCTL_USE_SPILL_H */
