// SPDX-License-Identifier: GPL-2.0
/* /etc/default/huffcomp: the level and the tables for every boot. */
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/text.h"
#include "defaults.h"
#include "units.h"

#define USUAL_PATH	"/etc/default/huffcomp"
#define CORRECT_IT	"correct that line, and run 'sudo huffctl apply'"
#define NONE_APPLIES	", so nothing in that file is applied"

/**
 * defaults_path() - find the file that the boot reads, which depends on the installation
 *
 * Return: its path.
 */
const char *defaults_path(void)
{
	struct conf unit = {};
	const char *operand;

	unit_read_settings(&unit, DEFAULTS_UNIT);
	operand = strstr(conf_value(&unit, "Service", "ExecStart"), " apply /");
	return operand ? strchr(operand, '/') : USUAL_PATH;
}

/* This and the next two return false once they have noted a flaw. */
static bool take_level(struct defaults *defaults, const struct conf_line *line)
{
	u64 level;

	if (!parse_number(line->value, &level) || level > HC_LEVEL_MAX)
		return !flaw_add(&defaults->flaws, FLAW_INVALID, CORRECT_IT,
				 "%s: the level must be from 0 to %u, not '%s'" NONE_APPLIES,
				 conf_place(line), HC_LEVEL_MAX, line->value);
	defaults->level_line = line;
	defaults->level = level;
	return true;
}

/* Returns NULL, or why @path cannot be used; errno is then EACCES if we may not read it. */
static const char *read_table(const char *path, struct code_set *codes)
{
	const char *flaw;
	struct stat file;
	FILE *stream;

	errno = 0;
	/* A pipe would hold up the boot. */
	if (!stat(path, &file) && !S_ISREG(file.st_mode))
		return "not a regular file";
	stream = fopen(path, "re");
	if (!stream)
		return strerror(errno);
	flaw = code_set_scan(stream, codes);
	fclose(stream);
	return flaw;
}

static bool take_table(struct defaults *defaults, const struct conf_line *line)
{
	const char *flaw;

	/* As for a service, whose folder is the root. */
	defaults->table = formatted("%s%s", line->value[0] == '/' ? "" : "/", line->value);
	defaults->table_changed = file_changed(defaults->table);
	defaults->codes = arena_adopt(xcalloc(1, sizeof(*defaults->codes)));
	flaw = read_table(rooted(defaults->table), defaults->codes);
	if (!flaw)
		defaults->table_line = line;
	else if (errno == EACCES && !defaults->conf.denied)
		defaults->conf.denied = defaults->table;
	else
		return !flaw_add(&defaults->flaws, FLAW_INVALID, CORRECT_IT,
				 "%s: %s: %s" NONE_APPLIES, conf_place(line), defaults->table,
				 flaw);
	return true;
}

/* Reading stops at a NUL, of which UTF-16 is full. */
static bool check_is_text(struct defaults *defaults, const char *path)
{
	const char *text = text_of("%s", path);
	struct stat file;

	return stat(rooted(path), &file) || S_ISCHR(file.st_mode) || access(rooted(path), R_OK) ||
	       (text && strlen(text) >= file.st_size) ||
	       !flaw_add(&defaults->flaws, FLAW_INVALID,
			 "save it as plain text, in UTF-8, and run 'sudo huffctl apply'",
			 "%s:1: this is not a file of plain text" NONE_APPLIES, path);
}

/**
 * defaults_read() - read the file, and check all of it
 * @defaults: the result. Lines that it has already come first.
 * @path: the file, which may be missing
 *
 * The last line for a setting counts, and an empty value is none.
 */
void defaults_read(struct defaults *defaults, const char *path)
{
	const struct conf_line *level = NULL, *table = NULL;
	bool is_valid = check_is_text(defaults, path);

	defaults->conf.is_shell = true;
	conf_read(&defaults->conf, path);
	for_each_line(line, &defaults->conf) {
		if (!line->is_stray && !strcasecmp(line->key, "LEVEL"))
			level = line;
		else if (!line->is_stray && !strcasecmp(line->key, "TABLE"))
			table = line;
		else
			flaw_add(&defaults->flaws, FLAW_IGNORED,
				 "write it as LEVEL=N or TABLE=FILE, or remove it, and run 'sudo huffctl apply'",
				 "%s: '%.60s' is not understood, and has no effect",
				 conf_place(line), line->key);
	}
	if (level && level->value[0])
		is_valid &= take_level(defaults, level);
	if (table && table->value[0])
		is_valid &= take_table(defaults, table);
	if (!is_valid) {
		defaults->level_line = NULL;
		defaults->table_line = NULL;
	}
}
