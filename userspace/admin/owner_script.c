// SPDX-License-Identifier: GPL-2.0
/* The settings of the two owners that are shell scripts: zram-tools and Pop!_OS's. */
#include <ctype.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/spawn.h"
#include "owner.h"

#define ZRAM_TOOLS_SCRIPT	"/usr/sbin/zramswap"
#define POP_SCRIPT		"/usr/bin/pop-zram-config"

/*
 * Only a shell can tell what a file means to a shell. Each takes the settings as $1
 * and the KiB of RAM as $2. It prints the size in bytes, the priority, the algorithm,
 * and 0 if the size is as the package ships it, which differs between releases.
 */
static const char *const evaluators[] = {
	[OWNER_ZRAM_TOOLS] =
		"exec 2>/dev/null; eval \"$1\" >&2\n"
		"mib=256; grep -qs SIZE:=512 " ZRAM_TOOLS_SCRIPT " && mib=512\n"
		"[[ $PERCENT ]] && bytes=$(($2 * 1024 * PERCENT / 100)) ||\n"
		"	bytes=$((${SIZE:-$mib} << 20))\n"
		"[[ $PERCENT/$SIZE == / || $PERCENT/$SIZE == 50/512 ]]\n"
		"echo $bytes ${PRIORITY:-100} ${ALGO:-lz4} $?",
	[OWNER_POP] =
		"exec 2>/dev/null\n"
		"export _= $(grep -v '^#' <<<\"$1\" | xargs); : ${PORTION:=100} ${MAX_SIZE:=16384}\n"
		"mib=$((($2 * (PORTION > 200 ? 200 : PORTION) + 51200) / 102400))\n"
		"[[ $PORTION/$MAX_SIZE == 100/16384 ]]\n"
		"echo $(((mib > MAX_SIZE ? MAX_SIZE : mib) << 20)) 1000 ${ALGO:-zstd} $?",
};

/**
 * without_our_lines() - take our settings out of a script's
 * @text: the file's text
 *
 * Return: the rest, to free(). It is byte for byte what ours were added to.
 */
char *without_our_lines(const char *text)
{
	const char *begin = strstr(text, OUR_LINES_BEGIN);
	const char *end = begin ? strstr(begin, OUR_LINES_END) : NULL;

	if (!end)
		return xasprintf("%s", text);
	end += strlen(OUR_LINES_END);
	/* What was added later must not join the line before ours. */
	if (*end && begin > text && begin[-1] != '\n')
		begin++;
	return xasprintf("%.*s%s", (int)(begin - text), text, end);
}

static void find_pop_file(struct owner *owner)
{
	struct conf script = { .is_shell = true };
	const char *named;

	conf_read(&script, POP_SCRIPT);
	named = conf_value(&script, "", "ENV_CONF");
	snprintf(owner->file, sizeof(owner->file), "%s", named[0] == '/' ? named : POP_FILE);
	conf_free(&script);
}

static char *read_script_settings(const struct owner *owner, bool with_ours)
{
	char *text = read_text(owner->file) ?: xcalloc(1, 1), *rest;

	if (with_ours)
		return text;
	rest = without_our_lines(text);
	free(text);
	return rest;
}

/**
 * script_read() - read the settings of a script that is the owner
 * @owner: filled in
 * @kind: which script
 */
void script_read(struct owner *owner, enum owner_kind kind)
{
	char *before;

	owner->kind = kind;
	owner->name = kind == OWNER_POP ? "pop-zram-config" : "zram-tools";
	if (kind == OWNER_POP)
		find_pop_file(owner);
	else
		strcpy(owner->file, ZRAM_TOOLS_FILE);
	owner->settings.is_shell = true;
	owner->before.is_shell = true;
	conf_read(&owner->settings, owner->file);
	before = read_script_settings(owner, false);
	conf_parse(&owner->before, owner->file, before);
	free(before);
}

static bool evaluate(const struct owner *owner, bool with_ours, struct zram_device *device,
		     int *size_is_changed)
{
	char *settings = read_script_settings(owner, with_ours);
	char *kib = xasprintf("%llu", meminfo_bytes("MemTotal:") >> 10);
	const char *const *argv = ARGV("env", "-i", "PATH=/usr/bin:/bin", "bash", "-c",
				       evaluators[owner->kind], owner->file, settings, kib);
	char *answer = program_output(argv, owner->is_only_read);
	bool understood;
	u64 size = 0;

	*device = (struct zram_device){ .name = "zram0", .primary.level = LEVEL_NONE };
	understood = answer && sscanf(answer, "%llu %d %127s %d", &size, &device->priority,
				      device->primary.name, size_is_changed) == 4;
	device->sizes[ZRAM_DISKSIZE] = round_up(size, getpagesize());
	free(answer);
	free(kib);
	free(settings);
	return understood;
}

/**
 * script_device() - work out the device that a script is told to set up
 * @owner: the script
 * @with_ours: whether our own settings count
 * @device: the result
 *
 * Return: false if the settings make no sense.
 */
bool script_device(const struct owner *owner, bool with_ours, struct zram_device *device)
{
	int unused;

	return evaluate(owner, with_ours, device, &unused);
}

/**
 * script_size_line() - find the line that has the most say in a script's size
 * @owner: the script
 * @conf: its settings, with or without ours
 *
 * Return: the line, or NULL.
 */
const struct conf_line *script_size_line(const struct owner *owner, const struct conf *conf)
{
	bool is_pop = owner->kind == OWNER_POP;
	const struct conf_line *share = conf_find(conf, "", is_pop ? "PORTION" : "PERCENT");

	return share && share->value[0] ? share : conf_find(conf, "", is_pop ? "MAX_SIZE" : "SIZE");
}

static bool is_in_name(char character)
{
	return isalnum((unsigned char)character) || character == '_';
}

static bool has_word(const char *text, const char *word)
{
	for (const char *at = text; (at = strstr(at, word)); at++)
		if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(word)]))
			return true;
	return false;
}

/**
 * script_reads() - find out whether a variable in a script's settings is of any use
 * @owner: the script
 * @key: the variable's name
 *
 * Return: false if neither the script nor another setting refers to it.
 */
bool script_reads(const struct owner *owner, const char *key)
{
	char *script = read_text(owner->kind == OWNER_POP ? POP_SCRIPT : ZRAM_TOOLS_SCRIPT);
	bool found = !script || has_word(script, key);

	for_each_line(line, &owner->settings)
		found |= has_word(line->is_stray ? line->key : line->value, key);
	free(script);
	return found;
}

/**
 * script_admins_size() - find a size that the admin gave a script
 * @owner: the script
 *
 * Return: its file and, if one stands out, its line, to free(); or NULL.
 */
char *script_admins_size(const struct owner *owner)
{
	const struct conf_line *line = script_size_line(owner, &owner->before);
	struct zram_device device;
	int is_changed;

	if (!evaluate(owner, false, &device, &is_changed) || !is_changed)
		return NULL;
	return line ? conf_place(line) : xasprintf("%s", owner->file);
}
