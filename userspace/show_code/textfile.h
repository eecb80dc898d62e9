/* SPDX-License-Identifier: GPL-2.0 */
/* Text files as editors and spreadsheets save them: encodings and line ends. */
#ifndef HUFFCTL_TEXTFILE_H
#define HUFFCTL_TEXTFILE_H

/* Keeps regex.h from giving a parameter a variable length, which sparse cannot parse. */
#define _REGEX_NELTS(n)
#include <regex.h>

#include "cli/error.h"

/* @text is UTF-8 whose lines end in a plain newline, and @name is for messages. */
struct textfile {
	const char *name;
	char *text;
};

struct pattern {
	const char *source;
	regex_t regex;
	bool compiled;
};

/* Whether a line matches an extended regular expression, in either case. */
#define matches(text, source) \
	({ static struct pattern kept = { source }; pattern_matches(&kept, text); })

int textfile_read(struct textfile *file, FILE *in);
__printf(3, 4) int textfile_fail(const struct textfile *file, const char *at,
				 const char *format, ...);
bool pattern_matches(struct pattern *pattern, const char *text);

#endif /* HUFFCTL_TEXTFILE_H */
