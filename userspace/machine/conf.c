// SPDX-License-Identifier: GPL-2.0
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#include <ctype.h>
#include <fnmatch.h>
#include <regex.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/error.h"
#include "cli/file.h"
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
	struct conf_line *line = arena_push(conf->lines, conf->count);

	*line = *place;
	line->key = key;
	line->value = value ?: "";
	line->is_stray = !value;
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
	if (starts_with(key, EXPORT) && isblank((unsigned char)key[strlen(EXPORT)]))
		key = trim(key + strlen(EXPORT));
	length = strcspn(key, "=:" BLANKS);
	value = key + length + strspn(key + length, BLANKS);
	if (!length || (*value != '=' && *value != ':')) {
		add_line(conf, place, key, NULL);
		return;
	}
	place->is_loose = key[length] != '=' || isblank((unsigned char)value[1]);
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
 * @file: where the text is from; this is not copied
 * @text: the text
 */
void conf_parse(struct conf *conf, const char *file, const char *text)
{
	struct conf_line place = { .file = file, .section = "" };
	char *rest = formatted("%s", text);
	unsigned int lines = 0;

	while (*rest) {
		/* Files that were joined have one in the middle. */
		if (starts_with(rest, BYTE_ORDER_MARK))
			rest += strlen(BYTE_ORDER_MARK);
		place.number = lines + 1;
		if (conf->is_shell)
			parse_shell_line(conf, &place, next_line(&rest, &lines));
		else
			parse_ini_line(conf, &place, next_line(&rest, &lines));
	}
}

static void note_denial(struct conf *conf, const char *path)
{
	if (!conf->denied && access(rooted(path), R_OK) && errno == EACCES)
		conf->denied = path;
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
	const char *text = text_of("%s", file);

	if (text)
		conf_parse(conf, file, text);
	else
		note_denial(conf, file);
	conf->changed = max(conf->changed, file_changed(file));
	return text;
}

/* Returns the first of the files whose name comes next after @last, or NULL. */
static const char *next_drop_in(struct paths files, const char *last, const char *but)
{
	const char *next = NULL;

	for_each_path(path, files)
		if (fnmatch(but, basename(path), FNM_EXTMATCH) &&
		    strcmp(basename(path), last) > 0 &&
		    (!next || strcmp(basename(path), basename(next)) < 0))
			next = path;
	return next;
}

/**
 * conf_read_drop_ins() - add the lines of each *.conf, in the order of their names
 * @conf: those so far
 * @folders: as for find_paths(). A file hides those of its name in later folders.
 * @but: a pattern for the names of files that are taken to be missing, or an empty one
 */
void conf_read_drop_ins(struct conf *conf, const char *folders, const char *but)
{
	const struct paths found = find_paths("%s", folders);
	const struct paths files = find_paths("%s/*.conf", folders);
	const char *file = "";

	for_each_path(folder, found)
		note_denial(conf, folder);
	while ((file = next_drop_in(files, basename(file), but)))
		conf_read(conf, file);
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
 * Return: FILE:NUMBER, or NULL.
 */
const char *conf_place(const struct conf_line *line)
{
	return line ? formatted("%s:%u", line->file, line->number) : NULL;
}

static const char *find_in_file(const char *file, const char *word, const regex_t *expression)
{
	char *text = read_text(rooted(file)), *rest = text && strstr(text, word) ? text : "";
	const char *place = NULL;
	unsigned int lines = 0;

	while (*rest && !place) {
		unsigned int number = lines + 1;
		const char *line = trim(next_line(&rest, &lines));

		if (!is_comment(line) && strstr(line, word) &&
		    !regexec(expression, line, 0, NULL, 0))
			place = formatted("%s:%u", file, number);
	}
	free(text);
	return place;
}

static bool is_hidden(struct paths files, size_t index)
{
	for (size_t i = 0; i < index; i++)
		if (!strcmp(basename(files.of[i]), basename(files.of[index])))
			return true;
	return false;
}

/**
 * find_mention() - search files of any syntax, but for their comments
 * @pattern: the files, as for find_paths(). One hides the later ones of its name.
 * @word: what the line must contain
 * @expression: an extended regular expression that it must match too
 *
 * Return: FILE:NUMBER of the first such line, or NULL.
 */
const char *find_mention(const char *pattern, const char *word, const char *expression)
{
	const struct paths files = find_paths("%s", pattern);
	const char *place = NULL;
	regex_t compiled;

	if (regcomp(&compiled, expression, REG_EXTENDED | REG_NOSUB))
		die(EXIT_ERROR, "out of memory");
	for (size_t i = 0; i < files.count && !place; i++)
		if (!is_hidden(files, i))
			place = find_in_file(files.of[i], word, &compiled);
	regfree(&compiled);
	return place;
}

/**
 * flaw_add() - note a setting that cannot have its effect
 * @flaws: those so far
 * @kind: what becomes of it
 * @remedy: what to do
 * @cause: what is wrong, as for printf()
 * @...: its arguments
 *
 * Return: the flaw.
 */
struct flaw *flaw_add(struct flaws *flaws, enum flaw_kind kind, const char *remedy,
		      const char *cause, ...)
{
	struct flaw *flaw = arena_push(flaws->of, flaws->count);
	va_list args;

	va_start(args, cause);
	*flaw = (struct flaw){ kind, vformat(cause, args), remedy };
	va_end(args);
	return flaw;
}
