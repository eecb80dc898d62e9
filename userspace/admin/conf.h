/* SPDX-License-Identifier: GPL-2.0 */
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#ifndef HUFFCTL_CONF_H
#define HUFFCTL_CONF_H

#include "shim.h"

/**
 * struct conf_line - one setting
 * @file: where it stands
 * @number: its line there, from 1
 * @section: the last name in square brackets before it, or empty
 * @key: without a leading "export"; empty for the line that opens a section
 * @value: without enclosing quotes
 */
struct conf_line {
	char *file;
	unsigned int number;
	char *section;
	char *key;
	char *value;
};

/**
 * struct conf - settings; start from a cleared one, and end with conf_free()
 * @lines: in the order in which they apply
 * @count: how many
 * @is_shell: a square bracket starts a test, and not a section
 */
struct conf {
	struct conf_line *lines;
	size_t count;
	bool is_shell;
};

#define for_each_line(line, conf) \
	for (const struct conf_line *line = (conf)->lines; \
	     line != (conf)->lines + (conf)->count; line++)

/* Vendors keep their files elsewhere. */
static inline bool is_under_etc(const char *path)
{
	return !strncmp(path, "/etc/", strlen("/etc/"));
}

char *read_text(const char *path);
void make_folders(const char *file);
int save_text(const char *path, const char *text);
char *without_comment(const char *value);
void conf_parse(struct conf *conf, const char *file, const char *text);
bool conf_read(struct conf *conf, const char *file);
void conf_read_drop_ins(struct conf *conf, const char *const folders[], const char *but);
const struct conf_line *conf_find(const struct conf *conf, const char *section, const char *key);
const char *conf_value(const struct conf *conf, const char *section, const char *key);
char *conf_place(const struct conf_line *line);
void conf_free(struct conf *conf);

#endif /* HUFFCTL_CONF_H */
