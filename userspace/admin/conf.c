// SPDX-License-Identifier: GPL-2.0
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#include <ctype.h>
#include <fnmatch.h>
#include <glob.h>
#include <regex.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/error.h"
#include "cli/text.h"
#include "conf.h"

#define BLANKS		" \t"
#define EXPORT		"export"

static char *trim(char *text)
{
	char *end = strchr(text, '\0');

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	return text + strspn(text, BLANKS);
}

static bool is_quote(char character)
{
	return character == '"' || character == '\'';
}

/* Without a @value, the line is a stray. */
static void add_line(struct conf *conf, const struct conf_line *place, const char *key,
		     const char *value)
{
	conf->lines = xreallocarray(conf->lines, conf->count + 1, sizeof(*conf->lines));
	conf->lines[conf->count++] = (struct conf_line){
		.file = xasprintf("%s", place->file),
		.number = place->number,
		.section = xasprintf("%s", place->section),
		.key = xasprintf("%s", key),
		.value = xasprintf("%s", value ?: ""),
		.is_stray = !value,
	};
}

static char *ini_value(char *text)
{
	char *end = is_quote(text[0]) ? strchr(text + 1, text[0]) : NULL;

	if (!end)
		return text;
	memmove(end, end + 1, strlen(end));
	return text + 1;
}

static void parse_ini_line(struct conf *conf, struct conf_line *place, char *line)
{
	char *text = trim(line), *key;

	if (!text[0] || is_comment(line))
		return;
	if (text[0] == '[' && strchr(text, ']')) {
		place->section = trim(strsep(&text, "]") + 1);
		add_line(conf, place, "", "");
		text = trim(text);
	}
	if (is_comment(text) || !strpbrk(text, "=:") || !strcspn(text, "=:")) {
		if (text[0])
			add_line(conf, place, text, NULL);
		return;
	}
	key = trim(strsep(&text, "=:"));
	add_line(conf, place, key, ini_value(trim(text)));
}

/* Takes quotes and escapes out of a value, in place. Returns what follows a semicolon, or NULL. */
static char *end_shell_value(char *text)
{
	char *out = text, *end = text, *rest, quote = '\0';
	bool word_ended = false;

	for (; *text; text++) {
		if (!quote && (*text == ';' || (*text == '#' && word_ended)))
			break;
		word_ended = isblank((unsigned char)*text) || *text == quote;
		if (quote ? *text == quote : is_quote(*text) && strchr(text + 1, *text)) {
			quote = quote ? '\0' : *text;
			end = out;
			continue;
		}
		if (*text == '\\' && text[1] && (!quote || (quote == '"' && text[1] == '"')))
			text++;
		*out++ = *text;
		if (quote || !isblank((unsigned char)*text))
			end = out;
	}
	rest = *text == ';' ? text + 1 : NULL;
	*end = '\0';
	return rest;
}

static void parse_shell_line(struct conf *conf, struct conf_line *place, char *line)
{
	char *key = trim(line), *value, *rest;
	size_t length;

	if (!key[0] || is_comment(key))
		return;
	if (!strncmp(key, EXPORT, strlen(EXPORT)) && isblank((unsigned char)key[strlen(EXPORT)]))
		key = trim(key + strlen(EXPORT));
	length = strcspn(key, "=:" BLANKS);
	value = key + length + strspn(key + length, BLANKS);
	if (!length || (*value != '=' && *value != ':')) {
		add_line(conf, place, key, NULL);
		return;
	}
	value = trim(value + 1);
	key[length] = '\0';
	if (*value == '#')
		*value = '\0';
	rest = end_shell_value(value);
	add_line(conf, place, key, value);
	if (rest && strchr(rest, '='))
		parse_shell_line(conf, place, rest);
}

static size_t line_end_size(const char *text)
{
	return text[0] == '\r' ? 1 + (text[1] == '\n') : text[0] == '\n';
}

/* Cuts a line off @rest, joined with those that continue it, and counts them in @lines. */
static char *next_line(char **rest, unsigned int *lines)
{
	char *line = *rest, *out = line, *in = line;
	bool can_continue = !is_comment(line + strspn(line, BLANKS));

	for (++*lines; *in && !line_end_size(in);) {
		if (can_continue && *in == '\\' && line_end_size(in + 1)) {
			in += 1 + line_end_size(in + 1);
			++*lines;
		} else {
			*out++ = *in++;
		}
	}
	*rest = in + line_end_size(in);
	*out = '\0';
	return line;
}

/**
 * conf_parse() - add the lines of a text, but for comments and empty ones
 * @conf: those so far
 * @file: where the text is from
 * @text: the text
 */
void conf_parse(struct conf *conf, const char *file, const char *text)
{
	struct conf_line place = { .file = (char *)file, .section = "" };
	char *copy = xasprintf("%s", text), *rest = copy;
	unsigned int lines = 0;

	while (*rest) {
		/* Files that were joined have one in the middle. */
		if (!strncmp(rest, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
			rest += strlen(BYTE_ORDER_MARK);
		place.number = lines + 1;
		if (conf->is_shell)
			parse_shell_line(conf, &place, next_line(&rest, &lines));
		else
			parse_ini_line(conf, &place, next_line(&rest, &lines));
	}
	free(copy);
}

/**
 * conf_read() - add the lines of a file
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
	else if (!conf->denied && access(file, R_OK) && errno == EACCES)
		conf->denied = xasprintf("%s", file);
	conf->changed = max(conf->changed, file_changed(file));
	free(text);
	return found;
}

/* Returns the first of the files whose name comes next after @last, or NULL. */
static const char *next_drop_in(const glob_t *files, const char *last, const char *but)
{
	const char *next = NULL;

	for (size_t i = 0; i < files->gl_pathc; i++) {
		const char *path = files->gl_pathv[i], *name = basename(path);

		if (fnmatch(but, path, 0) && strcmp(name, last) > 0 &&
		    (!next || strcmp(name, basename(next)) < 0))
			next = path;
	}
	return next;
}

/**
 * conf_read_drop_ins() - add the lines of each *.conf, in the order of their names
 * @conf: those so far
 * @folders: up to a NULL. A file hides those of its name in later folders.
 * @but: a pattern for the paths of files that are taken to be missing, or an empty one
 */
void conf_read_drop_ins(struct conf *conf, const char *const folders[], const char *but)
{
	const char *file = "";
	glob_t files = {};

	for (size_t i = 0; folders[i]; i++) {
		char *pattern = xasprintf("%s/*.conf", folders[i]);

		glob(pattern, i ? GLOB_APPEND : 0, NULL, &files);
		free(pattern);
		if (!conf->denied && access(folders[i], R_OK) && errno == EACCES)
			conf->denied = xasprintf("%s", folders[i]);
	}
	while ((file = next_drop_in(&files, basename(file), but)))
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
		if (!line->is_stray && !strcmp(line->section, section) && !strcmp(line->key, key))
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

static char *find_in_file(const char *file, const regex_t *expression)
{
	char *text = read_text(file), *rest = text, *place = NULL;
	unsigned int lines = 0;

	while (rest && *rest && !place) {
		unsigned int number = lines + 1;
		const char *line = trim(next_line(&rest, &lines));

		if (!is_comment(line) && !regexec(expression, line, 0, NULL, 0))
			place = xasprintf("%s:%u", file, number);
	}
	free(text);
	return place;
}

static bool is_hidden(const glob_t *files, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (!strcmp(basename(files->gl_pathv[i]), basename(files->gl_pathv[index])))
			return true;
	return false;
}

/**
 * find_mention() - search files of any syntax, but for their comments
 * @pattern: the files, as for glob() with braces. One hides the later ones of its name.
 * @expression: an extended regular expression
 *
 * Return: FILE:NUMBER of the first line that matches, to free(); or NULL.
 */
char *find_mention(const char *pattern, const char *expression)
{
	char *place = NULL;
	glob_t files = {};
	regex_t compiled;

	if (regcomp(&compiled, expression, REG_EXTENDED | REG_NOSUB))
		die(EXIT_ERROR, "out of memory");
	glob(pattern, GLOB_BRACE, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc && !place; i++)
		if (!is_hidden(&files, i))
			place = find_in_file(files.gl_pathv[i], &compiled);
	globfree(&files);
	regfree(&compiled);
	return place;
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
	free(conf->denied);
	*conf = (struct conf){};
}
