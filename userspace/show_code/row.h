/* SPDX-License-Identifier: GPL-2.0 */
/* One row of a weights file, split into cells. */
#ifndef HUFFCTL_ROW_H
#define HUFFCTL_ROW_H

#include "alphabet.h"

/* In the order in which they are tried. A space stands for any run of spaces and tabs. */
#define SEPARATORS	"\t;,|:= "
/* In place of a separator. Both give a symbol and then its weight. */
#define AS_UNIQ		"u"
#define AS_JSON		"j"
#define MAX_COLUMNS	1000U

/**
 * struct row - a line that is not blank, several that quotes join, or a member of an object
 * @line: where it starts in the text
 * @next: where the next one is looked for
 * @problem: what is wrong with its syntax, and the remedy; or NULL
 * @hash: it starts with '#', so may be a comment
 * @count: how many cells it has, not counting any beyond MAX_COLUMNS
 * @filled: how many of those are not empty
 * @cells: without quotes, or the blanks round them
 * @buffer: the memory of the cells, two bytes longer than the text
 * @end: where the next byte of a cell goes
 */
struct row {
	const char *line, *next, *problem;
	bool hash;
	unsigned int count, filled;
	char *cells[MAX_COLUMNS + 1];
	char *buffer, *end;
};

bool row_read(struct row *row, char separator);

#endif /* HUFFCTL_ROW_H */
