/* SPDX-License-Identifier: GPL-2.0 */
/* Findings: the ways in which a snapshot is not what its admin meant. */
#ifndef HUFFCTL_POLICY_FINDINGS_H
#define HUFFCTL_POLICY_FINDINGS_H

#include "plan.h"

/* In the order in which they are shown, and best mended. */
enum problem_id {
	NO_NETLINK,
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
	SETTING_INVALID,
	SETTING_IGNORED,
	SETTING_OVERRIDDEN,
	MODULE_SETTINGS,
	SWAP_MISSING,
	ZRAM_ALGORITHM,
	ZRAM_SETTINGS,
	ZRAM_TOO_LARGE,
	SWAP_ORDER,
	ZSWAP_BEFORE_ZRAM,
	ZSWAP_DISABLED,
	ZSWAP_FALLBACK,
	ZSWAP_ALLOCATOR,
	ZSWAP_NO_SWAP,
	ZSWAP_NO_ROOM,
	ZSWAP_OLD_POOL,
	SWAP_TOO_SMALL,
	SWAP_FULL,
	ZRAM_FULL,
	ZRAM_MEMORY_LIMIT,
	ZRAM_IO_ERRORS,
	DECODE_ERRORS,
	ZSWAP_POOL_LIMIT,
	NR_PROBLEMS
};

/* What is worth knowing, and no reason for alarm. */
enum note_id {
	PENDING_LEVEL,
	PENDING_TABLES,
	PENDING_ZRAM,
	PENDING_ZSWAP,
	UNSEEN_SYS,
	UNSEEN_SWAPS,
	UNSEEN_MEMORY,
	UNSEEN_SETTINGS,
	UNSEEN_COUNTERS,
	NR_NOTES
};

/* The notes from @first to before @end, which every output lists under @name. */
struct note_kind {
	const char *name;
	enum note_id first, end;
	const char *help;
};

#define NR_NOTE_KINDS	2

/* Fixed, since scripts rely on them. */
extern const char *const problem_names[NR_PROBLEMS];
extern const char *const note_names[NR_NOTES];
extern const struct note_kind note_kinds[NR_NOTE_KINDS];

/**
 * struct problem - one kind of problem that was found
 * @cause: what is wrong, as clauses without a full stop; NULL if nothing is
 * @remedy: what to do, likewise, with each command in single quotes
 */
struct problem {
	const char *cause;
	const char *remedy;
};

/* What was found in @machine, in the arena. */
struct findings {
	const struct machine *machine;
	struct problem of[NR_PROBLEMS];
	const char *notes[NR_NOTES];
};

#define for_each_problem(id, findings) \
	for (enum problem_id id = 0; id < NR_PROBLEMS; id++) \
		if ((findings)->of[id].cause)

#define for_each_note_kind(kind) \
	for (const struct note_kind *kind = note_kinds; kind < note_kinds + NR_NOTE_KINDS; kind++)

#define for_each_note(id, kind, findings) \
	for (enum note_id id = (kind)->first; id < (kind)->end; id++) \
		if ((findings)->notes[id])

#define JUST_USE	"run 'sudo huffctl use'"

/* Which boots a remedy is for: this one; later ones too, as a hint; or all. */
enum reach { FOR_NOW, OR_FOR_GOOD, FOR_GOOD };

struct findings find_all(const struct machine *machine);
void find_missing_module(struct findings *findings);
bool suggests_use(const struct findings *findings);
void find_in_zswap(struct findings *findings);

/* The other parts of find_all(), and what they share. */
void find_in_driver(struct findings *findings);
void find_in_settings(struct findings *findings);
void find_in_devices(struct findings *findings);
void find_in_sizes(struct findings *findings);
void find_in_limits(struct findings *findings);
__printf(4, 5) void problem_add(struct findings *findings, enum problem_id id, const char *remedy,
				const char *cause, ...);
__printf(3, 4) void note_add(struct findings *findings, enum note_id id, const char *text, ...);
struct plan plan_of_choice(const struct machine *machine);
const char *use_remedy(const struct findings *findings, enum target target, enum reach reach);

#endif /* HUFFCTL_POLICY_FINDINGS_H */
