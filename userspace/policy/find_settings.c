// SPDX-License-Identifier: GPL-2.0
/*
 * Comparing what the settings ask for with what runs.
 *
 * A difference is pending if its setting was changed after the last chance to apply it.
 * Otherwise that chance was missed, or undone, and it is a problem.
 */
#include "findings.h"
#include "parts.h"

#define SEE_JOURNAL	"; 'journalctl -b -u huffcomp' tells what this boot did"
#define APPLY		"run 'sudo huffctl apply'" SEE_JOURNAL
#define LOAD_AT_BOOT	"keep the table file on the root file system, and reboot" SEE_JOURNAL

/* Once huffcomp has a user, or "use zswap" has taken a device away, some lines do no harm. */
static bool is_moot(const struct flaw *flaw, const struct machine *machine)
{
	const struct zram_device *device = zram_find(&machine->zram, flaw->device ?: "");

	if (flaw->device && machine->state.wish.target == TARGET_ZSWAP &&
	    !(device && device->sizes[ZRAM_DISKSIZE]))
		return true;
	if (machine->state.lasting.target == TARGET_ZRAM)
		return flaw->loses_huffcomp || flaw->is_of_algorithm;
	return flaw->loses_huffcomp && flaw->kind == FLAW_IGNORED && machine->module.holders;
}

static void add_flaws(struct findings *findings, const struct flaws *flaws, const char *denied)
{
	static const enum problem_id ids[] = {
		[FLAW_INVALID] = SETTING_INVALID,
		[FLAW_IGNORED] = SETTING_IGNORED,
		[FLAW_OVERRIDDEN] = SETTING_OVERRIDDEN,
	};
	const char *use = NULL;

	if (denied)
		note_add(findings, UNSEEN_SETTINGS, "%s, which you may not read", denied);
	for_each_flaw(flaw, flaws) {
		if (is_moot(flaw, findings->machine))
			continue;
		if (flaw->loses_huffcomp)
			use = use ?: use_remedy(findings, TARGET_ZRAM, FOR_GOOD);
		problem_add(findings, ids[flaw->kind], flaw->loses_huffcomp ?
			    formatted("%s; or %s", use, flaw->remedy) : flaw->remedy, "%s",
			    flaw->cause);
	}
}

/* Returns until when a setting that was @changed then has to wait, or NULL if it need not. */
static const char *wait_of(const struct machine *machine, u64 changed, bool is_busy)
{
	if (is_busy)
		return changed > machine->kernel.booted ? "the next boot" : NULL;
	if (changed > (machine->units[UNIT_DEFAULTS].active ?: machine->kernel.booted))
		return "'sudo huffctl apply', or the next boot";
	return NULL;
}

static const char *why_not_applied(const struct machine *machine)
{
	return machine->has_systemd && !machine->units[UNIT_DEFAULTS].enabled ?
	       ", and " DEFAULTS_UNIT " is masked or not installed" : "";
}

static void compare_level(struct findings *findings, const struct defaults *defaults)
{
	const struct machine *machine = findings->machine;
	const struct state *state = &machine->state;
	const char *place = conf_place(defaults->level_line), *wait;
	int level = defaults->level;

	if (state->lasting.level != LEVEL_NONE && state->lasting.level != level) {
		problem_add(findings, SETTING_OVERRIDDEN,
			    "remove the first of those lines, or give its level to 'sudo huffctl use' with --level and --permanent",
			    "%s asks for level %d, but %s overrides it with %d", place, level,
			    conf_place(conf_find(&state->lasting_lines, "", "level")),
			    state->lasting.level);
		return;
	}
	if (machine->module.level == level)
		return;
	wait = state->texts[FILE_LIVE_WISH] && state->wish.level != LEVEL_NONE ? "the next boot" :
	       wait_of(machine, defaults->conf.changed, level_pinned_by(&machine->zram));
	if (wait)
		note_add(findings, PENDING_LEVEL,
			 "%s asks for level %d, and the module has %u until %s",
			 place, level, machine->module.level, wait);
	else
		problem_add(findings, MODULE_SETTINGS, APPLY,
			    "%s asks for level %d, but the module has %u%s", place, level,
			    machine->module.level, why_not_applied(machine));
}

static void compare_tables(struct findings *findings, const struct defaults *defaults)
{
	const struct fingerprint wanted = code_set_fingerprint(defaults->codes);
	const struct module_info *module = &findings->machine->module;
	const char *place = conf_place(defaults->table_line);
	const char *wait = wait_of(findings->machine,
				   max(defaults->conf.changed, defaults->table_changed),
				   module->holders);

	if (!strcmp(wanted.text, module->fingerprint.text))
		return;
	if (wait)
		note_add(findings, PENDING_TABLES,
			 "%s asks for the tables %s, and the module has %s until %s", place,
			 wanted.text, module->fingerprint.text, wait);
	else
		problem_add(findings, MODULE_SETTINGS, module->holders ? LOAD_AT_BOOT : APPLY,
			    "%s asks for the tables %s, but the module has %s%s", place,
			    wanted.text,
			    module->fingerprint.text, why_not_applied(findings->machine));
}

static void compare_zswap(struct findings *findings)
{
	const struct zswap_state *zswap = &findings->machine->zswap;
	enum problem_id id = zswap->enabled ? ZSWAP_FALLBACK : ZSWAP_DISABLED;

	if (findings->machine->state.wish.target != TARGET_ZSWAP || !zswap->present ||
	    (zswap->enabled && is_huffcomp(zswap->compressor)) || findings->of[id].cause)
		return;
	/* To give it another compressor is the manual's way back by hand. */
	if (!is_huffcomp(zswap->compressor) && !findings->machine->state.lasting.target)
		return;
	problem_add(findings, id, use_remedy(findings, TARGET_ZSWAP, FOR_NOW),
		    "'huffctl use' asks for zswap with huffcomp, but zswap %s",
		    zswap->enabled ? formatted("uses %s", zswap->compressor) : "is disabled");
}

/* The choice and the sizes went by it. */
static bool find_missing_disk(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct state *state = &machine->state;

	if (!state->lasting.target || !state->lasting.disks || state->texts[FILE_LIVE_WISH] ||
	    swap_with_role(machine, ROLE_DISK) || machine->kernel.swaps_are_hidden ||
	    machine->swap_is_masked)
		return false;
	problem_add(findings, SWAP_MISSING,
		    "switch it on, and list it in /etc/fstab; if it is gone for good, run 'sudo huffctl use --permanent' again",
		    "there is no swap on a disk, though there was when huffctl made its choice");
	return true;
}

/* Returns whether our unit is still to act in this boot. */
static bool check_boot_unit(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct state *state = &machine->state;
	const struct unit *unit = &machine->units[UNIT_BOOT];

	if (!state->lasting.target || !machine->has_systemd)
		return false;
	if (!unit->enabled)
		problem_add(findings, SETTING_IGNORED,
			    formatted("%srun 'sudo huffctl use %s --permanent'",
				      unit->is_installed ? "" : "unmask or install it, and ",
				      target_names[state->lasting.target]),
			    "%s has no effect, since " BOOT_UNIT " is not enabled",
			    state_paths[FILE_WISH]);
	if (!unit->enabled || unit->enabled > machine->kernel.booted ||
	    state->texts[FILE_CONVERGED] || state->texts[FILE_LIVE_BASELINE])
		return false;
	note_add(findings, state->lasting.target == TARGET_ZRAM ? PENDING_ZRAM : PENDING_ZSWAP,
		 BOOT_UNIT " switches to huffcomp once the machine has started");
	return true;
}

/**
 * find_in_settings() - name each setting that does not have its effect
 * @findings: gains what is found
 */
void find_in_settings(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct defaults *defaults = &machine->defaults;
	/* Without all of an owner's files, or halfway through a switch, we would only guess. */
	bool is_unsure = check_boot_unit(findings) || machine->state.is_busy;

	add_flaws(findings, &defaults->flaws, defaults->conf.denied);
	add_flaws(findings, &machine->state.flaws, machine->state.lasting_lines.denied);
	for_each_owner(owner, machine) {
		add_flaws(findings, owner->settings.denied ? &(struct flaws){} : &owner->flaws,
			  owner->settings.denied);
		is_unsure |= !!owner->settings.denied;
	}
	if (machine->is_loaded && defaults->level_line)
		compare_level(findings, defaults);
	if (machine->is_loaded && defaults->table_line)
		compare_tables(findings, defaults);
	if (is_unsure)
		return;
	find_in_devices(findings);
	find_in_sizes(findings);
	if (!find_missing_disk(findings))
		compare_zswap(findings);
}
