/* SPDX-License-Identifier: GPL-2.0 */
/* A sample of the pages in a zram device, without reading the rest. */
#ifndef HUFFCTL_PAGES_DEVICE_H
#define HUFFCTL_PAGES_DEVICE_H

#include "machine/zram.h"
#include "sample.h"

bool zram_read_node(struct zram_device *device, const char *path);
int sample_device(struct sample *sample, const struct zram_device *device, const char *path);

#endif /* HUFFCTL_PAGES_DEVICE_H */
