// SPDX-License-Identifier: GPL-2.0
/* Telling what "use" changed, or in a dry run would change. */
#include <limits.h>
#include <stdlib.h>

#include "admin/conf.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/text.h"
#include "report.h"

struct lines {
	char **of;
	size_t count;
};

static bool dry_run, as_json, pending;
static struct lines changes, advice;

/**
 * report_begin() - say how the functions below are to behave
 * @dry: nothing is to be changed
 * @json: keep standard output for report_end()
 */
void report_begin(bool dry, bool json)
{
	dry_run = dry;
	as_json = json;
}

/**
 * is_dry_run() - find out whether a change is only to be reported
 *
 * Return: the answer.
 */
bool is_dry_run(void)
{
	return dry_run;
}

static __printf(2, 0) const char *add_line(struct lines *lines, const char *format, va_list args)
{
	char text[2 * PATH_MAX];

	vsnprintf(text, sizeof(text), format, args);
	lines->of = xreallocarray(lines->of, lines->count + 1, sizeof(*lines->of));
	lines->of[lines->count] = xasprintf("%s", make_printable(text));
	return lines->of[lines->count++];
}

/**
 * report_remark() - print a line that JSON has no use for
 * @format: as for printf(), without a newline
 * @...: its arguments
 */
void report_remark(const char *format, ...)
{
	va_list args;

	if (as_json)
		return;
	progress_end();
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	fflush(stdout);
}

/**
 * report_change() - tell of a change that has been made, unless this is a dry run
 * @format: the object, a colon, and what became of it
 * @...: its arguments
 */
void report_change(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report_remark("%s", add_line(&changes, format, args));
	va_end(args);
}

/**
 * advise() - tell of something that was left as it is, and should be known
 * @format: as for notice()
 * @...: its arguments
 */
void advise(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	notice("%s", add_line(&advice, format, args));
	va_end(args);
}

/**
 * report_pending() - tell that a reboot will do what could not be done now
 */
void report_pending(void)
{
	pending = true;
	report_remark("This takes full effect only at the next boot.");
}

/**
 * anything_changed() - find out whether a change has been reported
 *
 * Return: the answer.
 */
bool anything_changed(void)
{
	return changes.count;
}

static void json_lines(struct json *json, const char *key, const struct lines *lines)
{
	json_array(json, key);
	for (size_t i = 0; i < lines->count; i++)
		json_string(json, NULL, lines->of[i]);
	json_end(json);
}

/**
 * report_end() - print the JSON, if that was asked for
 */
void report_end(void)
{
	struct json json = {};

	if (dry_run && changes.count)
		report_remark("That was a dry run: nothing has changed.");
	if (!as_json)
		return;
	json_object(&json, NULL);
	json_bool(&json, "changed", changes.count);
	json_bool(&json, "dry_run", dry_run);
	json_bool(&json, "pending", pending);
	json_lines(&json, "changes", &changes);
	json_lines(&json, "advice", &advice);
	json_end(&json);
}

/**
 * change_file() - give a file a text, and report it unless it had that text
 * @path: the file
 * @text: the text, or NULL to remove the file
 *
 * Return: 0, or an exit code once the error is reported.
 */
int change_file(const char *path, const char *text)
{
	char *old = read_text(path);
	bool same = old && text ? !strcmp(old, text) : old == text;
	int ret = same || dry_run ? 0 : save_text(path, text);

	if (!same && !ret)
		report_change("%s: %s", path, !text ? "removed" : old ? "changed" : "written");
	free(old);
	return ret;
}
