// SPDX-License-Identifier: GPL-2.0
/*
 * How a weights file is laid out: its separator, its header and its two columns.
 * The whole text is split at each separator, and the most regular table wins.
 */
#include <limits.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/text.h"
#include "table.h"

#define WEIGHT_HEADING	"^(weight.*|counts?|freq.*|prob|probabilit.*|occurrences|percent.*|share)$"
#define MAX_TITLE_ROWS	1000
#define NO_COLUMN	UINT_MAX

/* Half of --columns as a number from 1, or 0 for a heading. A year is a heading. */
static unsigned int position(const char *name)
{
	u64 number;

	return parse_number(name, &number) && number < MAX_COLUMNS ? number : 0;
}

static unsigned int find_column(const struct row *row, const char *name)
{
	const char *cell;
	unsigned int i;

	for_each_cell(cell, i, row)
		if (position(name) ? i + 1 == position(name) : !strcasecmp(cell, name))
			return i;
	return NO_COLUMN;
}

/* What speaks for a row as the header. Without any, it could be an entry with a bad weight. */
enum header_sign { SET_APART = 1, NAMES_SYMBOL = 2, NAMES_WEIGHT = 4, NAMED_BY_OPTION = 8 };

static unsigned int header_signs(const struct table *table, const struct row *row,
				 const struct weights_format *format)
{
	/* pandas leaves the first heading empty, and calls a nameless column 0. */
	bool has_corner = !*row->cells && row->filled == row->count - 1 &&
			  row[1].cells && *row[1].cells;
	unsigned int i, signs = has_corner || (row->rule && row->filled > 1) ? SET_APART : 0;
	const char *cell;

	if (format->symbol && !(position(format->symbol) && position(format->weight)) &&
	    max(find_column(row, format->symbol), find_column(row, format->weight)) != NO_COLUMN)
		return NAMED_BY_OPTION;
	if (row->filled < 2 && !has_corner && !(table->separator == ' ' && *row->line == ' '))
		return 0;
	if (count_numbers(row)) {
		bool is_markdown = row->rule && !row[1].rule &&
				   matches(row->rule, "^[^+]*\\|[^+]*$");

		return is_markdown || (has_corner && matches(row->line, "^(\"\")?[^ ]\"?0\"?$")) ?
		       SET_APART : 0;
	}
	for_each_cell(cell, i, row)
		if (matches(cell, WEIGHT_HEADING))
			signs |= NAMES_WEIGHT;
		else if (matches(cell, SYMBOL_HEADING) && !matches(row->line, "[0-9]"))
			signs |= NAMES_SYMBOL;
	return signs;
}

/* A comment such as "#letter,count,percent" heads the row below if it fits that. */
static void adopt_comment(struct table *table, struct row *row,
			  const struct weights_format *format)
{
	struct row bare = *row;
	bool is_lone = table->separator == ' ' && !strcmp(row->cells, "#");
	bool is_pair = row[1].filled == 2;

	bare.cells += strspn(bare.cells, "# ") + is_lone;
	bare.count -= is_lone;
	if (bare.count != row[1].count || (is_pair && table->separator == ' '))
		return;
	swap(*row, bare);
	if (header_signs(table, row, format) >= (NAMES_SYMBOL | (is_pair ? NAMES_WEIGHT : 0)))
		table->header = row;
	else
		*row = bare;
}

/* Sets the header and the width, and returns the first row that looks like an entry. */
static const struct row *find_header(struct table *table, const struct weights_format *format)
{
	const struct row *sample = NULL;
	unsigned int best = SET_APART, rows = 0;

	for_each_entry(row, table) {
		unsigned int signs = header_signs(table, row, format);

		if (++rows > MAX_TITLE_ROWS)
			break;
		/* A title may have headings in it, or even a number if its width differs. */
		if (signs >= best && (!sample || sample->filled != row->filled)) {
			best = max(signs, NAMES_SYMBOL);
			table->header = row;
			sample = NULL;
		} else if (row->filled >= 2 && count_numbers(row)) {
			if (sample)
				break;
			sample = row;
			if (row->filled == 2 || table->header)
				break;
		}
	}
	if (!table->header && sample && sample > table->rows && sample[-1].hash)
		adopt_comment(table, table->rows + (sample - table->rows) - 1, format);
	sample = sample ?: table->header ?: table->rows;
	table->first = table->header ? table->header + 1 - table->rows : 0;
	if (max(sample->filled, (table->header ?: sample)->filled) > 2)
		table->width = (table->header ?: sample)->count;
	return sample;
}

/* Rows that fit count most. Among equals, a table whose rows end in a number wins. */
static s64 score_table(const struct table *table)
{
	s64 fits = !!table->header, tidy = 0, clipped = 0;

	for_each_entry(row, table) {
		const char *first = table_cell(table, row, 0);
		/* "a, 5" split at the space leaves its real separator behind. */
		bool is_clipped = strlen(first) > 1 && strchr(",;:=", strchr(first, '\0')[-1]);

		fits += row_fits(table, row) && count_numbers(row) ? 1 : row->count < 2 ? -2 : -1;
		tidy += !is_clipped && is_number(table_cell(table, row, (table->width ?: 2) - 1));
		clipped += is_clipped;
	}
	if (table->separator == ' ' && 2 * clipped > table->size)
		fits -= 2 * clipped;
	return fits * 2 * MAX_ROWS + (table->header ? MAX_ROWS : tidy);
}

/* Whether two cells differ in no more than the number that they end in. */
static bool same_stem(const char *a, const char *b)
{
	for (; *a && *a == *b; a++)
		b++;
	return !a[strspn(a, DIGITS ".")] && !b[strspn(b, DIGITS ".")];
}

enum verdict { SEPARATES, MAY_BE_IN_NUMBER, IS_IN_NUMBER };

/*
 * A comma or colon can also be part of a number. In "E = 12,7" and "E;12,7" it
 * is, in "E 12,7" it may be, and in "Room 1,7" above "Room 2,5" it is not.
 * Nor is it after a time or a port, as in "9:30,5".
 */
static enum verdict judge_separator(const struct table *table)
{
	size_t rows = 0, surely = 0, perhaps = 0, times = 0;
	const char *first = NULL;

	if (table->separator != ',' && table->separator != ':')
		return SEPARATES;
	for_each_entry(row, table) {
		if (++rows == 2 && same_stem(first, row->cells))
			return SEPARATES;
		first = row->cells;
		if (!strpbrk(first, table->header ? "\t" : SEPARATORS))
			continue;
		if (table->separator == ':')
			perhaps += matches(row->line, "^[^:\"]*[\t;,|= ][0-9]+:[0-9]");
		else if (matches(row->line,
				 "^[^,]*([\t;]|[|:=] |[^ ] [|:= ])[^,a-z\"]*[0-9],[0-9]"))
			surely++;
		else
			perhaps += matches(row->line, "^[^,]*[ |=:][^,a-z0-9\"]*[0-9.]+,[0-9]");
		times += matches(first, "^[^:]*[0-9](:[0-9]{2,})+$");
	}
	if (2 * surely > rows)
		return IS_IN_NUMBER;
	return times < rows && surely + perhaps == rows ? MAY_BE_IN_NUMBER : SEPARATES;
}

static const struct row *choose_separator(struct table *table, const char *text,
					  const struct weights_format *format)
{
	const struct row *sample = NULL;
	s64 best = LLONG_MIN;

	for (const char *at = SEPARATORS; *at; at++) {
		const struct row *its_sample;
		struct table candidate;
		s64 score;

		if (format->separator ? *at != format->separator : *at != ',' && !strchr(text, *at))
			continue;
		table_split(&candidate, text, *at);
		its_sample = find_header(&candidate, format);
		score = score_table(&candidate);
		if (score > best &&
		    (format->separator || judge_separator(&candidate) != IS_IN_NUMBER)) {
			best = score;
			sample = its_sample;
			swap(*table, candidate);
		}
		table_free(&candidate);
	}
	return sample;
}

/* Without a header the symbol comes first, unless only the first column can be weights. */
static bool weight_comes_first(const struct table *table)
{
	size_t rows = 0, words = 0, steps = 0;
	long before = -2;

	for_each_entry(row, table) {
		const char *first = table_cell(table, row, 0);

		if (!is_number(first))
			return false;
		rows++;
		words += !strpbrk(table_cell(table, row, 1), DIGITS);
		steps += atol(first) - 1 == before;
		before = atol(first);
	}
	/* 1, 2, 3 are ranks. */
	return 2 * words > rows && steps + 1 < max(rows, 2U);
}

static bool order_pair(struct table *table, const struct row *sample)
{
	const struct row *header = table->header;
	bool named = header && header->filled == 2;
	const char *left = named ? table_cell(table, header, 0) : "";
	const char *right = named ? table_cell(table, header, 1) : "";

	if (matches(right, WEIGHT_HEADING) || matches(left, SYMBOL_HEADING))
		return true;
	if (matches(left, WEIGHT_HEADING) || matches(right, SYMBOL_HEADING) ||
	    weight_comes_first(table))
		swap(table->symbol, table->weight);
	else if (named && count_numbers(sample) == 2)
		return false;
	return true;
}

/* The kinds of column, for a symbol and then for a weight, each with the clearest first. */
enum column_kind { SYMBOLS, WORDS, COUNTS, FREQUENCIES, NUMBERS, NR_COLUMN_KINDS };

/* Of the clearest kind of column that the table has, it must have just one. */
static bool pick_columns(struct table *table, const struct row *sample)
{
	unsigned int found[NR_COLUMN_KINDS] = {}, index[NR_COLUMN_KINDS] = {}, i;
	const struct row *header = table->header ?: sample;
	const char *heading, *cell = sample->cells;
	enum column_kind kind, symbol, weight;

	for_each_cell(heading, i, header) {
		if (matches(heading, "^(sym(bol)?|char(acter)?|letter|byte|token|word|name|key)$"))
			kind = SYMBOLS;
		else if (matches(heading, "^(weights?|counts?|occurrences|n)$"))
			kind = COUNTS;
		else if (matches(heading, "^freq(uency|uencies)?$"))
			kind = FREQUENCIES;
		else
			kind = is_number(cell) ? NUMBERS : WORDS;
		/* The guess is the first of a kind, but not a rank in front of the symbols. */
		if ((*cell || *heading) && (!found[kind]++ || index[kind] < index[WORDS]))
			index[kind] = i;
		cell += i + 1 < sample->count ? strlen(cell) + 1 : 0;
	}
	symbol = found[SYMBOLS] ? SYMBOLS : WORDS;
	weight = found[COUNTS] ? COUNTS : found[FREQUENCIES] ? FREQUENCIES : NUMBERS;
	table->symbol = index[symbol];
	table->weight = index[weight];
	heading = table_cell(table, header, table->weight);
	return table->header && found[symbol] == 1 && found[weight] == 1 &&
	       (weight != NUMBERS || matches(heading, WEIGHT_HEADING));
}

static int check_rows(const struct table *table, const struct row *sample,
		      const struct textfile *file)
{
	for_each_entry(row, table) {
		unsigned int found = table->width ? row->count : row->filled;
		const char *remedy = "use one separator throughout, and quote fields that hold it";
		char wanted[32] = "a symbol and a weight";

		if (row->open_quote)
			return textfile_fail(file, row->line, "a quote may join lines or not; %s",
					     "double it inside quotes, or use JSON");
		if (row_fits(table, row))
			continue;
		if (table->width > 2)
			sprintf(wanted, "%u fields", table->width);
		if (!table->header && row < sample && !count_numbers(row))
			remedy = "start a heading with '#' and a space";
		else if (row == sample && table->header)
			remedy = "quote fields that hold the separator, or remove the header";
		else if (found == 1)
			remedy = "complete the line, with the same separator, or remove it";
		return textfile_fail(file, row->line, "expected %s, found %u field%s; %s",
				     wanted, found, found == 1 ? "" : "s", remedy);
	}
	return 0;
}

/* The example is our best guess, with all that it needs to work. */
static int fail_columns(const struct table *table, const struct row *sample,
			const struct textfile *file)
{
	unsigned int weight = table->weight == table->symbol ? !table->symbol : table->weight;
	bool thousands = matches(table_cell(table, sample, weight), "^[1-9][0-9]{0,2},[0-9]{3}$");

	return fail(EXIT_INPUT, "%s: %s; name them, as in --columns %u,%u%s", file->name,
		    "no heading tells which columns hold the symbols and the weights",
		    table->symbol + 1, weight + 1, thousands ? " --point ." : "");
}

static int fail_separator(const struct table *table, const struct row *sample,
			  const struct textfile *file)
{
	const char *number = strchrnul(sample->line, table->separator), *other;

	while (number > sample->line && strchr(DIGITS ".", number[-1]))
		number--;
	other = strpbrk(sample->cells, "\t;,|=") ?: strpbrk(sample->cells, ": ") ?: " ";
	return textfile_fail(file, sample->line,
			     "'%.*s' may be one number or two fields; %s '%c' or --separator '%c'",
			     (int)min(strspn(number, DIGITS ".,:"), 40U), number,
			     "separate with tabs, or use --separator", table->separator, *other);
}

static int choose_columns(struct table *table, const struct row *sample,
			  const struct textfile *file, const struct weights_format *format)
{
	const struct row *top = table->header ?: sample;

	if (!format->symbol) {
		if (table->width ? pick_columns(table, sample) : order_pair(table, sample))
			return 0;
		return fail_columns(table, sample, file);
	}
	table->symbol = find_column(top, format->symbol);
	table->weight = find_column(top, format->weight);
	if (table->symbol == NO_COLUMN || table->weight == NO_COLUMN)
		return textfile_fail(file, top->line, "no column '%s'; give a heading, or 1 to %u",
				     table->symbol == NO_COLUMN ? format->symbol : format->weight,
				     top->count);
	if (table->symbol == table->weight)
		return fail(EXIT_USAGE, "--columns names the same column twice");
	if (!*top->cells || max(table->symbol, table->weight) >= 2)
		table->width = top->count;
	return 0;
}

/* Narrow counts, or counts that run from 1, may be the ranks of weights at the right. */
static bool may_be_ranked(const struct table *table, int width)
{
	if (width == GNU_UNIQ_WIDTH && (table->size < 2 || atol(table->rows->cells) != 1 ||
					atol(table->rows[table->size - 1].cells) != table->size))
		return false;
	for_each_entry(row, table)
		if (!matches(table_cell(table, row, 1), "(^|[ \t])[0-9][0-9.,%]*$"))
			return false;
	return true;
}

/**
 * table_read() - find the entries of a weights file
 * @table: cleared at first; for table_free() even on failure
 * @file: the text
 * @format: what the options say
 *
 * Return: 0, or an exit code once the error is reported.
 */
int table_read(struct table *table, const struct textfile *file,
	       const struct weights_format *format)
{
	const char *start = file->text + strspn(file->text, " \t\n");
	bool reversed = format->symbol && position(format->symbol) == 2 &&
			position(format->weight) == 1;
	const struct row *sample;

	if (!format->separator && looks_like_json(start))
		return table_from_json(table, file);
	if (!format->separator && (!format->symbol || reversed)) {
		int width = table_from_uniq(table, file->text);

		if (width && !reversed && may_be_ranked(table, width))
			return textfile_fail(file, start, "the weight may be first or last; %s",
					     "use --columns 2,1 or --separator space");
		if (width)
			return 0;
		table_free(table);
	}
	sample = choose_separator(table, file->text, format);
	if (table->first == table->size)
		return 0;
	if (!format->separator && judge_separator(table) == MAY_BE_IN_NUMBER)
		return fail_separator(table, sample, file);
	return check_rows(table, sample, file) ?: choose_columns(table, sample, file, format);
}
