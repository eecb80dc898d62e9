/* SPDX-License-Identifier: GPL-2.0 */
/* The share of its size that a page would take in zram, measured on the machine's own. */
#ifndef HUFFCTL_USE_COST_H
#define HUFFCTL_USE_COST_H

#include "admin/zram.h"

static inline u64 resident_bytes(void)
{
	return meminfo_bytes("Active(anon):") + meminfo_bytes("Inactive(anon):");
}

double cost_of_swapped(const struct swap_list *areas, const struct zram_algorithm *algorithm);
double cost_of_resident(const struct zram_algorithm *algorithm);

#endif /* HUFFCTL_USE_COST_H */
