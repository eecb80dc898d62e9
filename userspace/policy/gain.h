/* SPDX-License-Identifier: GPL-2.0 */
/* What zswap has gained. */
#ifndef HUFFCTL_POLICY_GAIN_H
#define HUFFCTL_POLICY_GAIN_H

#include "machine/machine.h"

/**
 * struct gain - the amounts are in bytes, or %COUNT_UNKNOWN
 * @is_since_switch: the first three count from "use", and not from the boot
 * @spared_writes: what went to zswap, and not on to the disk
 * @spared_reads: what came back from zswap
 * @share_from_memory: that of all swap-ins which needed no disk, or NaN if there were none
 * @earlier: zswap as it was before "use", or NULL if there is no estimate for that
 * @earlier_total: the memory that it would need for the pages that zswap holds
 * @earlier_overflow: how much of those it would have no room for, or all if it was off
 */
struct gain {
	bool is_since_switch;
	u64 spared_writes;
	u64 spared_reads;
	double share_from_memory;
	const struct zswap_state *earlier;
	u64 earlier_total;
	u64 earlier_overflow;
};

struct gain find_gain(const struct machine *machine);

#endif /* HUFFCTL_POLICY_GAIN_H */
