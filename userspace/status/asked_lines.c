// SPDX-License-Identifier: GPL-2.0
/* Lines that zram's owner refuses, ignores or overrides, and those that no owner reads. */
#include <glob.h>

#include "admin/formula.h"
#include "cli/text.h"
#include "diagnose.h"

#define CORRECT_IT	"correct that line, and reboot"
#define LOSES_SWAP	", which costs the next boot its swap on zram"
/* Well beyond any use, and far below what a mistaken unit gives. */
#define MAX_TIMES_RAM	64
/* Pop!_OS ships this file, but its script reads another. */
#define POP_DECOY	"/etc/default/pop-zram"

static bool is_one_of(const char *key, const char *const keys[])
{
	while (*keys && strcmp(*keys, key))
		keys++;
	return *keys;
}

#define IS_ONE_OF(key, ...)	is_one_of(key, (const char *const[]){ __VA_ARGS__, NULL })

static bool asks_for_huffcomp(const struct conf_line *line)
{
	if (line->is_stray)
		return strstr(line->key, ALGORITHM) && !is_comment(line->key);
	return is_huffcomp(line->value);
}

/* The generator knows more than formula_value(): comparisons, log() and its own variables. */
static bool is_bad_formula(const struct conf *conf, const char *formula)
{
	for_each_line(line, conf)
		if (!strncmp(line->key, "set!", strlen("set!")) && !strchr(formula, '#'))
			return false;
	return !strpbrk(formula, "<>=!&|") && !strstr(formula, "log(") &&
	       !(formula_value(formula, meminfo_bytes("MemTotal:") >> 20) >= 0);
}

/* Returns whether zram-generator stops at the line, and sets nothing up. */
static bool is_fatal(const struct conf *conf, const struct conf_line *line)
{
	const char *key = line->key, *value = line->value;
	u64 number;

	if (line->is_stray)
		return is_comment(key);
	if (!is_zram_name(line->section))
		return false;
	if (IS_ONE_OF(key, SIZE_KEY, LIMIT_KEY, FRACTION_KEY))
		return is_bad_formula(conf, value);
	if (IS_ONE_OF(key, MAX_SIZE_KEY, "host-memory-limit", "memory-limit"))
		return strcmp(value, "none") && !parse_number(value, &number);
	if (!strcmp(key, PRIORITY_KEY))
		return strcmp(value, "-1") && (!parse_number(value, &number) || number > INT16_MAX);
	return IS_ONE_OF(key, BACKING_KEY, "mount-point") && value[0] != '/';
}

/* Returns why zram-generator passes over a line, or NULL. */
static const char *why_ignored(const struct conf_line *line)
{
	if (line->is_stray)
		return "is no setting, and spoils the one after it";
	if (!line->section[0])
		return strchr(line->key, '!') ? NULL : "stands before any section such as [zram0]";
	if (!is_zram_name(line->section))
		return line->key[0] ? NULL : "opens a section that is not one such as [zram0]";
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
static void check_override(struct problems *problems, const struct conf *conf,
			   const struct conf_line *line)
{
	const struct conf_line *winner = strcmp(line->key, SIZE_KEY) ?
					 conf_find(conf, line->section, line->key) :
					 generator_size_line(conf, line->section);
	bool same_key = !strcmp(winner->key, line->key);
	bool loses_huffcomp = asks_for_huffcomp(line) && !strstr(winner->value, ALGORITHM);

	if (!strcmp(basename(winner->file), OUR_DROP_IN) ||
	    (same_key && !strcmp(winner->value, line->value)) ||
	    (!loses_huffcomp && !is_admins_last(conf, line)))
		return;
	problem_add(problems, SETTING_OVERRIDDEN,
		    loses_huffcomp ? USE_FOR_GOOD ", or remove the line that you do not want" :
		    same_key ? "move that line, with its section, to a file in /etc" DROP_INS
			       " whose name sorts after the other's, and reboot" :
			       "give the size with only one of those keys, and reboot",
		    "%s:%u asks for %s = %s, but %s:%u overrides it with %s%s%s", line->file,
		    line->number, line->key, line->value, winner->file, winner->number,
		    same_key ? "" : winner->key, same_key ? "" : " = ", winner->value);
}

/* Once "use zswap" has taken a swap device away, it does not matter which of its lines wins. */
static bool is_retired(const struct status *status, const struct asked *asked, const char *name)
{
	const struct zram_device *device = layout_find(&status->zram, name);

	return asked->live.target == TARGET_ZSWAP && generator_swaps_on(&asked->owner, name) &&
	       !(device && device->sizes[ZRAM_DISKSIZE]);
}

static void check_generator_line(struct status *status, const struct asked *asked,
				 const struct conf_line *line)
{
	struct problems *problems = &status->problems;
	const struct conf *conf = &asked->generator;
	u64 size = line == generator_size_line(conf, line->section) &&
		   !strcmp(line->key, SIZE_KEY) ? generator_bytes(line->value) : 0;

	if (is_fatal(conf, line))
		problem_add(problems, SETTING_INVALID, CORRECT_IT,
			    "%s:%u: zram-generator refuses %s" LOSES_SWAP, line->file, line->number,
			    line->is_stray || strchr(line->value, '#') ?
			    "a comment that does not start its line" : "that value");
	else if (size / MAX_TIMES_RAM > meminfo_bytes("MemTotal:"))
		problem_add(problems, SETTING_INVALID, CORRECT_IT,
			    "%s:%u asks for %s, since zram-generator counts in MiB", line->file,
			    line->number, size_text(size));
	else if (!is_under_etc(line->file))
		return;
	else if (why_ignored(line))
		problem_add(problems, SETTING_IGNORED, CORRECT_IT, "%s:%u %s", line->file,
			    line->number, why_ignored(line));
	else if (line->key[0] && is_zram_name(line->section) &&
		 !is_retired(status, asked, line->section))
		check_override(problems, conf, line);
}

static void check_script(struct status *status, const struct owner *owner)
{
	const struct conf_line *size = script_size_line(owner, &owner->settings);
	struct zram_device device, running;
	bool gets_huffcomp;

	if (!script_device(owner, true, &device)) {
		problem_add(&status->problems, SETTING_INVALID, CORRECT_IT,
			    "%s:%u: %s cannot work out a size" LOSES_SWAP, owner->file,
			    size ? size->number : 1, owner->name);
		return;
	}
	/* Its unit may also hand it the file as an environment, which is read more loosely. */
	gets_huffcomp = is_huffcomp(device.primary.name) ||
			(zram_read(&running, device.name) && is_huffcomp(running.primary.name));
	for_each_line(line, &owner->settings) {
		if (!line->is_stray && !script_reads(owner, line->key))
			problem_add(&status->problems, SETTING_IGNORED, CORRECT_IT,
				    "%s:%u sets %s, which %s does not read", line->file,
				    line->number, line->key, owner->name);
		else if (!gets_huffcomp && asks_for_huffcomp(line))
			problem_add(&status->problems, SETTING_IGNORED,
				    "make ALGO=huffcomp, without blanks, the file's last line, and reboot",
				    "%s:%u asks for huffcomp, but %s reads the file as asking for %s",
				    line->file, line->number, owner->name, device.primary.name);
	}
}

static void name_unread(struct problems *problems, const struct conf_line *line, const char *why)
{
	problem_add(problems, SETTING_IGNORED, USE_FOR_GOOD ", or remove that line",
		    "%s:%u asks for huffcomp, but %s", line->file, line->number, why);
}

static void check_unread_file(struct problems *problems, const char *path, const char *why)
{
	struct conf conf = { .is_shell = true };

	conf_read(&conf, path);
	for_each_line(line, &conf)
		if (asks_for_huffcomp(line))
			name_unread(problems, line, why);
	conf_free(&conf);
}

/* Not such as huffcomp.conf.off, which was put aside on purpose. */
static void check_misnamed(struct problems *problems)
{
	glob_t files = {};

	glob("/etc" DROP_INS "/*", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		if (!strstr(basename(files.gl_pathv[i]), ".conf"))
			check_unread_file(problems, files.gl_pathv[i],
					  "zram-generator reads only files that end in .conf");
	globfree(&files);
}

static void check_unread(struct problems *problems, const struct asked *asked)
{
	const struct conf *conf = &asked->generator;
	enum owner_kind kind = asked->owner.kind;

	for_each_line(line, conf) {
		if (!asks_for_huffcomp(line) || !is_under_etc(line->file))
			continue;
		if (!generator_runs())
			name_unread(problems, line, "zram-generator is not installed, or is off");
		else if (is_zram_name(line->section) && !generator_sets_up(conf, line->section))
			name_unread(problems, line,
				    "a masked unit, host-memory-limit or a size of 0 leaves that device out");
	}
	check_misnamed(problems);
	if (kind != OWNER_ZRAM_TOOLS)
		check_unread_file(problems, ZRAM_TOOLS_FILE,
				  kind == OWNER_GENERATOR ? "zram-generator sets zram up" :
							    "zramswap.service is not enabled");
	if (kind != OWNER_POP)
		check_unread_file(problems, POP_FILE, "pop-zram-config does not set zram up");
	if (strcmp(asked->owner.file, POP_DECOY))
		check_unread_file(problems, POP_DECOY, "pop-zram-config reads " POP_FILE);
}

/**
 * diagnose_lines() - name each line of an owner's settings that cannot have its effect
 * @status: gains what is found
 * @asked: the settings
 */
void diagnose_lines(struct status *status, const struct asked *asked)
{
	if (generator_runs())
		for_each_line(line, &asked->generator)
			check_generator_line(status, asked, line);
	if (is_script(&asked->owner))
		check_script(status, &asked->owner);
	/* Once huffcomp has a user, what is left in another owner's file does no harm. */
	if (!status->module.holders)
		check_unread(&status->problems, asked);
}
