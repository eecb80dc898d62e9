// SPDX-License-Identifier: GPL-2.0
/* The list of problems. problem_module.c and problem_swap.c find them. */
#include <limits.h>
#include <stdlib.h>

#include "cli/text.h"
#include "problem.h"

const char *const problem_names[NR_PROBLEMS] = {
	[BUILT_IN_FAILED]	= "built_in_failed",
	[MODULES_UNSUPPORTED]	= "modules_unsupported",
	[MODULES_DISABLED]	= "modules_disabled",
	[MODULE_BLACKLISTED]	= "module_blacklisted",
	[MODULE_FIPS]		= "module_fips",
	[MODULE_NOT_BUILT]	= "module_not_built",
	[MODULE_NOT_LOADED]	= "module_not_loaded",
	[MODULE_SIGNATURE]	= "module_signature",
	[ZRAM_PENDING]		= "zram_pending",
	[STOCK_ZRAM]		= "stock_zram",
	[ZSWAP_BEFORE_ZRAM]	= "zswap_before_zram",
	[ZSWAP_DISABLED]	= "zswap_disabled",
	[ZSWAP_FALLBACK]	= "zswap_fallback",
	[ZSWAP_ALLOCATOR]	= "zswap_allocator",
	[ZSWAP_NO_SWAP]		= "zswap_no_swap",
	[ZSWAP_NO_ROOM]		= "zswap_no_room",
	[ZSWAP_OLD_POOL]	= "zswap_old_pool",
};

/**
 * problem_add() - record a problem
 * @problems: those found so far
 * @id: which one; it is not among them yet
 * @remedy: what to do; this is copied
 * @cause: what is wrong, as for printf()
 * @...: its arguments
 */
void problem_add(struct problems *problems, enum problem_id id, const char *remedy,
		 const char *cause, ...)
{
	char text[PATH_MAX];
	va_list args;

	va_start(args, cause);
	vsnprintf(text, sizeof(text), cause, args);
	va_end(args);
	problems->of[id].cause = xasprintf("%s", make_printable(text));
	problems->of[id].remedy = xasprintf("%s", remedy);
}

/**
 * problems_free() - free the texts
 * @problems: the problems
 */
void problems_free(struct problems *problems)
{
	for_each_problem(id, problems) {
		free(problems->of[id].cause);
		free(problems->of[id].remedy);
	}
}
