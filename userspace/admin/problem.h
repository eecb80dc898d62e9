/* SPDX-License-Identifier: GPL-2.0 */
/* The set-ups that do not do what their owner meant, found without privilege. */
#ifndef HUFFCTL_PROBLEM_H
#define HUFFCTL_PROBLEM_H

#include "zram.h"
#include "zswap.h"

/* In the order in which they are shown, and best mended. */
enum problem_id {
	BUILT_IN_FAILED,
	MODULES_UNSUPPORTED,
	MODULES_DISABLED,
	MODULE_BLACKLISTED,
	MODULE_FIPS,
	MODULE_NOT_BUILT,
	MODULE_NOT_LOADED,
	MODULE_SIGNATURE,
	ZRAM_PENDING,
	STOCK_ZRAM,
	ZSWAP_BEFORE_ZRAM,
	ZSWAP_DISABLED,
	ZSWAP_FALLBACK,
	ZSWAP_ALLOCATOR,
	ZSWAP_NO_SWAP,
	ZSWAP_NO_ROOM,
	ZSWAP_OLD_POOL,
	NR_PROBLEMS
};

/* Fixed, since scripts rely on them. */
extern const char *const problem_names[NR_PROBLEMS];

/**
 * struct problem - one problem that was found
 * @cause: what is wrong, as a clause without a full stop; NULL if nothing is
 * @remedy: what to do, likewise, with each command in single quotes
 */
struct problem {
	char *cause;
	char *remedy;
};

/* Start from a cleared one, and end with problems_free(). */
struct problems {
	struct problem of[NR_PROBLEMS];
};

#define for_each_problem(id, problems) \
	for (enum problem_id id = 0; id < NR_PROBLEMS; id++) \
		if ((problems)->of[id].cause)

__printf(4, 5) void problem_add(struct problems *problems, enum problem_id id, const char *remedy,
				const char *cause, ...);
void problems_free(struct problems *problems);

char *installed_module(const char *release, const char *file);
void diagnose_missing_module(struct problems *problems);
void diagnose_zram(struct problems *problems, const struct zram_list *zram);
void diagnose_zswap(struct problems *problems, const struct zswap_state *zswap,
		    const struct zram_list *zram);

#endif /* HUFFCTL_PROBLEM_H */
