// SPDX-License-Identifier: GPL-2.0
/* The settings around the swap: two sysctls, the module's level and the timer. */
#include "cli/spawn.h"
#include "device.h"
#include "job.h"

/* performance.rst has the reasons. */
static const int values[NR_SYSCTLS] = {
	[SYSCTL_SWAPPINESS] = 180,
	[SYSCTL_PAGE_CLUSTER] = 0,
};

static int change_sysctl(enum sysctl_id id, int value)
{
	int old = sysctl_value(id), error;
	char text[16];

	if (old == value)
		return 0;
	snprintf(text, sizeof(text), "%d", value);
	error = is_dry_run() ? 0 : write_line(text, "/proc/sys/vm/%s", sysctl_names[id]);
	if (error)
		return fail_errno(error, "cannot set vm.%s", sysctl_names[id]);
	report_change("vm.%s: %d -> %d", sysctl_names[id], old, value);
	return 0;
}

/**
 * tune_sysctls() - set those sysctls for swap in RAM that the admin has not set
 * @owner: zram's owner
 *
 * Return: 0, or an exit code once the error is reported.
 */
int tune_sysctls(const struct owner *owner)
{
	int ret = 0;

	for (int id = 0; id < NR_SYSCTLS && !ret; id++) {
		char *place = find_sysctl_setter(id, owner);

		if (!place)
			ret = change_sysctl(id, values[id]);
		else if (sysctl_value(id) != values[id])
			advise("vm.%s stays %d, since %s sets it; %d suits swap in RAM",
			       sysctl_names[id], sysctl_value(id), place, values[id]);
		free(place);
	}
	return ret;
}

/**
 * restore_sysctls() - undo tune_sysctls(), but for what the admin has set since
 * @baseline: the values from before
 * @owner: zram's owner
 *
 * Return: 0, or an exit code once the error is reported.
 */
int restore_sysctls(const struct baseline *baseline, const struct owner *owner)
{
	int ret = 0;

	for (int id = 0; id < NR_SYSCTLS && !ret; id++) {
		char *place = find_sysctl_setter(id, owner);

		if (!place && sysctl_value(id) == values[id])
			ret = change_sysctl(id, baseline->sysctls[id]);
		free(place);
	}
	return ret;
}

/**
 * change_level() - set the module's level, and report it
 * @level: the level, or %LEVEL_NONE to leave it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int change_level(int level)
{
	int ret;

	if (level < 0 || level == module_level())
		return 0;
	ret = is_dry_run() ? 0 : set_module_level(level);
	if (!ret)
		report_change("huffcomp: level %d", level);
	return ret;
}

/**
 * run_timer() - start or stop the timer for recompression
 * @wanted: whether it is to run
 *
 * Return: 0, or an exit code once the error is reported.
 */
int run_timer(bool wanted)
{
	const char *unit = unit_names[UNIT_TIMER], *action = wanted ? "start" : "stop";

	if (!systemd_is_running()) {
		if (wanted)
			advise("there is no systemd; run 'huffctl recompress' every hour");
		return 0;
	}
	if (run_program(ARGV("systemctl", "--quiet", "is-active", unit)) == wanted)
		return 0;
	if (!is_dry_run() && !run_program(ARGV("systemctl", "--quiet", action, unit)))
		return fail(EXIT_ERROR, "cannot %s %s", action, unit);
	report_change("%s: %s", unit, wanted ? "started" : "stopped");
	return 0;
}
