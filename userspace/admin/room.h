/* SPDX-License-Identifier: GPL-2.0 */
/* Whether the pages in swap have somewhere else to go. */
#ifndef HUFFCTL_ROOM_H
#define HUFFCTL_ROOM_H

#include "shim.h"

bool cgroups_have_room(bool other_swap);
u64 cgroups_unswappable(void);
char *cgroup_limited_below(u64 size, bool or_in_swap);
bool swap_fits_in_memory(void);

#endif /* HUFFCTL_ROOM_H */
