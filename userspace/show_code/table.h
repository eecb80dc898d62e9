/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A weights file on its way in: table.c and table_json.c split the text into
 * cells, layout.c chooses the split and the columns, and weights_file.c reads those.
 */
#ifndef HUFFCTL_TABLE_H
#define HUFFCTL_TABLE_H

#include "alphabet.h"
#include "textfile.h"

/* On a tie the earlier wins. A space stands for any run of spaces and tabs. */
#define SEPARATORS	"\t;,|:= "
#define MAX_ROWS	(16 * MAX_SYMBOLS)
/* Cells beyond this many in a row are counted, but not looked at. */
#define MAX_COLUMNS	1000U
#define BSD_UNIQ_WIDTH	4
#define GNU_UNIQ_WIDTH	7

/**
 * struct row - a line that is not blank, or several that quotes join
 * @line: where it starts in the text
 * @cells: strings, one after another, without quotes or the blanks around them
 * @count: how many there are
 * @filled: how many of them are not empty
 * @hash: it starts with '#', so may be a comment
 * @rule: the line of dashes below it, or NULL
 * @open_quote: a quote was taken as a character, though CSV would join lines there
 */
struct row {
	const char *line, *cells;
	unsigned int count, filled;
	bool hash;
	const char *rule;
	bool open_quote;
};

/**
 * struct table - a text, split in one way
 * @separator: what it was split at; 0 for JSON and uniq -c, whose cells are exact
 * @cells: the memory of all cells
 * @end: where the next cell goes
 * @rows: the rows, and a cleared one after them
 * @size: how many; splitting stops at MAX_ROWS
 * @header: the row of headings, or NULL. Titles above it are skipped.
 * @first: the index of the first row that may be an entry
 * @width: the cells in an entry; 0 if each is a pair, whose empty cells do not count
 * @symbol: the index of the symbol in an entry
 * @weight: that of its weight
 */
struct table {
	char separator;
	char *cells, *end;
	struct row *rows;
	size_t size;
	const struct row *header;
	size_t first;
	unsigned int width, symbol, weight;
};

#define for_each_cell(cell, i, row) \
	for (cell = (row)->cells, i = 0; i < min((row)->count, MAX_COLUMNS); \
	     cell += strlen(cell) + 1, i++)

#define for_each_entry(row, table) \
	for (const struct row *row = (table)->rows + (table)->first; \
	     row < (table)->rows + (table)->size; row++) \
		if (!is_comment(table, row))

void table_init(struct table *table, const char *text, char separator);
void table_free(struct table *table);
void table_split(struct table *table, const char *text, char separator);
int table_from_uniq(struct table *table, const char *text);
bool looks_like_json(const char *text);
int table_from_json(struct table *table, const struct textfile *file);
const char *table_cell(const struct table *table, const struct row *row, unsigned int index);
bool is_comment(const struct table *table, const struct row *row);
bool row_fits(const struct table *table, const struct row *row);
bool has_bare_symbol(const struct table *table, const struct row *row);
bool is_number(const char *cell);
unsigned int count_numbers(const struct row *row);

#define SYMBOL_HEADING	"^(symbol.*|sym|char|character.*|letter.*|byte|token|word|name|key)$"

int table_read(struct table *table, const struct textfile *file,
	       const struct weights_format *format);

#endif /* HUFFCTL_TABLE_H */
