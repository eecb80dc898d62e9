/* SPDX-License-Identifier: GPL-2.0 */
/* Plans: what is to be done about a snapshot. Nothing in this folder reads or changes a thing. */
#ifndef HUFFCTL_POLICY_PLAN_H
#define HUFFCTL_POLICY_PLAN_H

#include "owners/owners.h"

/**
 * struct request - a command line
 * @wish: what it names; where it is silent, the earlier wish stands
 * @size_given: it has --size, which is in bytes in @wish even if it is for zswap
 * @is_named: the user has chosen the target
 * @permanent: for later boots too
 * @next_boot: for later boots alone
 * @at_boot: our unit is carrying the wish out
 * @by_zswap_unit: it is huffcomp-zswap.service's
 * @for_zram_tools: that has just failed, whether or not it is enabled
 * @is_prepared: the steps of %PHASE_FIRST have been run, whatever came of them
 */
struct request {
	struct wish wish;
	bool size_given;
	bool is_named;
	bool permanent;
	bool next_boot;
	bool at_boot;
	bool by_zswap_unit;
	bool for_zram_tools;
	bool is_prepared;
};

/**
 * enum step_kind - what a step does, with which of its fields
 * @STEP_NOTE: nothing; it tells what the steps before it have come to
 * @STEP_FILE: give the file @name the text @value, or with NULL remove it
 * @STEP_UNIT: have systemctl do @value to the unit @name
 * @STEP_SYSCTL: set vm.@name to @value
 * @STEP_LEVEL: set the module's level to @value
 * @STEP_TABLES: load those of the snapshot's defaults
 * @STEP_ZSWAP: set its parameter @name to @value
 * @STEP_CHECK_ZSWAP: check that it has kept that
 * @STEP_EMPTY_POOL: move its pages to the disk
 * @STEP_COUNT: note its traffic so far
 * @STEP_SETTLE: wait for udev
 * @STEP_JOURNAL: write the journal @value. Undoing this undoes all the kinds that follow.
 * @STEP_ADD: see to it that @device exists
 * @STEP_START: set @device up and swap on it, under a new name if it has none. With a @value,
 *	zram-generator does that, and is told so much; with a @name too, systemd reloads first.
 * @STEP_DRAIN: switch the area @name off
 * @STEP_SWAP_ON: switch it on again, with the priority and the traits of @device
 * @STEP_RESET: reset the device @name, unless it is swap
 * @STEP_REMOVE: likewise, remove it
 * @STEP_LIMIT: give @device its memory limit, or more if it uses more
 * @STEP_SPILL: swap on a new file @name, of the size of @device
 * @STEP_ERASE: overwrite that file, and remove it
 * @STEP_END_BRIDGE: drain each bridge, and remove it
 * @STEP_ENABLE_DRIVER: have the new zram built; with a @value, a failure is an error
 * @STEP_DISABLE_DRIVER: undo that, from the next boot
 * @STEP_RELOAD_DRIVER: unload the stock zram, and load the module @name
 * @STEP_UNLOAD_DRIVER: unload zram, if no device is set up
 * @NR_STEP_KINDS: how many there are
 */
enum step_kind {
	STEP_NOTE,
	STEP_FILE,
	STEP_UNIT,
	STEP_SYSCTL,
	STEP_LEVEL,
	STEP_TABLES,
	STEP_ZSWAP,
	STEP_CHECK_ZSWAP,
	STEP_EMPTY_POOL,
	STEP_COUNT,
	STEP_SETTLE,
	STEP_JOURNAL,
	STEP_ADD,
	STEP_START,
	STEP_DRAIN,
	STEP_SWAP_ON,
	STEP_RESET,
	STEP_REMOVE,
	STEP_LIMIT,
	STEP_SPILL,
	STEP_ERASE,
	STEP_END_BRIDGE,
	STEP_ENABLE_DRIVER,
	STEP_DISABLE_DRIVER,
	STEP_RELOAD_DRIVER,
	STEP_UNLOAD_DRIVER,
	NR_STEP_KINDS
};

/**
 * enum phase - steps that stand or fall together
 * @PHASE_FIRST: these take so long that the rest is planned again afterwards
 * @PHASE_NOW: for the running machine
 * @PHASE_LATER: for later boots
 */
enum phase { PHASE_FIRST, PHASE_NOW, PHASE_LATER };

/**
 * struct step - one thing to do
 * @kind: what
 * @name: see there
 * @value: likewise
 * @old: the @value that undoes it
 * @text: the object, a colon, and what becomes of it
 * @is_change: it is what the user came for, and not only a means to that
 * @is_optional: if it fails, the other steps go on
 * @phase: its phase
 * @device: as for @name
 */
struct step {
	enum step_kind kind;
	const char *name;
	const char *value;
	const char *old;
	const char *text;
	bool is_change;
	bool is_optional;
	enum phase phase;
	struct zram_device device;
};

/**
 * struct plan - the outcome of a decision, in the arena
 * @machine: the snapshot that it rests on
 * @request: what was asked
 * @wish: the earlier wish, with that applied
 * @baseline: the machine before the first "use", which may be this one
 * @steps: what to do, in order
 * @count: how many
 * @code: 0, or the exit code of a refusal. There may still be steps for later boots.
 * @refusal: its reason, unless that is the missing module
 * @advice: what is left as it is, and should be known
 * @reason: the target and why, if that was ours to choose; or NULL
 * @better_target: a warning that names one, for when the steps succeed; or NULL
 * @room: all the swap that there is to be on zram
 * @is_pending: a reboot will do what cannot be done now
 * @unmeasured: a bit for each codec whose cost it had to guess
 * @cost: the share of its size that a page in swap usually takes in zram
 * @resident_cost: likewise, for one in RAM
 * @phase: that of the next step to be added
 * @zswap: as the steps so far leave it
 * @texts: likewise, those of our files
 */
struct plan {
	const struct machine *machine;
	struct request request;
	struct wish wish;
	struct baseline baseline;
	struct step *steps;
	size_t count;
	int code;
	const char *refusal;
	struct paths advice;
	const char *reason;
	const char *better_target;
	u64 room;
	bool is_pending;
	unsigned int unmeasured;
	double cost;
	double resident_cost;
	enum phase phase;
	struct zswap_state zswap;
	const char *texts[NR_FILES];
};

#define for_each_step(step, plan) \
	for (const struct step *step = (plan)->steps; step != (plan)->steps + (plan)->count; step++)

typedef void planner_t(struct plan *plan);

struct plan make_plan(planner_t *planner, const struct machine *machine,
		      const struct request *request);
bool plan_has_changes(const struct plan *plan);

planner_t plan_choice;
planner_t plan_use;
planner_t plan_tidying;
planner_t plan_migration;
planner_t plan_rollback;
planner_t plan_boot;
planner_t plan_fallback;
planner_t plan_generator_fallback;
planner_t plan_sleep;
planner_t plan_waking;
planner_t plan_defaults;

/* What our unit has to wait for, before it acts or before it ends. */
bool boot_awaits_owner(const struct machine *machine);
bool boot_awaits_disk(const struct machine *machine);
bool boot_needs_a_disk(const struct machine *machine);

bool drain_must_stop(const struct plan *plan, const struct machine *now, const char *path);
const char *kept_levels(const struct zram_list *zram, int level);

#endif /* HUFFCTL_POLICY_PLAN_H */
