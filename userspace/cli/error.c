// SPDX-License-Identifier: GPL-2.0
/* One-line messages, and the exit codes that go with them. */
#include <limits.h>
#include <stdlib.h>

#include "error.h"
#include "progress.h"
#include "text.h"

static __printf(2, 0) void report(int error, const char *format, va_list args)
{
	char line[2 * PATH_MAX];

	vsnprintf(line, sizeof(line), format, args);
	/* A file's name must neither break the line nor command the terminal. */
	make_printable(line);
	progress_end();
	fprintf(stderr, "huffctl: %s%s%s\n", line, error ? ": " : "", error ? strerror(error) : "");
}

/**
 * notice() - print one line on standard error, and carry on
 * @format: as for printf(), without the program's name or a newline
 * @...: its arguments
 */
void notice(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
}

/**
 * fail() - report an error in one line
 * @code: what the error means for the exit code
 * @format: the object, what failed and why
 * @...: its arguments
 *
 * Return: @code, for the caller to pass up without printing any more.
 */
int fail(enum exit_code code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
	return code;
}

/**
 * fail_errno() - report a failed system call in one line
 * @error: a positive errno, whose text ends the line
 * @format: the object and what failed
 * @...: its arguments
 *
 * Return: %EXIT_DENIED or %EXIT_ERROR, according to @error.
 */
int fail_errno(int error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(error, format, args);
	va_end(args);
	return error == EACCES || error == EPERM ? EXIT_DENIED : EXIT_ERROR;
}

/**
 * die() - report an error and exit, which discards unfinished output files
 * @code: the exit code
 * @format: as for fail()
 * @...: its arguments
 */
void die(enum exit_code code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
	exit(code);
}

/**
 * flush_stdout() - find out whether all that was printed has been written
 *
 * main() calls this last. Only a command that prints without end needs to.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int flush_stdout(void)
{
	if (fflush(stdout) || ferror(stdout))
		return fail_errno(errno, "standard output: cannot write");
	return 0;
}

static void *allocated(void *memory)
{
	if (!memory)
		die(EXIT_ERROR, "out of memory");
	return memory;
}

/**
 * xcalloc() - calloc() that exits rather than fail
 * @count: the number of elements, which may be 0
 * @size: the size of each
 *
 * Return: cleared memory.
 */
void *xcalloc(size_t count, size_t size)
{
	return allocated(calloc(count ?: 1, size));
}

/**
 * xreallocarray() - reallocarray() that exits rather than fail
 * @old: the array so far, or NULL
 * @count: the new number of elements, which may be 0
 * @size: the size of each
 *
 * Return: the array.
 */
void *xreallocarray(void *old, size_t count, size_t size)
{
	return allocated(reallocarray(old, count ?: 1, size));
}

/**
 * xasprintf() - asprintf() that exits rather than fail
 * @format: as for printf()
 * @...: its arguments
 *
 * Return: a string to free().
 */
char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;
	int length;

	va_start(args, format);
	length = vasprintf(&text, format, args);
	va_end(args);
	return allocated(length < 0 ? NULL : text);
}

/**
 * xappend() - add to a string, and exit rather than fail
 * @text: a string to free(), or NULL for an empty one; it is replaced
 * @format: as for printf()
 * @...: its arguments
 */
void xappend(char **text, const char *format, ...)
{
	char *before = *text, *more;
	va_list args;
	int length;

	va_start(args, format);
	length = vasprintf(&more, format, args);
	va_end(args);
	*text = xasprintf("%s%s", before ?: "", (char *)allocated(length < 0 ? NULL : more));
	free(more);
	free(before);
}
