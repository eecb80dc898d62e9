// SPDX-License-Identifier: GPL-2.0
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/error.h"
#include "cli/outfile.h"
#include "cli/text.h"
#include "conf.h"

/**
 * read_text() - read a regular file, up to any NUL
 * @path: the file
 *
 * Return: the text, to free(); or NULL if there is none to be read.
 */
char *read_text(const char *path)
{
	char *text = NULL;
	struct stat status;
	size_t room;
	FILE *file;

	file = stat(path, &status) || !S_ISREG(status.st_mode) ? NULL : fopen(path, "re");
	if (!file)
		return NULL;
	if (getdelim(&text, &room, '\0', file) < 0) {
		free(text);
		text = feof(file) ? xcalloc(1, 1) : NULL;
	}
	fclose(file);
	return text;
}

/**
 * make_folders() - make the folders that lead to a file
 * @file: the file. An error shows when that is created.
 */
void make_folders(const char *file)
{
	char *path = xasprintf("%s", file);

	for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0755);
		*slash = '/';
	}
	free(path);
}

/**
 * save_text() - replace a file in one step, and make its folders if need be
 * @path: the file. It keeps its mode, and a link to it stays one.
 * @text: what it is to hold, or NULL to remove it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int save_text(const char *path, const char *text)
{
	struct stat old = { .st_mode = 0644 };
	struct outfile out;
	char *target;
	int ret;

	if (!text)
		return unlink(path) && errno != ENOENT ?
		       fail_errno(errno, "%s: cannot remove", path) : 0;
	target = realpath(path, NULL) ?: xasprintf("%s", path);
	make_folders(target);
	stat(target, &old);
	ret = outfile_open(&out, target, old.st_mode & ACCESSPERMS,
			   OUTFILE_REPLACE | OUTFILE_REGULAR);
	if (!ret) {
		ret = outfile_write(&out, text, strlen(text)) ?: outfile_commit(&out);
		outfile_discard(&out);
	}
	free(target);
	return ret;
}

static char *trim(char *text)
{
	char *end = strchr(text, '\0');

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	return text + strspn(text, " \t");
}

/**
 * without_comment() - cut off a comment that follows a value
 * @value: the value, of a kind that has no use for '#' or ';'
 *
 * Return: the rest, to free().
 */
char *without_comment(const char *value)
{
	size_t length = strcspn(value, "#;");

	while (length && isspace((unsigned char)value[length - 1]))
		length--;
	return xasprintf("%.*s", (int)length, value);
}

static char *unquote(char *text)
{
	char *end = text[0] == '"' || text[0] == '\'' ? strchr(text + 1, text[0]) : NULL;

	if (!end)
		return text;
	*end = '\0';
	return text + 1;
}

static void add_line(struct conf *conf, const char *file, unsigned int number, const char *section,
		     char *text)
{
	char *key = strsep(&text, "=");

	if (!strncmp(key, "export ", strlen("export ")))
		key += strlen("export ");
	conf->lines = xreallocarray(conf->lines, conf->count + 1, sizeof(*conf->lines));
	conf->lines[conf->count++] = (struct conf_line){
		.file = xasprintf("%s", file),
		.number = number,
		.section = xasprintf("%s", section),
		.key = xasprintf("%s", trim(key)),
		.value = xasprintf("%s", unquote(trim(text))),
	};
}

/**
 * conf_parse() - add the settings in a text, and skip its other lines
 * @conf: those so far
 * @file: where the text is from
 * @text: the text
 */
void conf_parse(struct conf *conf, const char *file, const char *text)
{
	char *copy = xasprintf("%s", text), *rest = copy, *line;
	const char *section = "";

	if (!strncmp(rest, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		rest += strlen(BYTE_ORDER_MARK);
	for (unsigned int number = 1; (line = strsep(&rest, "\n")); number++) {
		line = trim(line);
		if (line[0] == '[' && !conf->is_shell) {
			section = trim(strsep(&line, "]") + 1);
			add_line(conf, file, number, section, (char[]){ "=" });
		} else if (line[0] != '#' && line[0] != ';' && strchr(line, '=')) {
			add_line(conf, file, number, section, line);
		}
	}
	free(copy);
}

/**
 * conf_read() - add the settings in a file
 * @conf: those so far
 * @file: the file
 *
 * Return: whether it could be read.
 */
bool conf_read(struct conf *conf, const char *file)
{
	char *text = read_text(file);
	bool found = text;

	if (found)
		conf_parse(conf, file, text);
	free(text);
	return found;
}

/* Returns the first of the files whose name comes next after @last, or NULL. */
static const char *next_drop_in(const glob_t *files, const char *last)
{
	const char *next = NULL;

	for (size_t i = 0; i < files->gl_pathc; i++) {
		const char *name = basename(files->gl_pathv[i]);

		if (strcmp(name, last) > 0 && (!next || strcmp(name, basename(next)) < 0))
			next = files->gl_pathv[i];
	}
	return next;
}

/**
 * conf_read_drop_ins() - add the settings in each *.conf, in the order of their names
 * @conf: those so far
 * @folders: up to a NULL. A file hides those of its name in later folders.
 * @but: the name of a file to leave out, or an empty one
 */
void conf_read_drop_ins(struct conf *conf, const char *const folders[], const char *but)
{
	const char *file = "";
	glob_t files = {};

	for (size_t i = 0; folders[i]; i++) {
		char *pattern = xasprintf("%s/*.conf", folders[i]);

		glob(pattern, i ? GLOB_APPEND : 0, NULL, &files);
		free(pattern);
	}
	while ((file = next_drop_in(&files, basename(file))))
		if (strcmp(basename(file), but))
			conf_read(conf, file);
	globfree(&files);
}

/**
 * conf_find() - find the line that decides a setting
 * @conf: the settings
 * @section: its section, or an empty name
 * @key: its key
 *
 * Return: the last such line, or NULL.
 */
const struct conf_line *conf_find(const struct conf *conf, const char *section, const char *key)
{
	const struct conf_line *last = NULL;

	for_each_line(line, conf)
		if (!strcmp(line->section, section) && !strcmp(line->key, key))
			last = line;
	return last;
}

/**
 * conf_value() - conf_find() for the value alone
 * @conf: the settings
 * @section: its section, or an empty name
 * @key: its key
 *
 * Return: the value, which is empty if it is not set.
 */
const char *conf_value(const struct conf *conf, const char *section, const char *key)
{
	const struct conf_line *line = conf_find(conf, section, key);

	return line ? line->value : "";
}

/**
 * conf_place() - say where a line stands
 * @line: the line, or NULL
 *
 * Return: FILE:NUMBER, to free(); or NULL.
 */
char *conf_place(const struct conf_line *line)
{
	return line ? xasprintf("%s:%u", line->file, line->number) : NULL;
}

/**
 * conf_free() - free the settings, and leave none
 * @conf: the settings
 */
void conf_free(struct conf *conf)
{
	for_each_line(line, conf) {
		free(line->file);
		free(line->section);
		free(line->key);
		free(line->value);
	}
	free(conf->lines);
	*conf = (struct conf){};
}
