// SPDX-License-Identifier: GPL-2.0
/* The list of problems, and their remedies. find_*.c find them. */
#include "findings.h"
#include "parts.h"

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

static void add_clause(const char **text, const char *clause)
{
	clause = make_printable(formatted("%.*s", 2 * MAX_TEXT, clause));
	if (!*text)
		*text = clause;
	else if (strlen(*text) < MAX_TEXT && !strstr(*text, clause))
		*text = formatted("%s; %s", *text, clause);
	else if (strlen(*text) >= MAX_TEXT && !strstr(*text, AND_MORE))
		*text = formatted("%s" AND_MORE, *text);
}

/**
 * problem_add() - record a problem
 * @findings: those so far
 * @id: which one; another of its kind is joined to the first
 * @remedy: what to do
 * @cause: what is wrong, as for printf()
 * @...: its arguments
 */
void problem_add(struct findings *findings, enum problem_id id, const char *remedy,
		 const char *cause, ...)
{
	va_list args;

	va_start(args, cause);
	add_clause(&findings->of[id].cause, vformat(cause, args));
	va_end(args);
	add_clause(&findings->of[id].remedy, remedy);
}

/**
 * note_add() - record something that is pending, or cannot be seen
 * @findings: those so far
 * @id: which note; another of its kind is joined to the first
 * @text: a clause, as for printf()
 * @...: its arguments
 */
void note_add(struct findings *findings, enum note_id id, const char *text, ...)
{
	va_list args;

	va_start(args, text);
	add_clause(&findings->notes[id], vformat(text, args));
	va_end(args);
}

/**
 * plan_of_choice() - find out what "huffctl use" would do with no target
 * @machine: the snapshot
 *
 * Return: its plan.
 */
struct plan plan_of_choice(const struct machine *machine)
{
	return make_plan(plan_choice, machine, &(struct request){ NO_WISH });
}

/* For zswap, a --keep-zram that is in force is given again. */
static struct plan plan_of_use(const struct machine *machine, enum target target, bool permanent)
{
	struct request request = { NO_WISH, .permanent = permanent };

	request.wish.target = target;
	request.wish.keep_zram = target == TARGET_ZSWAP && machine->state.wish.keep_zram;
	return make_plan(plan_use, machine, &request);
}

/**
 * use_remedy() - name a "huffctl use" whose plan would succeed, or else what is in its way
 * @findings: those so far, with all about the module
 * @target: its argument
 * @reach: which boots it should be for, if it can
 *
 * Return: the remedy.
 */
const char *use_remedy(const struct findings *findings, enum target target, enum reach reach)
{
	const struct machine *machine = findings->machine;
	const struct plan plan = plan_of_use(machine, target, false);
	const char *words = formatted("huffctl use %s%s", target_names[target],
				      plan.wish.keep_zram ? " --keep-zram" : "");
	const struct plan lasting = plan_of_use(machine, target, reach != FOR_NOW);

	if (machine->kernel.in_container)
		return formatted("on the host, run 'sudo %s'", words);
	if (!machine->is_loaded && !findings->of[MODULE_NOT_LOADED].cause)
		return "first get the module to load";
	if (lasting.is_pending)
		return formatted(
			"run 'sudo %s --permanent' and reboot, since there is no way now: %s",
			words, plan.refusal);
	if (plan.code)
		return formatted("'%s' would decline, so see to this first: %s", words,
				 plan.refusal);
	if (reach == FOR_NOW || lasting.code || machine->state.lasting.target == target)
		return formatted("run 'sudo %s'", words);
	return formatted(reach == FOR_GOOD ? "run 'sudo %s --permanent'" :
					     "run 'sudo %s', with --permanent for later boots too",
			 words);
}

static void find_unseen(struct findings *findings)
{
	const struct kernel *kernel = &findings->machine->kernel;
	const struct zswap_state *zswap = &findings->machine->zswap;

	if (kernel->sys_is_hidden)
		note_add(findings, UNSEEN_SYS, "zram and zswap, since /sys is not mounted here");
	if (kernel->swaps_are_hidden)
		note_add(findings, UNSEEN_SWAPS,
			 "which devices are swap, since /proc/swaps is not the kernel's");
	if (kernel->memory_is_hidden)
		note_add(findings, UNSEEN_MEMORY,
			 "what zswap holds and how much RAM is free, since /proc/meminfo is not the kernel's");
	if (kernel->in_container)
		note_add(findings, UNSEEN_SETTINGS, "the host's settings, from a container");
	if (zswap->enabled && zswap->counters[ZSWAP_LIMIT_HITS] == COUNT_UNKNOWN)
		note_add(findings, UNSEEN_COUNTERS,
			 "zswap's counters, which take root and debugfs");
}

/**
 * find_all() - compare a machine with its settings, with our wish, and with its limits
 * @machine: the snapshot, with its owners and its recent failures
 *
 * Return: the findings.
 */
struct findings find_all(const struct machine *machine)
{
	struct findings findings = { machine };

	find_unseen(&findings);
	if (!machine->is_loaded)
		find_missing_module(&findings);
	find_in_driver(&findings);
	find_in_zswap(&findings);
	if (!machine->kernel.in_container)
		find_in_settings(&findings);
	find_in_limits(&findings);
	return findings;
}
