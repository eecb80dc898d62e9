/* SPDX-License-Identifier: GPL-2.0 */
/* Files of KEY = VALUE lines and their drop-ins, with the place of each line. */
#ifndef HUFFCTL_MACHINE_CONF_H
#define HUFFCTL_MACHINE_CONF_H

#include "files.h"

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
 * @is_loose: a shell would not take it, for the blanks or the colon after its key
 */
struct conf_line {
	const char *file;
	unsigned int number;
	const char *section;
	const char *key;
	const char *value;
	bool is_stray;
	bool is_loose;
};

/**
 * struct conf - settings, in the arena; start from a cleared one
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
	const char *denied;
};

enum flaw_kind { FLAW_INVALID, FLAW_IGNORED, FLAW_OVERRIDDEN };

/**
 * struct flaw - a setting that cannot have its effect, as the reader of its file sees it
 * @kind: what becomes of it
 * @cause: what is wrong, with its place
 * @remedy: what to do
 * @loses_huffcomp: it asks for huffcomp, and so no longer matters once something else does
 * @is_of_algorithm: it asks for any, and so no longer matters once our wish does
 * @device: the zram device that it is about, or NULL
 */
struct flaw {
	enum flaw_kind kind;
	const char *cause;
	const char *remedy;
	bool loses_huffcomp;
	bool is_of_algorithm;
	const char *device;
};

struct flaws {
	struct flaw *of;
	size_t count;
};

#define for_each_flaw(flaw, flaws) \
	for (const struct flaw *flaw = (flaws)->of; flaw != (flaws)->of + (flaws)->count; flaw++)

#define for_each_line(line, conf) \
	for (const struct conf_line *line = (conf)->lines; \
	     line != (conf)->lines + (conf)->count; line++)

/* Vendors keep their files elsewhere. */
static inline bool is_under_etc(const char *path)
{
	return starts_with(path, "/etc/");
}

static inline bool is_comment(const char *text)
{
	return text[0] == '#' || text[0] == ';';
}

void conf_parse(struct conf *conf, const char *file, const char *text);
bool conf_read(struct conf *conf, const char *file);
void conf_read_drop_ins(struct conf *conf, const char *folders, const char *but);
const struct conf_line *conf_find(const struct conf *conf, const char *section, const char *key);
const char *conf_value(const struct conf *conf, const char *section, const char *key);
const char *conf_place(const struct conf_line *line);
const char *find_mention(const char *pattern, const char *word, const char *expression);
__printf(4, 5) struct flaw *flaw_add(struct flaws *flaws, enum flaw_kind kind, const char *remedy,
				     const char *cause, ...);

#endif /* HUFFCTL_MACHINE_CONF_H */
