// SPDX-License-Identifier: GPL-2.0
/*
 * Comparing what the settings ask for with what runs.
 *
 * A difference is pending if its setting was changed after the last chance to apply it.
 * Otherwise that chance was missed, or undone, and it is a problem.
 */
#include <unistd.h>

#include "cli/clock.h"
#include "diagnose.h"
#include "use/job.h"

#define SEE_JOURNAL	"; 'journalctl -b -u huffcomp' tells what this boot did"
#define APPLY		"run 'sudo huffctl apply'" SEE_JOURNAL
#define LOAD_AT_BOOT	"keep the table file on the root file system, and reboot" SEE_JOURNAL

static void read_choice(struct asked *asked, struct problems *problems)
{
	asked->choice.level = LEVEL_NONE;
	asked->choice_lines.is_shell = true;
	conf_read(&asked->choice_lines, CHOICE_FILE);
	for_each_line(line, &asked->choice_lines)
		if (!choice_take(&asked->choice, line))
			problem_add(problems, SETTING_IGNORED, "correct that line, or remove it",
				    "%s:%u is not understood, and has no effect", line->file,
				    line->number);
	choice_read(&asked->live, false);
	asked->is_temporary = !access(LIVE_CHOICE, F_OK);
}

static void asked_read(struct asked *asked, struct problems *problems)
{
	const struct conf *const all[] = {
		&asked->owner.settings, &asked->generator, &asked->defaults.conf,
		&asked->choice_lines,
	};
	char *path = defaults_path();

	owner_read(&asked->owner);
	asked->owner.is_only_read = true;
	generator_read_settings(&asked->generator, "/run/*" OUR_DROP_IN);
	defaults_read(&asked->defaults, path, problems);
	read_choice(asked, problems);
	for (size_t i = 0; i < ARRAY_SIZE(all); i++)
		if (all[i]->denied)
			note_add(problems, UNSEEN_SETTINGS, "%s, which you may not read",
				 all[i]->denied);
	free(path);
}

static void asked_free(struct asked *asked)
{
	owner_free(&asked->owner);
	conf_free(&asked->generator);
	defaults_free(&asked->defaults);
	conf_free(&asked->choice_lines);
}

/* Returns until when a setting that was @changed then has to wait, or NULL if it need not. */
static const char *wait_of(u64 changed, bool is_busy)
{
	if (is_busy)
		return changed > boot_time() ? "the next boot" : NULL;
	if (changed > (unit_active_since(DEFAULTS_UNIT) ?: boot_time()))
		return "'sudo huffctl apply', or the next boot";
	return NULL;
}

static const char *why_not_applied(void)
{
	if (systemd_is_running() && !unit_is_enabled(DEFAULTS_UNIT))
		return ", and " DEFAULTS_UNIT " is masked or not installed";
	return "";
}

static void compare_level(struct status *status, const struct asked *asked)
{
	const struct conf_line *line = asked->defaults.level_line;
	const struct conf_line *chosen = conf_find(&asked->choice_lines, "", "level");
	int level = asked->defaults.level;
	const char *wait;

	if (asked->choice.level != LEVEL_NONE && asked->choice.level != level) {
		problem_add(&status->problems, SETTING_OVERRIDDEN,
			    "remove the first of those lines, or give its level to 'sudo huffctl use' with --level and --permanent",
			    "%s:%u asks for level %d, but %s:%u overrides it with %d", line->file,
			    line->number, level, chosen->file, chosen->number, asked->choice.level);
		return;
	}
	if (status->module.level == level)
		return;
	wait = wait_of(asked->defaults.conf.changed, level_pinned_by(&status->zram));
	if (asked->is_temporary && asked->live.level != LEVEL_NONE)
		wait = "the next boot";
	if (wait)
		note_add(&status->problems, PENDING_LEVEL,
			 "%s:%u asks for level %d, and the module has %u until %s", line->file,
			 line->number, level, status->module.level, wait);
	else
		problem_add(&status->problems, MODULE_SETTINGS, APPLY,
			    "%s:%u asks for level %d, but the module has %u%s", line->file,
			    line->number, level, status->module.level, why_not_applied());
}

static void compare_tables(struct status *status, const struct defaults *defaults)
{
	struct fingerprint wanted = code_set_fingerprint(defaults->codes);
	u64 changed = max(defaults->conf.changed, file_changed(defaults->table));
	const char *wait = wait_of(changed, status->module.holders);
	const struct conf_line *line = defaults->table_line;
	const char *in_use = status->module.fingerprint.text;

	if (!strcmp(wanted.text, in_use))
		return;
	if (wait)
		note_add(&status->problems, PENDING_TABLES,
			 "%s:%u asks for the tables %s, and the module has %s until %s", line->file,
			 line->number, wanted.text, in_use, wait);
	else
		problem_add(&status->problems, MODULE_SETTINGS,
			    status->module.holders ? LOAD_AT_BOOT : APPLY,
			    "%s:%u asks for the tables %s, but the module has %s%s", line->file,
			    line->number, wanted.text, in_use, why_not_applied());
}

static void compare_zswap(struct status *status, const struct choice *choice)
{
	const struct zswap_state *zswap = &status->zswap;

	if (choice->target == TARGET_ZSWAP && zswap->present && !zswap->enabled &&
	    is_huffcomp(zswap->compressor) && !status->problems.of[ZSWAP_DISABLED].cause)
		problem_add(&status->problems, ZSWAP_DISABLED,
			    "run 'sudo huffctl use zswap'; or, if that was meant, 'sudo huffctl use previous'",
			    "'huffctl use' enabled zswap, but something has disabled it since");
}

/**
 * diagnose_settings() - name each setting that does not have its effect
 * @status: the machine as it runs, which gains what is found
 */
void diagnose_settings(struct status *status)
{
	struct asked asked = {};

	asked_read(&asked, &status->problems);
	/* One bad value keeps the whole file from being applied, and has been named. */
	if (status->problems.of[SETTING_INVALID].cause) {
		asked.defaults.level_line = NULL;
		asked.defaults.table_line = NULL;
	}
	if (status->loaded && asked.defaults.level_line)
		compare_level(status, &asked);
	if (status->loaded && asked.defaults.table_line)
		compare_tables(status, &asked.defaults);
	/* Without all of an owner's files, or halfway through a switch, we would only guess. */
	if (!asked.generator.denied && !asked.owner.settings.denied && !job_is_running()) {
		diagnose_lines(status, &asked);
		diagnose_devices(status, &asked);
		diagnose_sizes(status, &asked.live);
		compare_zswap(status, &asked.live);
	}
	asked_free(&asked);
}
