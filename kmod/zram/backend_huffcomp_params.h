/* SPDX-License-Identifier: GPL-2.0 */
/* What both backends know of zram: the versions of its interface, and a device's parameters. */
#ifndef BACKEND_HUFFCOMP_PARAMS_H
#define BACKEND_HUFFCOMP_PARAMS_H

#include <linux/build_bug.h>
#include <linux/printk.h>

#include "backend_huffcomp.h"

/* The name that zcomp.h used before 6.16. */
#ifndef ZCOMP_PARAM_NOT_SET
#define ZCOMP_PARAM_NOT_SET	ZCOMP_PARAM_NO_LEVEL
#endif

#ifdef HC_HAVE_ZCOMP_SPLIT_CTX
#define SPLIT_CONTEXTS	true
#define KNOWN_OPS	9
/* zram takes the second pair as optional, but our decoder needs scratch memory too. */
#define CONTEXT_OPS(create, destroy, create_decoder, destroy_decoder)	\
	.create_cctx = create, .destroy_cctx = destroy,			\
	.create_dctx = create_decoder, .destroy_dctx = destroy_decoder
#else
#define SPLIT_CONTEXTS	false
#define KNOWN_OPS	7
#define CONTEXT_OPS(create, destroy, ...)	.create_ctx = create, .destroy_ctx = destroy
#endif

/*
 * A backend uses every member of these structures, so one that is renamed or
 * retyped stops the build. One that is added would silently be left at zero.
 */
static_assert(sizeof(struct zcomp_ops) == KNOWN_OPS * sizeof(void *) &&
	      sizeof(struct zcomp_req) == 2 * (sizeof(void *) + sizeof(size_t)) &&
	      sizeof(struct zcomp_ctx) == sizeof(void *),
	      "this zram has an interface that huffcomp does not know");

/* Level 0 finds no repeats, so it is no stand-in for another algorithm's fastest. */
#define FASTEST_USEFUL_LEVEL	1

/*
 * Parameters that were meant for zstd often stay in a configuration. Refusing
 * them would leave the machine without swap, so take the nearest that we have.
 */
static inline int nearest_level(const struct zcomp_params *params, int by_default)
{
	int level, wanted = params->level;

	if (wanted == ZCOMP_PARAM_NOT_SET)
		return by_default;
	if (wanted >= 0 && wanted <= HUFFCOMP_LEVEL_MAX)
		return wanted;

	level = wanted < 0 ? FASTEST_USEFUL_LEVEL : HUFFCOMP_LEVEL_MAX;
	pr_warn("there is no level %d; using level %d\n", wanted, level);
	return level;
}

static inline int highest_level(const struct zcomp_params *params)
{
	if (params->level != ZCOMP_PARAM_NOT_SET && params->level != HUFFCOMP_LEVEL_MAX)
		pr_warn("ignoring level=%d; " HUFFCOMP_HIGHEST_NAME " is always level %d\n",
			params->level, HUFFCOMP_LEVEL_MAX);
	return HUFFCOMP_LEVEL_MAX;
}

static inline void warn_of_dictionary(const struct zcomp_params *params)
{
	if (params->dict_sz)
		pr_warn("ignoring dict=; %s\n", HUFFCOMP_IS_PLAIN ? "there are no dictionaries" :
			"load trained tables with huffctl instead");
}

#endif /* BACKEND_HUFFCOMP_PARAMS_H */
