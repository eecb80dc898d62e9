// SPDX-License-Identifier: GPL-2.0
/* /etc/default/huffcomp: the level and the tables for every boot. */
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/text.h"
#include "defaults.h"
#include "unit.h"

#define USUAL_PATH	"/etc/default/huffcomp"
#define CORRECT_IT	"correct that line, and run 'sudo huffctl apply'"
#define NONE_APPLIES	", so nothing in that file is applied"

/**
 * defaults_path() - find the file that the boot reads, which depends on the installation
 *
 * Return: its path, to free().
 */
char *defaults_path(void)
{
	struct conf unit = {};
	const char *operand;
	char *path;

	unit_read(&unit, DEFAULTS_UNIT);
	operand = strstr(conf_value(&unit, "Service", "ExecStart"), " apply /");
	path = xasprintf("%s", operand ? strchr(operand, '/') : USUAL_PATH);
	conf_free(&unit);
	return path;
}

static void take_level(struct defaults *defaults, const struct conf_line *line,
		       struct problems *problems)
{
	u64 level;

	if (parse_number(line->value, &level) && level <= HC_LEVEL_MAX) {
		defaults->level_line = line;
		defaults->level = level;
		return;
	}
	problem_add(problems, SETTING_INVALID, CORRECT_IT,
		    "%s:%u: the level must be from 0 to %u, not '%s'" NONE_APPLIES, line->file,
		    line->number, HC_LEVEL_MAX, line->value);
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

static void take_table(struct defaults *defaults, const struct conf_line *line,
		       struct problems *problems)
{
	const char *flaw;

	/* As for a service, whose folder is the root. */
	defaults->table = xasprintf("%s%s", line->value[0] == '/' ? "" : "/", line->value);
	defaults->codes = xcalloc(1, sizeof(*defaults->codes));
	flaw = read_table(defaults->table, defaults->codes);
	if (!flaw)
		defaults->table_line = line;
	else if (errno == EACCES && !defaults->conf.denied)
		defaults->conf.denied = xasprintf("%s", defaults->table);
	else
		problem_add(problems, SETTING_INVALID, CORRECT_IT, "%s:%u: %s: %s" NONE_APPLIES,
			    line->file, line->number, defaults->table, flaw);
}

/* Reading stops at a NUL, of which UTF-16 is full. */
static void check_is_text(const char *path, struct problems *problems)
{
	char *text = read_text(path);
	struct stat file;

	if (!stat(path, &file) && !S_ISCHR(file.st_mode) && !access(path, R_OK) &&
	    (!text || strlen(text) < file.st_size))
		problem_add(problems, SETTING_INVALID,
			    "save it as plain text, in UTF-8, and run 'sudo huffctl apply'",
			    "%s:1: this is not a file of plain text" NONE_APPLIES, path);
	free(text);
}

/**
 * defaults_read() - read the file, and check all of it
 * @defaults: the result, for defaults_free(). Lines that it has already come first.
 * @path: the file, which may be missing
 * @problems: gains %SETTING_INVALID for a bad value, and %SETTING_IGNORED for other lines
 *
 * The last line for a setting counts, and an empty value is none.
 */
void defaults_read(struct defaults *defaults, const char *path, struct problems *problems)
{
	const struct conf_line *level = NULL, *table = NULL;

	defaults->conf.is_shell = true;
	conf_read(&defaults->conf, path);
	check_is_text(path, problems);
	for_each_line(line, &defaults->conf) {
		if (!line->is_stray && !strcasecmp(line->key, "LEVEL"))
			level = line;
		else if (!line->is_stray && !strcasecmp(line->key, "TABLE"))
			table = line;
		else
			problem_add(problems, SETTING_IGNORED,
				    "write it as LEVEL=N or TABLE=FILE, or remove it, and run 'sudo huffctl apply'",
				    "%s:%u: '%.60s' is not understood, and has no effect",
				    line->file, line->number, line->key);
	}
	if (level && level->value[0])
		take_level(defaults, level, problems);
	if (table && table->value[0])
		take_table(defaults, table, problems);
}

/**
 * defaults_free() - free what defaults_read() allocated
 * @defaults: the settings
 */
void defaults_free(struct defaults *defaults)
{
	conf_free(&defaults->conf);
	free(defaults->table);
	free(defaults->codes);
}

/**
 * level_pinned_by() - find what keeps the module's level from changing
 * @zram: the devices
 *
 * Return: a device that does, or NULL.
 */
const struct zram_device *level_pinned_by(const struct zram_list *zram)
{
	for_each_device(device, zram)
		if (device->shares_level && device->primary.level != LEVEL_NONE &&
		    !is_huffcomp_max(device->primary.name))
			return device;
	return NULL;
}
