/* SPDX-License-Identifier: GPL-2.0 */
/* Taking the pages out of a swap area, without running out of memory. */
#ifndef HUFFCTL_USE_DRAIN_H
#define HUFFCTL_USE_DRAIN_H

#include "admin/swaps.h"

int drain(const struct swap_area *area);

#endif /* HUFFCTL_USE_DRAIN_H */
