/* SPDX-License-Identifier: GPL-2.0 */
/* Text files as editors and spreadsheets save them: encodings and line ends. */
#ifndef HUFFCTL_TEXTFILE_H
#define HUFFCTL_TEXTFILE_H

/* Keeps regex.h from giving a parameter a variable length, which sparse cannot parse. */
#define _REGEX_NELTS(...)
#include <regex.h>

#include "cli/error.h"

/* @text is UTF-8 whose lines end in a plain newline, and @name is for messages. */
struct textfile {
	const char *name;
	char *text;
};

/* Whether a line matches an extended regular expression, in either case. */
#define matches(text, pattern)	({ static regex_t *kept; line_matches(text, pattern, &kept); })

int textfile_read(struct textfile *file, FILE *in);
__printf(3, 4) int textfile_fail(const struct textfile *file, const char *at,
				 const char *format, ...);
bool line_matches(const char *text, const char *pattern, regex_t **kept);

#endif /* HUFFCTL_TEXTFILE_H */
