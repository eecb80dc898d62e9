// SPDX-License-Identifier: GPL-2.0
/* Making a choice last, through the settings of zram's owner and our own units; and undoing it. */
#include <unistd.h>

#include "cli/spawn.h"
#include "cli/text.h"
#include "job.h"

#define DROP_IN		"/etc" DROP_INS "/" OUR_DROP_IN
/* pop-zram-config takes the less of a share of RAM, which goes up to this, and a size. */
#define POP_MAX_PERCENT	200
#define POP_NO_MAXIMUM	(1ULL << 40)

static void append_script_lines(char **text, const struct owner *owner,
				const struct sizing *sizing)
{
	xappend(text, OUR_LINES_BEGIN "ALGO=" ALGORITHM "\n");
	/* The script would read ahead, as it does for any algorithm but zstd. */
	if (owner->kind == OWNER_POP && !conf_find(&owner->before, "", "PAGE_CLUSTERS"))
		xappend(text, "PAGE_CLUSTERS=0\n");
	if (owner->kind == OWNER_POP && (sizing->mib || sizing->percent_of_ram))
		xappend(text, "PORTION=%u\nMAX_SIZE=%llu\n",
			sizing->percent_of_ram ?: POP_MAX_PERCENT, sizing->mib ?: POP_NO_MAXIMUM);
	else if (sizing->mib)
		xappend(text, "PERCENT=\nSIZE=%llu\n", sizing->mib);
	else if (sizing->percent_of_ram)
		xappend(text, "PERCENT=%u\n", sizing->percent_of_ram);
	xappend(text, OUR_LINES_END);
}

/* With a NULL @sizing, our lines go. So does a file that holds nothing else. */
static int edit_script_settings(const struct owner *owner, const struct sizing *sizing)
{
	char *old = read_text(owner->file), *new = without_our_lines(old ?: "");
	int ret = 0;

	if (sizing)
		append_script_lines(&new, owner, sizing);
	if (!old && !access(owner->file, F_OK))
		ret = sizing ? fail(EXIT_ERROR, "%s: cannot read", owner->file) : 0;
	else if (strcmp(old ?: "", new))
		ret = change_file(owner->file, new[0] ? new : NULL);
	free(new);
	free(old);
	return ret;
}

/* The owner may have changed since our settings were written, so this looks at all of them. */
static int remove_settings_but(enum owner_kind kept)
{
	int ret = kept == OWNER_GENERATOR ? 0 : change_file(DROP_IN, NULL);

	for (enum owner_kind kind = OWNER_ZRAM_TOOLS; !ret && kind <= OWNER_POP; kind++) {
		struct owner script = {};

		script_read(&script, kind);
		ret = kind == kept ? 0 : edit_script_settings(&script, NULL);
		owner_free(&script);
	}
	if (!is_dry_run())
		rmdir("/etc" DROP_INS);
	return ret;
}

static int write_settings(const struct owner *owner, const struct sizing *sizing)
{
	char *text;
	int ret;

	if (owner->kind != OWNER_GENERATOR)
		return is_script(owner) ? edit_script_settings(owner, sizing) : 0;
	text = drop_in_text(owner, sizing);
	ret = change_file(DROP_IN, text);
	free(text);
	return ret ?: is_dry_run() ? 0 : save_text(LIVE_DROP_IN, NULL);
}

static int set_enabled(enum unit_id id, bool wanted)
{
	const char *action = wanted ? "enable" : "disable";

	if (unit_is_enabled(unit_names[id]) == wanted)
		return 0;
	if (!is_dry_run() &&
	    !run_program(ARGV("systemctl", "--quiet", "--no-reload", action, unit_names[id])))
		return fail(EXIT_ERROR, "cannot %s %s", action, unit_names[id]);
	/* Stopping it undoes nothing. While it is active, status expects zswap on huffcomp. */
	if (id == UNIT_ZSWAP && !wanted && !is_dry_run() && unit_active_since(ZSWAP_UNIT))
		run_program(ARGV("systemctl", "--quiet", "stop", ZSWAP_UNIT));
	report_change("%s: %sd", unit_names[id], action);
	return 0;
}

static bool boot_unit_is_installed(void)
{
	struct conf unit = {};
	bool found = unit_read(&unit, unit_names[UNIT_BOOT]);

	conf_free(&unit);
	return found;
}

/**
 * check_permanent() - check that a choice can be made to last, if that was asked for
 * @job: the job
 * @sizing: for zram; NULL for zswap
 *
 * Return: 0, or an exit code once the error is reported.
 */
int check_permanent(const struct job *job, const struct sizing *sizing)
{
	const struct owner *owner = &job->owner;
	u64 pop_most = meminfo_bytes("MemTotal:") * POP_MAX_PERCENT / 100;

	if (!job->options.permanent)
		return 0;
	if (!systemd_is_running())
		return fail(EXIT_ERROR,
			    "--permanent needs systemd; have a boot script run this command without it");
	if (!boot_unit_is_installed())
		return fail(EXIT_ERROR, "--permanent needs %s, which is masked or not installed",
			    unit_names[UNIT_BOOT]);
	if (sizing && owner->kind == OWNER_OTHER)
		return fail(EXIT_ERROR,
			    "at boot, zram is set up by %s: change %s to huffcomp, and run 'huffcomp-zram enable'; without --permanent, this switches until the next boot",
			    owner->name, owner->file);
	if (sizing && owner->kind == OWNER_POP && sizing->mib > pop_most >> 20)
		return fail(EXIT_ERROR, "%s makes no device larger than %s", owner->name,
			    size_text(pop_most));
	return 0;
}

/**
 * make_permanent() - make the job's choice last
 * @job: one that has passed check_permanent()
 * @sizing: for zram; NULL for zswap
 *
 * The means to undo it come first, and the fallback before what may need it.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int make_permanent(const struct job *job, const struct sizing *sizing)
{
	bool timer = sizing && job->choice.timer;

	/* The timer that the admin enabled is for the admin to disable. */
	if ((job->baseline.enabled[UNIT_TIMER] || !job->lasting.timer) &&
	    !job->options.recompress_given)
		timer |= unit_is_enabled(unit_names[UNIT_TIMER]);
	return baseline_save(&job->baseline, true) ?: choice_save(&job->choice, true) ?:
	       set_enabled(UNIT_BOOT, true) ?: set_enabled(UNIT_ZSWAP, !sizing) ?:
	       set_enabled(UNIT_TIMER, timer) ?:
	       remove_settings_but(sizing ? job->owner.kind : OWNER_NONE) ?:
	       (sizing ? write_settings(&job->owner, sizing) : 0);
}

/**
 * undo_permanent() - have the machine boot as it did before
 * @job: the job
 *
 * Return: 0, or an exit code once the error is reported.
 */
int undo_permanent(const struct job *job)
{
	bool had_timer = job->baseline.enabled[UNIT_TIMER];
	int ret = remove_settings_but(OWNER_NONE);

	if (ret || access(CHOICE_FILE, F_OK))
		return ret;
	return set_enabled(UNIT_BOOT, false) ?:
	       set_enabled(UNIT_ZSWAP, job->baseline.enabled[UNIT_ZSWAP]) ?:
	       (had_timer || job->lasting.timer ? set_enabled(UNIT_TIMER, had_timer) : 0);
}
