/* SPDX-License-Identifier: GPL-2.0 */
/* One-line messages, and the exit codes that go with them. */
#ifndef HUFFCTL_ERROR_H
#define HUFFCTL_ERROR_H

#include <stdarg.h>

#include "shim.h"

#ifndef __printf
#define __printf(text, first)	__attribute__((__format__(printf, text, first)))
#endif
#ifndef __noreturn
#define __noreturn		__attribute__((__noreturn__))
#endif

/**
 * enum exit_code - what huffctl exits with; scripts rely on the values
 * @EXIT_OK: success
 * @EXIT_ERROR: the system failed us: a missing file, a vanished process, a
 *	full disk, a closed pipe, no memory
 * @EXIT_USAGE: the command line is wrong
 * @EXIT_INPUT: the input is empty, truncated, damaged, too large or of the
 *	wrong kind
 * @EXIT_NO_MODULE: huffcomp.ko is not loaded
 * @EXIT_DENIED: permission denied
 * @EXIT_BUSY: the change is not possible while huffcomp is in use
 * @EXIT_PROBLEM: "status --check" has found a problem
 */
enum exit_code {
	EXIT_OK,
	EXIT_ERROR,
	EXIT_USAGE,
	EXIT_INPUT,
	EXIT_NO_MODULE,
	EXIT_DENIED,
	EXIT_BUSY,
	EXIT_PROBLEM,
};

__printf(1, 2) void notice(const char *format, ...);
__printf(2, 3) int fail(enum exit_code code, const char *format, ...);
__printf(2, 3) int fail_errno(int error, const char *format, ...);
__printf(2, 3) __noreturn void die(enum exit_code code, const char *format, ...);

int flush_stdout(void);

void *xcalloc(size_t count, size_t size);
void *xreallocarray(void *old, size_t count, size_t size);
__printf(1, 2) char *xasprintf(const char *format, ...);
__printf(2, 3) void xappend(char **text, const char *format, ...);

#endif /* HUFFCTL_ERROR_H */
