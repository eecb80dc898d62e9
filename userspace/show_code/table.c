// SPDX-License-Identifier: GPL-2.0
/* Lines split into cells: at a separator, as in CSV and Markdown, or as uniq -c prints them. */
#include <ctype.h>
#include <stdlib.h>

#include "table.h"

/**
 * table_init() - start a table
 * @table: filled in, for table_free()
 * @text: what its cells will come from, which bounds their size
 * @separator: see &struct table
 */
void table_init(struct table *table, const char *text, char separator)
{
	char *cells = xcalloc(strlen(text) + 1, 2);

	*table = (struct table){
		.separator = separator, .cells = cells, .end = cells, .weight = 1,
		.rows = xcalloc(min_t(size_t, strlen(text), MAX_ROWS) + 1, sizeof(*table->rows)),
		.width = separator ? 0 : 2,
	};
}

/**
 * table_free() - release a table
 * @table: from table_init(), or cleared; left cleared
 */
void table_free(struct table *table)
{
	free(table->cells);
	free(table->rows);
	*table = (struct table){};
}

/* Steps over empty lines in one go, since a file may have millions. */
static const char *skip_blank_lines(const char *at)
{
	const char *newline = memrchr(at, '\n', strspn(at, " \t\n"));

	return newline ? newline + 1 : at;
}

static bool ends_cell(const char *at, char separator)
{
	return !*at || *at == '\n' || *at == separator || (separator == ' ' && *at == '\t');
}

static const char *skip_blanks(const char *at, char separator)
{
	while (!ends_cell(at, separator) && (isblank((u8)*at) || !strncmp(at, NO_BREAK_SPACE, 2)))
		at += isblank((u8)*at) ? 1 : 2;
	return at;
}

/*
 * Returns the end of the cell, or NULL if the quote at @at is just a character.
 * Word lists are full of such quotes, so two must not swallow the entries between them.
 */
static const char *copy_quoted(struct table *table, struct row *row, const char *at)
{
	char separator = table->separator, *out = table->end;
	bool is_csv = separator == ',' || separator == ';', lines = false, entries = false;

	for (at++; *at != '"' || *++at == '"'; *out++ = *at++) {
		if (!*at)
			return NULL;
		lines |= *at == '\n';
		entries |= *at != '\n' && ends_cell(at, separator) &&
			   (isdigit((u8)at[-1]) || isdigit((u8)*skip_blanks(at + 1, separator)));
	}
	at = skip_blanks(at, separator);
	if (!ends_cell(at, separator))
		return NULL;
	if (lines && entries && (!is_csv || row->count < 2)) {
		row->open_quote |= is_csv;
		return NULL;
	}
	table->end = out;
	return at;
}

/* In Markdown, a bar that is no separator has a backslash before it. */
static const char *copy_plain(struct table *table, const char *at, bool markdown)
{
	char *out = table->end;

	while (!ends_cell(at, table->separator)) {
		const char *word = skip_blanks(at, table->separator);

		out = mempcpy(out, at, word - at);
		if (ends_cell(word, table->separator))
			return word;
		at = word + (markdown && word[0] == '\\' && word[1] == '|');
		*out++ = *at++;
		table->end = out;
	}
	return at;
}

static const char *split_row(struct table *table, struct row *row, const char *at)
{
	char separator = table->separator;
	bool markdown = separator == '|' && at[strspn(at, " ")] == '|' &&
			matches(at, "^ *\\|.*\\|[ \t]*$");

	if (markdown)
		at = strchr(at, '|') + 1;
	do {
		const char *start = skip_blanks(at, separator), *cell = table->end;

		row->hash |= !markdown && !row->filled && *start == '#';
		at = (*start == '"' ? copy_quoted(table, row, start) : NULL) ?:
		     copy_plain(table, start, markdown);
		row->filled += table->end > cell;
		if (table->end > cell || (separator != ' ' && (!markdown || *at == '|'))) {
			*table->end++ = '\0';
			row->count++;
		}
	} while (*at && *at++ != '\n');
	return at;
}

/**
 * table_split() - split every line at a separator
 * @table: filled in, for table_free()
 * @text: the lines
 * @separator: one of SEPARATORS
 */
void table_split(struct table *table, const char *text, char separator)
{
	table_init(table, text, separator);
	for (const char *at = text; *(at = skip_blank_lines(at)) && table->size < MAX_ROWS;) {
		struct row row = { .line = at, .cells = table->end };
		size_t rule = strspn(at, "-=+|: \t");

		if (ends_cell(at + rule, '\n') && matches(at, "--|==|-:?\\|:?-|- \\| :?-")) {
			if (table->size)
				table->rows[table->size - 1].rule = at;
			at += rule;
			continue;
		}
		at = split_row(table, &row, at);
		if (row.filled)
			table->rows[table->size++] = row;
	}
}

/**
 * table_from_uniq() - read the output of uniq -c
 * @table: filled in, for table_free()
 * @text: any text
 *
 * uniq right-aligns a count, and prints one space and then the line as it was.
 *
 * Return: the width of the counts, or 0 if @text is not that.
 */
int table_from_uniq(struct table *table, const char *text)
{
	size_t width = 0, narrowest = SIZE_MAX, indented = 0;

	table_init(table, text, 0);
	swap(table->symbol, table->weight);
	for (const char *at = text; *(at = skip_blank_lines(at)); at = strchrnul(at, '\n')) {
		size_t indent = strspn(at, " "), end = indent + strspn(at + indent, DIGITS);
		const char *symbol = at + end + (at[end] == ' ');

		if (*at == '#' || !at[indent])
			continue;
		if (end == indent || (at[end] && !strchr("\n ", at[end])) ||
		    (indent && width && end != width) || table->size == MAX_ROWS)
			return 0;
		width = indent ? end : width;
		narrowest = min(narrowest, end);
		indented += *symbol == ' ';
		table->rows[table->size++] = (struct row){ at, table->end, 2, 2 };
		table->end = mempcpy(table->end, at + indent, end - indent) + 1;
		table->end = mempcpy(table->end, symbol, strcspn(symbol, "\n")) + 1;
	}
	/* Where most lines have more spaces, those align a second column. */
	if (narrowest != width || (width != BSD_UNIQ_WIDTH && width != GNU_UNIQ_WIDTH) ||
	    2 * indented > table->size)
		return 0;
	return width;
}

/**
 * table_cell() - find a cell of an entry
 * @table: whose width says if empty cells count
 * @row: the entry
 * @index: which cell, from 0
 *
 * Return: its text, which is empty if there is no such cell.
 */
const char *table_cell(const struct table *table, const struct row *row, unsigned int index)
{
	const char *cell;
	unsigned int i;

	for_each_cell(cell, i, row)
		if ((*cell || table->width) && !index--)
			return cell;
	return "";
}

/**
 * is_comment() - tell a comment from an entry for a symbol such as "#" or "#tag"
 * @table: with its width set
 * @row: one of its rows
 *
 * Return: whether @row is a comment.
 */
bool is_comment(const struct table *table, const struct row *row)
{
	if (!row->hash)
		return false;
	if (!strncmp(table_cell(table, row, 0), "# ", 2))
		return true;
	if (!table->width)
		return row->filled != 2 || !strpbrk(table_cell(table, row, 1), DIGITS);
	return row->count != table->width || !count_numbers(row);
}

/**
 * row_fits() - whether a row has as many cells as an entry should
 * @table: with its width set
 * @row: one of its rows
 *
 * Return: the answer.
 */
bool row_fits(const struct table *table, const struct row *row)
{
	return table->width ? row->count == table->width :
			      row->filled == 2 || has_bare_symbol(table, row);
}

/**
 * has_bare_symbol() - whether a row's symbol is a space or the separator, without quotes
 * @table: with its width set
 * @row: one of its rows
 *
 * Return: whether the symbol is the first byte of the line, and in no cell.
 */
bool has_bare_symbol(const struct table *table, const struct row *row)
{
	if (!table->separator || table->symbol || row->line[1] != table->separator)
		return false;
	if (table->width)
		return *row->line == ' ' && !*row->cells;
	return row->filled == 1 && (isblank((u8)*row->line) || *row->line == table->separator);
}

/**
 * is_number() - whether a cell is a weight, or a negative one, with either decimal mark
 * @cell: its text
 *
 * Return: the answer.
 */
bool is_number(const char *cell)
{
	double weight;

	cell += *cell == '-';
	return *cell && strchr(DIGITS "+.,", *cell) &&
	       (!parse_local_weight(cell, '.', &weight) || !parse_local_weight(cell, ',', &weight));
}

/**
 * count_numbers() - count the cells for which is_number() holds
 * @row: whose
 *
 * Return: 0, 1, or 2 for any more.
 */
unsigned int count_numbers(const struct row *row)
{
	unsigned int i, numbers = 0;
	const char *cell;

	for_each_cell(cell, i, row)
		if (is_number(cell) && ++numbers == 2)
			break;
	return numbers;
}
