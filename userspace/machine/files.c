// SPDX-License-Identifier: GPL-2.0
/* Reading the machine's files, or those of a copy of it under $HUFFCTL_ROOT. */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/file.h"
#include "cli/text.h"
#include "files.h"

/* Fills the array @path from the arguments that follow @format. */
#define format_path(path, format) do {						\
	size_t start = snprintf(path, sizeof(path) / 2, "%.1000s", root());	\
	va_list args;								\
										\
	va_start(args, format);							\
	vsnprintf((path) + start, sizeof(path) - start, format, args);		\
	va_end(args);								\
} while (0)

static const char *root(void)
{
	return secure_getenv("HUFFCTL_ROOT") ?: "";
}

/**
 * is_copy() - find out whether we look at a folder of files, and not at the running machine
 *
 * Return: the answer.
 */
bool is_copy(void)
{
	return root()[0];
}

/**
 * rooted() - find one of the machine's files, for a call that this file lacks
 * @path: the file
 *
 * Return: where it is.
 */
const char *rooted(const char *path)
{
	return is_copy() ? formatted("%s%s", root(), path) : path;
}

/**
 * exists() - look for a file or folder
 * @format: its path
 * @...: the arguments for that
 *
 * Return: whether it is there.
 */
bool exists(const char *format, ...)
{
	char path[PATH_MAX];

	format_path(path, format);
	return !access(path, F_OK);
}

static bool first_line(char *line, size_t size, const char *path)
{
	FILE *file = fopen(path, "re");

	line[0] = '\0';
	if (!file)
		return false;
	if (fgets(line, size, file))
		line[strcspn(line, "\n")] = '\0';
	fclose(file);
	return true;
}

/**
 * read_line() - read the first line of a file, without its newline
 * @line: the result; empty if there is none
 * @size: the room at @line
 * @format: the file's path
 * @...: the arguments for that
 *
 * Return: whether the file could be opened.
 */
bool read_line(char *line, size_t size, const char *format, ...)
{
	char path[PATH_MAX];

	format_path(path, format);
	return first_line(line, size, path);
}

/**
 * line_of() - read_line() into the arena
 * @format: the file's path
 * @...: the arguments for that
 *
 * Return: the line, which is empty if there is none.
 */
char *line_of(const char *format, ...)
{
	char path[PATH_MAX], line[2 * PATH_MAX];

	format_path(path, format);
	first_line(line, sizeof(line), path);
	return formatted("%s", line);
}

/**
 * number_of() - read a file that holds one number
 * @format: its path
 * @...: the arguments for that
 *
 * Return: the number; or %COUNT_UNKNOWN, as for a limit of "max".
 */
u64 number_of(const char *format, ...)
{
	char path[PATH_MAX], line[SIZE_TEXT_SIZE];
	u64 number;

	format_path(path, format);
	first_line(line, sizeof(line), path);
	return parse_number(line, &number) ? number : COUNT_UNKNOWN;
}

/**
 * text_of() - read a regular file, up to any NUL
 * @format: its path
 * @...: the arguments for that
 *
 * Return: the text, or NULL.
 */
char *text_of(const char *format, ...)
{
	char path[PATH_MAX];

	format_path(path, format);
	return arena_adopt(read_text(path));
}

/**
 * find_paths() - list the files that match a pattern
 * @format: as for glob(), with braces
 * @...: the arguments for that
 *
 * Return: their paths, sorted for each choice in braces.
 */
struct paths find_paths(const char *format, ...)
{
	struct paths paths = {};
	char pattern[PATH_MAX];
	glob_t found = {};

	format_path(pattern, format);
	glob(pattern, GLOB_BRACE, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		*arena_push(paths.of, paths.count) =
			formatted("%s", found.gl_pathv[i] + strlen(root()));
	globfree(&found);
	return paths;
}

/**
 * count_after() - find a figure in a text such as that of /proc/meminfo
 * @text: the text, or NULL
 * @label: what its line starts with, up to the colon or blank
 *
 * Return: the figure, or %COUNT_UNKNOWN.
 */
u64 count_after(const char *text, const char *label)
{
	for (const char *at = text; at && (at = strstr(at, label)); at++)
		if (at == text || at[-1] == '\n')
			return strtoull(at + strlen(label), NULL, 10);
	return COUNT_UNKNOWN;
}

/**
 * file_changed() - find when a file or folder was last written, or put in its place
 * @path: the file
 *
 * Return: nanoseconds since 1970, or 0 if it is missing.
 */
u64 file_changed(const char *path)
{
	struct stat file;

	return stat(rooted(path), &file) ? 0 : timespec_ns(file.st_ctim);
}
