/* SPDX-License-Identifier: GPL-2.0 */
/* The work of mkswap and swapon, and finding out what they were once told. */
#ifndef HUFFCTL_USE_HEADER_H
#define HUFFCTL_USE_HEADER_H

#include "admin/zram.h"

/* Where the label starts in &swap_traits.identity. */
#define LABEL_AT	16

bool has_swap_header(int fd);
struct swap_traits traits_read(const struct swap_area *area);
int swap_on(const char *path, int priority, const struct swap_traits *traits);
int start_swap(int fd, const char *path, u64 size, int priority, const struct swap_traits *traits);

#endif /* HUFFCTL_USE_HEADER_H */
