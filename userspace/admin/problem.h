/* SPDX-License-Identifier: GPL-2.0 */
/* The usual reasons why huffcomp does not work, found without privilege. */
#ifndef HUFFCTL_PROBLEM_H
#define HUFFCTL_PROBLEM_H

#include "system.h"

/**
 * struct problem - one trap
 * @id: a fixed name, for scripts
 * @cause: what is wrong, as a clause without a full stop
 * @remedy: what to do, likewise
 */
struct problem {
	const char *id;
	char cause[512];
	const char *remedy;
};

void diagnose_missing_module(struct problem *problem);
bool diagnose_stock_zram(struct problem *problem, const struct zram_list *zram);
bool diagnose_zswap_before_zram(struct problem *problem, const struct zram_list *zram,
				const struct zswap_state *zswap);

#endif /* HUFFCTL_PROBLEM_H */
