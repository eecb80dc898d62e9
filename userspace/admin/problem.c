// SPDX-License-Identifier: GPL-2.0
/* The list of problems. problem_*.c, here and in status/, find them. */
#include <limits.h>
#include <stdlib.h>

#include "cli/text.h"
#include "problem.h"

/* A file that is not settings at all would otherwise be named line by line. */
#define MAX_TEXT	2048
#define AND_MORE	"; and more"

const char *const problem_names[NR_PROBLEMS] = {
	[NO_NETLINK]		= "no_netlink",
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
	[SETTING_INVALID]	= "setting_invalid",
	[SETTING_IGNORED]	= "setting_ignored",
	[SETTING_OVERRIDDEN]	= "setting_overridden",
	[MODULE_SETTINGS]	= "module_settings",
	[SWAP_MISSING]		= "swap_missing",
	[ZRAM_ALGORITHM]	= "zram_algorithm",
	[ZRAM_SETTINGS]		= "zram_settings",
	[ZRAM_TOO_LARGE]	= "zram_too_large",
	[SWAP_ORDER]		= "swap_order",
	[ZSWAP_BEFORE_ZRAM]	= "zswap_before_zram",
	[ZSWAP_DISABLED]	= "zswap_disabled",
	[ZSWAP_FALLBACK]	= "zswap_fallback",
	[ZSWAP_ALLOCATOR]	= "zswap_allocator",
	[ZSWAP_NO_SWAP]		= "zswap_no_swap",
	[ZSWAP_NO_ROOM]		= "zswap_no_room",
	[ZSWAP_OLD_POOL]	= "zswap_old_pool",
	[SWAP_TOO_SMALL]	= "swap_too_small",
	[SWAP_FULL]		= "swap_full",
	[ZRAM_FULL]		= "zram_full",
	[ZRAM_MEMORY_LIMIT]	= "zram_memory_limit",
	[ZRAM_IO_ERRORS]	= "zram_io_errors",
	[DECODE_ERRORS]		= "decode_errors",
	[ZSWAP_POOL_LIMIT]	= "zswap_pool_limit",
};

const char *const note_names[NR_NOTES] = {
	[PENDING_LEVEL]		= "level",
	[PENDING_TABLES]	= "tables",
	[PENDING_ZRAM]		= "zram",
	[PENDING_ZSWAP]		= "zswap",
	[UNSEEN_SYS]		= "sys",
	[UNSEEN_SWAPS]		= "swaps",
	[UNSEEN_MEMORY]		= "memory",
	[UNSEEN_SETTINGS]	= "settings",
	[UNSEEN_COUNTERS]	= "counters",
};

const struct note_kind note_kinds[NR_NOTE_KINDS] = {
	{ "pending", PENDING_LEVEL, UNSEEN_SYS, "Whether a setting waits for the next boot" },
	{ "unseen", UNSEEN_SYS, NR_NOTES, "Whether huffctl could not look at this" },
};

static void add_clause(char **text, const char *clause)
{
	if (!*text)
		*text = xasprintf("%s", clause);
	else if (strlen(*text) < MAX_TEXT && !strstr(*text, clause))
		xappend(text, "; %s", clause);
	else if (strlen(*text) >= MAX_TEXT && !strstr(*text, AND_MORE))
		xappend(text, AND_MORE);
	make_printable(*text);
}

static __printf(2, 0) void add_formatted(char **text, const char *format, va_list args)
{
	char clause[PATH_MAX];

	vsnprintf(clause, sizeof(clause), format, args);
	add_clause(text, clause);
}

/**
 * problem_add() - record a problem
 * @problems: those found so far
 * @id: which one; another of its kind is joined to the first
 * @remedy: what to do; this is copied
 * @cause: what is wrong, as for printf()
 * @...: its arguments
 */
void problem_add(struct problems *problems, enum problem_id id, const char *remedy,
		 const char *cause, ...)
{
	va_list args;

	va_start(args, cause);
	add_formatted(&problems->of[id].cause, cause, args);
	va_end(args);
	add_clause(&problems->of[id].remedy, remedy);
}

/**
 * note_add() - record something that is pending, or cannot be seen
 * @problems: what was found so far
 * @id: which note; another of its kind is joined to the first
 * @text: a clause, as for printf()
 * @...: its arguments
 */
void note_add(struct problems *problems, enum note_id id, const char *text, ...)
{
	va_list args;

	va_start(args, text);
	add_formatted(&problems->notes[id], text, args);
	va_end(args);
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
	for (enum note_id id = 0; id < NR_NOTES; id++)
		free(problems->notes[id]);
}
