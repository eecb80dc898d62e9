/* SPDX-License-Identifier: GPL-2.0 */
/* Starting and stopping one swap area, through zram-generator where it is that one's. */
#ifndef HUFFCTL_USE_DEVICE_H
#define HUFFCTL_USE_DEVICE_H

#include "admin/owner.h"

bool device_holds_data(const char *name);
int module_level(void);
int set_module_level(int level);
void set_secondaries(const struct zram_device *device);
int make_device(const struct zram_device *device);
void device_set_limit(const struct zram_device *device, u64 limit);
int device_start(const struct zram_device *device, const struct owner *owner);
int device_start_new(const struct zram_device *wanted);
int device_remove(const char *name);
int device_stop(const char *name, const struct owner *owner);

#endif /* HUFFCTL_USE_DEVICE_H */
