/* SPDX-License-Identifier: GPL-2.0 */
/* Changing zram devices, through their files in /sys. */
#ifndef HUFFCTL_APPLY_ZRAM_H
#define HUFFCTL_APPLY_ZRAM_H

#include "machine/zram.h"

int zram_write(const struct zram_device *device, const char *attribute, const char *value);
int zram_add(void);
int zram_remove(int number);
int zram_reset(const struct zram_device *device);
void zram_restore_node(const char *name);
int zram_open(int number, int flags);
int zram_fail(const struct zram_device *device, int error, const char *action);

#endif /* HUFFCTL_APPLY_ZRAM_H */
