// SPDX-License-Identifier: GPL-2.0
/* systemd's units, from their files: to ask systemd, an ordinary user would need D-Bus. */
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/text.h"
#include "system.h"
#include "unit.h"

#define UNIT_FOLDERS	"{/etc,/run,/usr/local/lib,/usr/lib,/lib}/systemd/system/"
/* systemd keeps this link for the journal, from a unit's start until it is inactive. */
#define INVOCATION	"/run/systemd/units/invocation:%s"

/**
 * systemd_is_running() - find out whether systemd booted this machine
 *
 * Return: the answer.
 */
bool systemd_is_running(void)
{
	return !access("/run/systemd/system", F_OK);
}

/**
 * is_run_by_unit() - find out whether this process is a unit's own command
 *
 * Return: the answer.
 */
bool is_run_by_unit(void)
{
	u64 pid;

	return parse_number(getenv("SYSTEMD_EXEC_PID") ?: "", &pid) && pid == getpid();
}

/**
 * unit_enabled_since() - find when a unit was told to start at boot
 * @unit: its full name
 *
 * Return: nanoseconds since 1970; or 0 if no target wants it, or it is masked.
 */
u64 unit_enabled_since(const char *unit)
{
	char *pattern = xasprintf(UNIT_LINKS "%s", unit);
	glob_t links = {};
	struct stat link;
	bool enabled;

	enabled = !glob(pattern, GLOB_BRACE, NULL, &links) && !access(links.gl_pathv[0], F_OK) &&
		  !lstat(links.gl_pathv[0], &link) && !is_masked("/etc/systemd/system/%s", unit);
	globfree(&links);
	free(pattern);
	/* An image that is built to be reproducible has all its times at 0. */
	return enabled ? timespec_ns(link.st_ctim) ?: 1 : 0;
}

/**
 * unit_active_since() - find when a unit was started
 * @unit: its full name
 *
 * Return: nanoseconds since 1970, and no earlier than the boot; or 0 if it is not active.
 */
u64 unit_active_since(const char *unit)
{
	char *path = xasprintf(INVOCATION, unit);
	struct stat link;
	bool active = !lstat(path, &link);

	free(path);
	/* A machine without a clock of its own has the wrong time early in its boot. */
	return active ? max(timespec_ns(link.st_ctim), boot_time()) : 0;
}

/**
 * unit_read() - read a unit's file and its drop-ins
 * @conf: gains their lines
 * @unit: its full name
 *
 * Return: false if it is masked or not installed.
 */
bool unit_read(struct conf *conf, const char *unit)
{
	char *pattern = xasprintf(UNIT_FOLDERS "%s", unit);
	glob_t files = {}, folders = {};
	bool found = !glob(pattern, GLOB_BRACE, NULL, &files) && conf_read(conf, files.gl_pathv[0]);

	xappend(&pattern, ".d");
	if (found && !glob(pattern, GLOB_BRACE, NULL, &folders))
		conf_read_drop_ins(conf, (const char *const *)folders.gl_pathv, "");
	globfree(&folders);
	globfree(&files);
	free(pattern);
	return found;
}
