// SPDX-License-Identifier: GPL-2.0
/* The lines that zram-generator refuses, ignores or overrides. */
#include <limits.h>

#include "cli/text.h"
#include "generator.h"
#include "script.h"

/* Well beyond any use, and far below what a mistaken unit gives. */
#define MAX_TIMES_RAM	64

static bool is_one_of(const char *key, const char *const keys[])
{
	while (*keys && strcmp(*keys, key))
		keys++;
	return *keys;
}

#define IS_ONE_OF(key, ...)	is_one_of(key, (const char *const[]){ __VA_ARGS__, NULL })

/* The generator knows more than formula_value(): comparisons, functions and its own variables. */
static bool is_bad_formula(const struct generator *generator, const char *formula)
{
	static const char *const functions[] = { "log(", "sign(", "sin", "cos", "tan" };

	for_each_line(line, &generator->owner->settings)
		if (starts_with(line->key, "set!") && !strchr(formula, '#'))
			return false;
	for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
		if (strstr(formula, functions[i]) && !strchr(formula, '#'))
			return false;
	return !strpbrk(formula, "<>=!&|") && !(generator_value(generator, formula) >= 0);
}

/* Returns whether zram-generator stops at the line, and sets nothing up. */
static bool is_fatal(const struct generator *generator, const struct conf_line *line)
{
	const char *key = line->key, *value = line->value;
	u64 number;

	if (line->is_stray)
		return is_comment(key);
	if (!is_zram_name(line->section) || generator_lacks(generator, key))
		return false;
	if (IS_ONE_OF(key, SIZE_KEY, LIMIT_KEY, FRACTION_KEY))
		return is_bad_formula(generator, value);
	if (IS_ONE_OF(key, MAX_SIZE_KEY, "host-memory-limit", "memory-limit"))
		return strcmp(value, "none") && !parse_number(value, &number);
	if (!strcmp(key, PRIORITY_KEY))
		return strcmp(value, "-1") && (!parse_number(value, &number) || number > INT16_MAX);
	return IS_ONE_OF(key, BACKING_KEY, "mount-point") && value[0] != '/';
}

/* Returns why zram-generator passes over a line, or NULL. */
static const char *why_ignored(const struct generator *generator, const struct conf_line *line)
{
	if (line->is_stray)
		return "is no setting, and spoils the one after it";
	if (!line->section[0])
		return strchr(line->key, '!') ? NULL : "stands before any section such as [zram0]";
	if (!is_zram_name(line->section))
		return line->key[0] ? NULL : "opens a section that is not one such as [zram0]";
	if (generator_lacks(generator, line->key))
		return formatted("has %s, which takes zram-generator %s, and this one is %s",
				 line->key, generator_lacks(generator, line->key),
				 generator->version);
	if (IS_ONE_OF(line->key, "", ALGORITHM_KEY, SIZE_KEY, FRACTION_KEY, MAX_SIZE_KEY, LIMIT_KEY,
		      PRIORITY_KEY, BACKING_KEY, "host-memory-limit", "memory-limit", "mount-point",
		      "fs-type", "options"))
		return NULL;
	return "has a key that zram-generator does not know";
}

static bool is_admins_last(const struct conf *conf, const struct conf_line *line)
{
	for (const struct conf_line *next = line + 1; next < conf->lines + conf->count; next++)
		if (is_under_etc(next->file) && !strcmp(next->section, line->section) &&
		    !strcmp(next->key, line->key))
			return false;
	return true;
}

/* Admins override their own lines on purpose, but seldom so as to lose huffcomp. */
static void check_override(struct owner *owner, const struct conf_line *line)
{
	const struct conf *conf = &owner->settings;
	const struct conf_line *winner = strcmp(line->key, SIZE_KEY) ?
					 conf_find(conf, line->section, line->key) :
					 generator_size_line(conf, line->section);
	bool same_key = !strcmp(winner->key, line->key);
	bool loses_huffcomp = asks_for_huffcomp(line) && !strstr(winner->value, ALGORITHM);
	struct flaw *flaw;

	if ((same_key && !strcmp(winner->value, line->value)) ||
	    (!loses_huffcomp && !is_admins_last(conf, line)))
		return;
	flaw = flaw_add(&owner->flaws, FLAW_OVERRIDDEN,
			loses_huffcomp ? "remove the line that you do not want" :
			same_key ? "move that line, with its section, to a file in /etc" DROP_INS
				   " whose name sorts after the other's, and reboot" :
				   "give the size with only one of those keys, and reboot",
			"%s asks for %s = %s, but %s overrides it with %s%s%s", conf_place(line),
			line->key, line->value, conf_place(winner), same_key ? "" : winner->key,
			same_key ? "" : " = ", winner->value);
	flaw->loses_huffcomp = loses_huffcomp;
	flaw->is_of_algorithm = !strcmp(line->key, ALGORITHM_KEY);
	flaw->device = line->section;
}

static void check_line(const struct generator *generator, const struct conf_line *line)
{
	struct owner *owner = generator->owner;
	double size = line == generator_size_line(&owner->settings, line->section) &&
		      !strcmp(line->key, SIZE_KEY) ? generator_value(generator, line->value) : 0;

	if (is_fatal(generator, line)) {
		flaw_add(&owner->flaws, FLAW_INVALID, CORRECT_IT,
			 "%s: zram-generator refuses %s" LOSES_SWAP, conf_place(line),
			 line->is_stray || strchr(line->value, '#') ?
			 "a comment that does not start its line" : "that value");
	} else if (size / MAX_TIMES_RAM > generator->machine->memory.ram) {
		flaw_add(&owner->flaws, FLAW_INVALID, CORRECT_IT,
			 "%s asks for %s, since zram-generator counts in MiB", conf_place(line),
			 size_text(min_t(double, size, LLONG_MAX)));
	} else if (is_under_etc(line->file)) {
		if (why_ignored(generator, line))
			flaw_add(&owner->flaws, FLAW_IGNORED, CORRECT_IT, "%s %s", conf_place(line),
				 why_ignored(generator, line));
		else if (line->key[0] && is_zram_name(line->section))
			check_override(owner, line);
	}
}

/* Its unit waits for that device, and zram must have it to itself. */
static void check_backing(const struct generator *generator, struct asked *asked)
{
	const struct conf_line *line = asked->lines[ASPECT_BACKING];
	const char *path = asked->device.backing, *why;

	if (!line || path[0] != '/')
		return;
	if (!exists("%s", path))
		why = "does not exist";
	else if (find_area(&generator->machine->swaps, path))
		why = "is in use as swap";
	else if (find_mount(basename(path)).path)
		why = "is mounted";
	else
		return;
	asked->is_broken = flaw_add(&generator->owner->flaws, FLAW_INVALID, CORRECT_IT,
				    "%s: the " BACKING_KEY " %s %s, so %s cannot be set up",
				    conf_place(line), line->value, why, asked->device.name);
}

static void check_unread(const struct generator *generator)
{
	const struct paths files = find_paths("/etc" DROP_INS "/*");
	struct owner *owner = generator->owner;

	for_each_line(line, &owner->settings)
		if (is_under_etc(line->file) && !generator->is_on)
			note_unread(&owner->flaws, line,
				    "zram-generator is not installed, or is off");
		else if (is_under_etc(line->file) && is_zram_name(line->section) &&
			 !find_asked(generator->machine, &generator_type, line->section))
			note_unread(&owner->flaws, line,
				    "a masked unit, host-memory-limit or a size of 0 leaves that device out");
	/* Not such as huffcomp.conf.off, which was put aside on purpose. */
	for_each_path(file, files)
		if (!strstr(basename(file), ".conf"))
			check_unread_file(&owner->flaws, file,
					  "zram-generator reads only files that end in .conf");
}

/**
 * generator_check_lines() - note each line that cannot have its effect
 * @generator: with its devices read
 */
void generator_check_lines(const struct generator *generator)
{
	struct owner *owner = generator->owner;
	bool stops = false;

	for_each_line(line, &owner->settings)
		if (generator->is_on)
			check_line(generator, line);
	for_each_flaw(flaw, &owner->flaws)
		stops |= flaw->kind == FLAW_INVALID;
	for (size_t i = 0; i < owner->nr_asked; i++) {
		owner->asked[i].is_broken = stops;
		check_backing(generator, &owner->asked[i]);
	}
	check_unread(generator);
}
