// SPDX-License-Identifier: GPL-2.0
/* Finding what sets up swap on zram when the machine boots. */
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "owner.h"

#define OTHER_STARTERS	"{/etc/{rc.local,rc[2S].d/S*,local.d/*.start,crontab,cron.d/*}," \
			"/var/spool/cron/{,crontabs/}root,/etc/udev/rules.d/*.rules}"

/* Those that are known by name, with the setting to change. */
static const struct {
	const char *unit;
	const char *name;
	const char *setting;
} others[] = {
	{ "armbian-zram-config.service", "Armbian's zram service",
	  "SWAP_ALGORITHM in /etc/default/armbian-zram-config" },
	{ "zramd.service", "zramd", "ALGORITHM in /etc/default/zramd" },
	{ "zram-swap.service", "zram-swap", "_zram_algorithm in /etc/default/zram-swap" },
};

static bool unit_runs_at_boot(const char *unit)
{
	return systemd_is_running() && unit_is_enabled(unit);
}

/* Returns the file's text with its comments blanked, to free(). A program has next to none. */
static char *read_commands(const char *path)
{
	char *text = read_text(path) ?: xcalloc(1, 1);

	for (char *line = text; *line; line += strspn(line, "\n")) {
		size_t length = strcspn(line, "\n");

		if (line[strspn(line, " \t")] == '#')
			memset(line, ' ', length);
		line += length;
	}
	return text;
}

/* A udev rule leaves the swapon to fstab. */
static bool sets_up_swap(const char *commands)
{
	return strstr(commands, "zram") &&
	       (strstr(commands, "swapon") || strstr(commands, "mkswap") ||
		strstr(commands, "ATTR{disksize}="));
}

static bool note_if_other(struct owner *owner, const char *path)
{
	char *commands = read_commands(path);
	char *file = sets_up_swap(commands) ? realpath(path, NULL) : NULL;
	bool found = file;

	if (found) {
		owner->kind = OWNER_OTHER;
		owner->name = "something that huffctl does not know";
		snprintf(owner->file, sizeof(owner->file), "the algorithm in %s", file);
		owner->is_admins = is_under_etc(file);
	}
	free(file);
	free(commands);
	return found;
}

/* In a file that starts things at boot, and in those that it names. */
static void look_for_other(struct owner *owner, const char *path, char *commands)
{
	char *word;

	if (note_if_other(owner, path))
		return;
	while ((word = strsep(&commands, " \t\n\"';="))) {
		word += strspn(word, "-@+!:");
		if (word[0] == '/' && !access(word, X_OK) && note_if_other(owner, word))
			return;
	}
}

static void look_into(struct owner *owner, const char *path)
{
	char *commands = read_commands(path);

	if (strstr(commands, "/pop-zram-config"))
		script_read(owner, OWNER_POP);
	else if (strstr(commands, "/zramswap start"))
		script_read(owner, OWNER_ZRAM_TOOLS);
	else if (owner->kind == OWNER_NONE)
		look_for_other(owner, path, commands);
	free(commands);
}

static void look_into_starters(struct owner *owner)
{
	glob_t files = {};

	glob(UNIT_LINKS "*.service", GLOB_BRACE, NULL, &files);
	glob(OTHER_STARTERS, GLOB_BRACE | GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc && !is_script(owner); i++) {
		const char *path = files.gl_pathv[i];

		if (!strstr(path, "/systemd/") || unit_runs_at_boot(basename(path)))
			look_into(owner, path);
	}
	globfree(&files);
}

/**
 * owner_read() - find zram's owner, and read its settings
 * @owner: the result, for owner_free()
 */
void owner_read(struct owner *owner)
{
	memset(owner, 0, sizeof(*owner));
	if (generator_read(owner))
		return;
	look_into_starters(owner);
	for (size_t i = 0; i < ARRAY_SIZE(others) && !is_script(owner); i++) {
		if (!unit_runs_at_boot(others[i].unit))
			continue;
		owner->kind = OWNER_OTHER;
		owner->name = others[i].name;
		owner->is_admins = false;
		strcpy(owner->file, others[i].setting);
	}
}

/**
 * owner_free() - free what owner_read() allocated
 * @owner: the owner
 */
void owner_free(struct owner *owner)
{
	conf_free(&owner->settings);
	conf_free(&owner->before);
}

/**
 * admins_size_place() - find where the admin has told the owner a size for swap
 * @owner: the owner
 *
 * Return: the place, to free(); or NULL.
 */
char *admins_size_place(const struct owner *owner)
{
	if (owner->kind == OWNER_GENERATOR)
		return conf_place(generator_admins_size(owner, generator_first_swap(owner)));
	return is_script(owner) ? script_admins_size(owner) : NULL;
}

/**
 * earlier_algorithm() - find the algorithm that huffcomp took the place of
 * @conf: an owner's settings
 * @section: the section, or an empty name
 * @key: the key that names the algorithm
 *
 * Return: the last value that is not huffcomp, or NULL.
 */
const char *earlier_algorithm(const struct conf *conf, const char *section, const char *key)
{
	const char *earlier = NULL;

	for_each_line(line, conf)
		if (!strcmp(line->section, section) && !strcmp(line->key, key) && !line->is_stray &&
		    !is_huffcomp(line->value))
			earlier = line->value;
	return earlier;
}
