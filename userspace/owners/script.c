// SPDX-License-Identifier: GPL-2.0
/*
 * The settings of owners that are shell scripts.
 *
 * They are read, and never run. So we follow assignments, variables and arithmetic, and take
 * anything else for a value that we cannot tell.
 */
#include <ctype.h>
#include <math.h>

#include "formula.h"
#include "script.h"

/* Release 0.3.0 put its settings between these. */
#define OLD_BEGIN	"\n# Added by \"huffctl use zram\". \"huffctl use previous\" takes it out.\n"
#define OLD_END		"# End of huffctl's settings.\n"

#define NAME_CHARACTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
/* Variables may be made of others. */
#define MAX_DEPTH	3
#define MAX_LENGTH	80

/* Returns, byte for byte, what those lines were added to; or NULL if there are none. */
static const char *without_old_lines(const char *text)
{
	const char *begin = strstr(text, OLD_BEGIN);
	const char *end = begin ? strstr(begin, OLD_END) : NULL;

	if (!end)
		return NULL;
	end += strlen(OLD_END);
	/* What was added later must not join the line before ours. */
	if (*end && begin > text && begin[-1] != '\n')
		begin++;
	return formatted("%.*s%s", (int)(begin - text), text, end);
}

/**
 * script_read() - read a script's settings
 * @owner: gains them
 * @file: where they are
 */
void script_read(struct owner *owner, const char *file)
{
	const char *text = text_of("%s", file) ?: "";

	owner->file = file;
	owner->settings.is_shell = true;
	conf_read(&owner->settings, file);
	owner->clean_text = without_old_lines(text);
	if (!owner->clean_text)
		return;
	owner->old_text = text;
	owner->settings.count = 0;
	conf_parse(&owner->settings, file, owner->clean_text);
}

/* A unit may also hand its script the file as an environment, which is read more loosely. */
static const struct conf_line *find_before(const struct conf *conf, const struct conf_line *end,
					   const char *key)
{
	const struct conf_line *found = NULL;

	for (const struct conf_line *line = conf->lines; line != end; line++)
		if (!line->is_stray && !strcmp(line->key, key) &&
		    (!line->is_loose || !found || found->is_loose))
			found = line;
	return found;
}

/**
 * script_line() - find the line that decides a variable
 * @owner: the script
 * @key: the variable's name
 *
 * Return: the line, or NULL.
 */
const struct conf_line *script_line(const struct owner *owner, const char *key)
{
	return find_before(&owner->settings, owner->settings.lines + owner->settings.count, key);
}

/**
 * script_value() - script_line() for the value alone
 * @owner: the script
 * @key: the variable's name
 *
 * Return: the value as it is written, which is empty if it is not set.
 */
const char *script_value(const struct owner *owner, const char *key)
{
	const struct conf_line *line = script_line(owner, key);

	return line ? line->value : "";
}

static double evaluate(const struct conf *conf, const struct conf_line *line, int depth)
{
	const char *formula = "";

	if (!line || !depth || strlen(line->value) > MAX_LENGTH)
		return NAN;
	for (const char *at = line->value; *at;) {
		int length = strspn(at, NAME_CHARACTERS);
		const char *word = formatted("%.*s", length ?: 1, at);

		at += strlen(word);
		if (length && word[strspn(word, "0123456789")])
			word = formatted("%f", evaluate(conf, find_before(conf, line, word),
							depth - 1));
		if (!strchr("${}", word[0]))
			formula = formatted("%s%s", formula, word);
	}
	return strpbrk(line->value, ".^") ? NAN : floor(formula_value(formula, NAN));
}

/**
 * script_number() - work a variable out
 * @owner: the script
 * @key: the variable's name
 * @otherwise: the script's default
 *
 * Return: the number, or NaN.
 */
double script_number(const struct owner *owner, const char *key, double otherwise)
{
	return script_value(owner, key)[0] ?
	       evaluate(&owner->settings, script_line(owner, key), MAX_DEPTH) : otherwise;
}

static bool is_computed(const char *value)
{
	return strpbrk(value, "$`");
}

/**
 * earlier_algorithm() - find the algorithm that huffcomp took the place of
 * @conf: an owner's settings
 * @section: the section, or an empty name
 * @key: the key that names the algorithm
 *
 * Return: the last value that is not huffcomp, or NULL.
 */
const char *earlier_algorithm(const struct conf *conf, const char *section, const char *key)
{
	const char *earlier = NULL;

	for_each_line(line, conf)
		if (!strcmp(line->section, section) && !strcmp(line->key, key) && !line->is_stray &&
		    !is_huffcomp(line->value))
			earlier = line->value;
	return earlier;
}

/**
 * script_asks() - note that a script sets up swap on zram0, with the algorithm in ALGO
 * @owner: the script
 * @machine: the snapshot
 * @algorithm: the script's default
 * @size_key: the variable that has the most say in the size
 * @bytes: that size, or NaN
 *
 * Return: the device.
 */
struct asked *script_asks(struct owner *owner, const struct machine *machine, const char *algorithm,
			  const char *size_key, double bytes)
{
	const char *named = script_value(owner, "ALGO");
	const char *earlier = earlier_algorithm(&owner->settings, "", "ALGO") ?: algorithm;
	struct asked *asked = arena_push(owner->asked, owner->nr_asked);

	*asked = (struct asked){
		.device = { "zram0", .primary.level = LEVEL_NONE, .role = ROLE_FRONT,
			    .priority = DEFAULT_PRIORITY },
		.place = conf_place(script_line(owner, "ALGO")) ?: owner->name,
		.lines[ASPECT_ALGORITHM] = script_line(owner, "ALGO"),
		.lines[ASPECT_SIZE] = script_line(owner, size_key),
		.started = unit_read("zramswap.service", machine->kernel.booted).active,
		/* Another assignment may follow on the line. */
		.earlier = formatted("%.*s", (int)strcspn(earlier, " \t"), earlier),
	};
	if (bytes > 0 && bytes < BIT_ULL(62))
		asked->device.sizes[ZRAM_DISKSIZE] = round_up((u64)bytes,
							      machine->kernel.page_size);
	if (!is_computed(named))
		snprintf(asked->device.primary.name, ALGORITHM_NAME_SIZE, "%.*s",
			 (int)(strcspn(named, " \t") ?: strlen(algorithm)),
			 named[0] ? named : algorithm);
	return asked;
}

static bool has_word(const char *text, const char *word)
{
	for (const char *at = text; (at = strstr(at, word)); at++)
		if ((at == text || !strchr(NAME_CHARACTERS, at[-1])) &&
		    strspn(at, NAME_CHARACTERS) == strlen(word))
			return true;
	return false;
}

/**
 * script_check_size() - find out whether the admin gave a script's device its size
 * @owner: the script, after script_asks()
 * @is_as_shipped: the plain assignments leave the size as the package has it
 * @key: a variable that has a say in it
 * @other: another
 */
void script_check_size(struct owner *owner, bool is_as_shipped, const char *key, const char *other)
{
	struct asked *asked = owner->asked;
	const struct conf_line *decides = asked->lines[ASPECT_SIZE];

	if (decides && !asked->device.sizes[ZRAM_DISKSIZE] && !is_computed(decides->value) &&
	    owner->runs)
		asked->is_broken = flaw_add(&owner->flaws, FLAW_INVALID, CORRECT_IT,
					    "%s: %s cannot work out a size" LOSES_SWAP,
					    conf_place(decides), owner->name);
	/* A condition, or another file that is read in, can set it to anything. */
	for_each_line(line, &owner->settings) {
		const char *code = line->is_stray ? line->key : "";

		if (has_word(code, "if") || has_word(code, "case"))
			asked->device.sizes[ZRAM_DISKSIZE] = 0;
		if (has_word(code, key) || has_word(code, other) || has_word(code, "source") ||
		    starts_with(code, ". ") || strstr(code, " . ")) {
			asked->device.sizes[ZRAM_DISKSIZE] = 0;
			decides = is_as_shipped ? line : decides;
			is_as_shipped = false;
		}
	}
	if (!is_as_shipped)
		owner->keeps_size = formatted("%s sets it", conf_place(decides) ?: owner->file);
}

/**
 * note_unread() - note a line that asks for huffcomp, and that nothing reads
 * @flaws: those so far
 * @line: the line, which may ask for anything
 * @why: why nothing does
 */
void note_unread(struct flaws *flaws, const struct conf_line *line, const char *why)
{
	if (asks_for_huffcomp(line))
		flaw_add(flaws, FLAW_IGNORED, "remove that line", "%s asks for huffcomp, but %s",
			 conf_place(line), why)->loses_huffcomp = true;
}

/**
 * check_unread_file() - note_unread() for each line of a file
 * @flaws: those so far
 * @path: the file, which may be missing
 * @why: why nothing reads it
 */
void check_unread_file(struct flaws *flaws, const char *path, const char *why)
{
	struct conf conf = { .is_shell = true };

	conf_read(&conf, path);
	for_each_line(line, &conf)
		note_unread(flaws, line, why);
}

static bool is_used(const struct owner *owner, const char *commands, const char *key)
{
	for_each_line(line, &owner->settings)
		if (has_word(line->is_stray ? line->key : line->value, key))
			return true;
	return has_word(commands, key);
}

/**
 * script_check_lines() - note the lines of a script's settings that cannot have their effect
 * @owner: the script, after script_asks()
 * @script: its own file
 * @is_off: what to say if it does not run
 */
void script_check_lines(struct owner *owner, const char *script, const char *is_off)
{
	const char *algorithm = owner->asked->device.primary.name;
	const char *text = text_of("%s", owner->file) ?: "", *commands = text_of("%s", script);

	if (owner->runs && owner->settings.count && strstr(text, "\r\n"))
		owner->asked->is_broken = flaw_add(&owner->flaws, FLAW_INVALID,
			formatted("run 'sudo sed -i s/\\\\r// %s', and reboot", owner->file),
			"%s has CRLF line ends, and %s takes them for part of each value",
			owner->file, owner->name);
	for_each_line(line, &owner->settings) {
		if (!owner->runs)
			note_unread(&owner->flaws, line, is_off);
		else if (!line->is_stray && commands && !is_used(owner, commands, line->key))
			flaw_add(&owner->flaws, FLAW_IGNORED, CORRECT_IT,
				 "%s sets %s, which %s does not read", conf_place(line), line->key,
				 owner->name);
		else if (asks_for_huffcomp(line) && algorithm[0] && !is_huffcomp(algorithm))
			flaw_add(&owner->flaws, FLAW_IGNORED,
				 "make ALGO=huffcomp, without blanks, the file's last line, and reboot",
				 "%s asks for huffcomp, but %s reads the file as asking for %s",
				 conf_place(line), owner->name, algorithm)->loses_huffcomp = true;
	}
}
