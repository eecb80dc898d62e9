/* SPDX-License-Identifier: GPL-2.0 */
/* One reading of a weights file, with a given separator and decimal mark. */
#ifndef HUFFCTL_READING_H
#define HUFFCTL_READING_H

#include "label.h"
#include "row.h"
#include "textfile.h"

/* In place of a decimal mark: each weight has its own. */
#define ANY_POINT	"?"
/* How far rounding may take a sum of shares from the whole. */
#define ROUNDING	0.03

#define shown(name)	symbol_label((char[LABEL_SIZE]) { 0 }, name, 0)

struct reading {
	char separator, point;
	bool has_other_point;		/* a number in another column needs the other mark */
	struct alphabet alphabet;
};

struct reader {
	struct textfile file;
	struct weights_format given;
	struct reading now, best;
	bool is_trial;			/* nothing is reported */
	struct row header, row;		/* the header has no cells if there is none */
	unsigned int width;		/* the cells in an entry */
	unsigned int symbol, weight;	/* their columns */
	unsigned int miscut;		/* entries that seem to have another separator */
	void *names;			/* the symbols so far, for tsearch() */
};

int read_as(struct reader *reader, char separator, char point);

#endif /* HUFFCTL_READING_H */
