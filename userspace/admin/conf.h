/* SPDX-License-Identifier: GPL-2.0 */
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#ifndef HUFFCTL_CONF_H
#define HUFFCTL_CONF_H

#include "cli/file.h"

#define UDEV_RULES	"{/etc,/run,/usr/local/lib,/usr/lib,/lib}/udev/rules.d/*.rules"

/**
 * struct conf_line - one setting
 * @file: where it stands
 * @number: its line there, from 1
 * @section: the last name in square brackets before it, or empty
 * @key: without a leading "export"; empty for the line that opens a section
 * @value: without quotes
 * @is_stray: it is no setting, and @key has its text. In an INI file, so is a comment that
 *	does not start its line.
 */
struct conf_line {
	char *file;
	unsigned int number;
	char *section;
	char *key;
	char *value;
	bool is_stray;
};

/**
 * struct conf - settings; start from a cleared one, and end with conf_free()
 * @lines: in the order in which they apply
 * @count: how many
 * @is_shell: they are a shell's variables, as people type them: there are no sections, and
 *	a comment may follow a value. Otherwise they are INI, as zram-generator reads that.
 * @changed: when the last of their files was, in nanoseconds since 1970
 * @denied: a file or folder that we may not read, or NULL
 */
struct conf {
	struct conf_line *lines;
	size_t count;
	bool is_shell;
	u64 changed;
	char *denied;
};

#define for_each_line(line, conf) \
	for (const struct conf_line *line = (conf)->lines; \
	     line != (conf)->lines + (conf)->count; line++)

/* Vendors keep their files elsewhere. */
static inline bool is_under_etc(const char *path)
{
	return !strncmp(path, "/etc/", strlen("/etc/"));
}

static inline bool is_comment(const char *text)
{
	return text[0] == '#' || text[0] == ';';
}

void conf_parse(struct conf *conf, const char *file, const char *text);
bool conf_read(struct conf *conf, const char *file);
void conf_read_drop_ins(struct conf *conf, const char *const folders[], const char *but);
const struct conf_line *conf_find(const struct conf *conf, const char *section, const char *key);
const char *conf_value(const struct conf *conf, const char *section, const char *key);
char *conf_place(const struct conf_line *line);
char *find_mention(const char *pattern, const char *expression);
void conf_free(struct conf *conf);

#endif /* HUFFCTL_CONF_H */
