// SPDX-License-Identifier: GPL-2.0
/* systemd's units, from their files: to ask systemd, an ordinary user would need D-Bus. */
#include <sys/stat.h>

#include "cli/clock.h"
#include "units.h"

/* In systemd's order. The first has the masks from the kernel's command line. */
#define UNIT_FILES	"{/run/systemd/generator.early," SYSTEMD_FOLDERS "system}/%s"
/* systemd keeps this link for the journal, from a service's start until it is inactive. */
#define INVOCATION	"/run/systemd/units/invocation:%s"

const char *const unit_names[NR_UNITS] = { BOOT_UNIT, ZSWAP_UNIT, TIMER_UNIT, DEFAULTS_UNIT };

/**
 * unit_is_masked() - find out whether the admin has ruled a unit out
 * @name: its full name
 *
 * Return: the answer.
 */
bool unit_is_masked(const char *name)
{
	const struct paths files = find_paths(UNIT_FILES, name);
	struct stat file;

	return files.count && !stat(rooted(files.of[0]), &file) && !file.st_size;
}

/* An image that is built to be reproducible has all its times at 0. */
static u64 link_made(const char *path, u64 earliest)
{
	struct stat link;

	return lstat(rooted(path), &link) ? 0 : max(timespec_ns(link.st_ctim), earliest ?: 1);
}

/**
 * unit_read() - find out how a unit stands
 * @name: its full name, or a pattern
 * @booted: when the machine did. One without a clock has the wrong time early in its boot.
 *
 * Return: the unit.
 */
struct unit unit_read(const char *name, u64 booted)
{
	const struct paths links = find_paths(UNIT_LINKS "%s", name);
	struct unit unit = {
		.is_installed = find_paths(UNIT_FILES, name).count && !unit_is_masked(name),
		.active = link_made(formatted(INVOCATION, name), booted),
	};

	if (links.count && exists("%s", links.of[0]) && !unit_is_masked(name))
		unit.enabled = link_made(links.of[0], 0);
	return unit;
}

/**
 * unit_read_settings() - read a unit's file and its drop-ins
 * @conf: gains their lines
 * @name: its full name
 */
void unit_read_settings(struct conf *conf, const char *name)
{
	const struct paths files = find_paths(UNIT_FILES, name);

	if (files.count && conf_read(conf, files.of[0]))
		conf_read_drop_ins(conf, formatted(UNIT_FILES ".d", name), "");
}
