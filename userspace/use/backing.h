/* SPDX-License-Identifier: GPL-2.0 */
/* Carrying a zram device's backing device over to its successor. */
#ifndef HUFFCTL_USE_BACKING_H
#define HUFFCTL_USE_BACKING_H

#include "admin/zram.h"

void backing_read(struct zram_device *device);
int backing_check(const struct zram_device *device);
void backing_hold(const struct zram_device *device);
int backing_attach(const struct zram_device *device);

#endif /* HUFFCTL_USE_BACKING_H */
