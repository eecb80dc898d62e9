/* SPDX-License-Identifier: GPL-2.0 */
/* Text files as editors and spreadsheets save them: encodings, line ends and fields. */
#ifndef HUFFCTL_TEXTFILE_H
#define HUFFCTL_TEXTFILE_H

#include "shim.h"

/* Part of a line. In a @quoted one, the outer quotes are gone and inner ones still doubled. */
struct field {
	const char *text;
	int size;
	bool quoted;
};

/* The first two of the @count fields of a line that are not empty. */
struct row {
	struct field first, second;
	unsigned int count;
};

int textfile_read(FILE *in, const char *name, char **text);
struct row textfile_split(const char *line, char separator);
char *field_copy(struct field field);

#endif /* HUFFCTL_TEXTFILE_H */
