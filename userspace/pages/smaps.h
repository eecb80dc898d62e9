/* SPDX-License-Identifier: GPL-2.0 */
/* The mappings of a process whose pages could go to swap, from /proc/PID/smaps. */
#ifndef HUFFCTL_SMAPS_H
#define HUFFCTL_SMAPS_H

#include "shim.h"

/* One entry of smaps. Sizes are in KiB. */
struct mapping {
	u64 start, end;
	bool shmem;
	u64 device, inode;
	u64 rss, pss, private, anonymous, swap, swap_pss;
};

static inline bool has_resident_pages(const struct mapping *mapping)
{
	return mapping->shmem ? mapping->rss : mapping->anonymous;
}

bool smaps_next(FILE *smaps, struct mapping *mapping);
double mapping_share(const struct mapping *mapping);

#endif /* HUFFCTL_SMAPS_H */
