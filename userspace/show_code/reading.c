// SPDX-License-Identifier: GPL-2.0
/* One reading of a weights file, with a given separator and decimal mark. */
#include <ctype.h>
#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/text.h"
#include "reading.h"

#define HEADING(words)	"^(# *)?(" words ")$"
#define OTHER_NAMES	"byte|token|word|name|key"
#define SYMBOL_HEADING	HEADING("sym(bol.*)?|char(acter.*)?|letter.*|" OTHER_NAMES)
#define WEIGHT_HEADING	HEADING("(weight|freq|probabilit|percent).*|counts?|prob|occurrences|share")
#define DASHES		"^[+:| ]*-[-+:| ]+$"
/* What may come before a number with a comma in it: "e;" or "e: ", and "1 e " or "e 5 ". */
#define PLAIN_GAP	"^ *[^ ,][^,]*([\t;]([^,]* )?|[|:= ] | [|:=])[^,a-z0-9\"]*"
#define TWO_FIELDS	"^[^,]*([^ ,] +[0-9.]+|[0-9] +[^ ,]+) +"
#define COMMA_NUMBER	"[0-9]{1,3},[0-9]"

#define MAX_TITLE_ROWS	1000
/* How many columns are asked for the decimal mark. */
#define MAX_WITNESSES	16U

#define refuse(reader, ...) \
	((reader)->is_trial ? EXIT_INPUT : \
	 textfile_fail(&(reader)->file, (reader)->row.line, __VA_ARGS__))

static bool is_number(const char *cell)
{
	double weight;

	cell += *cell == '-';
	return *cell && strchr(DIGITS "+.,", *cell) &&
	       (!parse_local_weight(cell, '.', &weight) || !parse_local_weight(cell, ',', &weight));
}

static bool has_number(const struct row *row)
{
	for (unsigned int i = 0; i < row->count; i++)
		if (is_number(row->cells[i]))
			return true;
	return false;
}

/* Half of --columns as a number from 1, or 0 for a heading. A year is a heading. */
static unsigned int position(const char *name)
{
	u64 number;

	return parse_number(name, &number) && number < MAX_COLUMNS ? number : 0;
}

/* Returns the row's count if it has no such column. */
static unsigned int find_column(const struct row *row, const char *name)
{
	for (unsigned int i = 0; i < row->count; i++)
		if (position(name) ? i + 1 == position(name) : !strcasecmp(row->cells[i], name))
			return i;
	return row->count;
}

/* "#" and "#tag" can be symbols too. */
static bool is_comment(const struct row *row, unsigned int width)
{
	return row->hash && ((width > 2 ? row->count : row->filled) != width ||
			     !strncmp(row->cells[0], "# ", 2) ||
			     (!strpbrk(row->cells[1], DIGITS) && !has_number(row)));
}

/* Something must speak for a header, or a first entry with a bad weight would vanish. */
static bool is_header(const struct reader *reader, const struct row *row)
{
	const char *symbol = reader->given.symbol, *weight = reader->given.weight;
	bool names_symbol = false, names_weight = false;

	if (symbol && !(position(symbol) && position(weight)) &&
	    max(find_column(row, symbol), find_column(row, weight)) < row->count)
		return true;
	if (matches(row->next, DASHES) &&
	    (!has_number(row) || (reader->now.separator == '|' && !reader->header.count)))
		return true;
	/* pandas leaves the first heading empty, and calls a nameless column 0. */
	if (row->count < 2 || has_number(row))
		return row->count == 2 && !*row->cells[0] && !strcmp(row->cells[1], "0");
	for (unsigned int i = 0; i < row->count; i++) {
		names_symbol |= matches(row->cells[i], SYMBOL_HEADING);
		names_weight |= matches(row->cells[i], WEIGHT_HEADING);
	}
	if (row->hash)
		return names_symbol && names_weight && !reader->header.count &&
		       reader->now.separator != ' ';
	if (names_weight || (reader->header.count == row->count && !reader->header.hash))
		return names_weight;
	return row->filled > 2 || !*row->cells[0] || (names_symbol && !matches(row->line, "[0-9]"));
}

/* Finds the width, and the last header above the entries. Titles go with it. */
static void skip_header(struct reader *reader)
{
	struct row *header = &reader->header, *row = &reader->row;
	unsigned int above = 0;

	for (int i = 0; i < MAX_TITLE_ROWS && row_read(row, reader->now.separator); i++) {
		if (is_header(reader, row)) {
			header->next = row->line;
			row_read(header, reader->now.separator);
			if (matches(row->next, DASHES))
				header->next = row->next = strchrnul(row->next, '\n');
		} else if (row->filled > 1 && has_number(row) && !is_comment(row, 2)) {
			/* A lone wide row with a number may still be a title. */
			if (row->filled == 2 || header->count || row->count == above)
				break;
			above = row->count;
		} else if (!row->hash && matches(row->line, "^[^ ]+[\t;,|][0-9.]+$")) {
			/* An entry with another separator is no title. */
			break;
		}
	}
	/* A comment such as "#letter,count,percent" heads only rows that it fits. */
	if (header->hash && header->count != row->count)
		header->count = header->filled = 0;
	if (header->filled > 2 || (row->filled > 2 && !row->hash))
		reader->width = header->count ?: row->count;
	row->next = header->next;
}

/* In a table of two columns, empty cells are only padding. */
static void drop_padding(struct row *row)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; row->filled > 1 && i < row->count; i++)
		if (*row->cells[i])
			row->cells[kept++] = row->cells[i];
	row->count = kept ?: min(row->count, 2U);
}

/* The kinds of column, for a symbol and then for a weight, each with the clearest first. */
enum column_kind { SYMBOLS, WORDS, COUNTS, FREQUENCIES, NUMBERS, NR_COLUMN_KINDS };

/* Of the clearest kind of column that a wide table has, it must have just one. */
static bool pick_columns(struct reader *reader, const struct row *top)
{
	unsigned int found[NR_COLUMN_KINDS] = {}, index[NR_COLUMN_KINDS] = {};
	enum column_kind kind, symbol, weight;

	for (unsigned int i = 0; i < top->count; i++) {
		const char *name = top->cells[i], *cell = reader->row.cells[i];

		if (matches(name, HEADING("sym(bol)?|char(acter)?|letter|" OTHER_NAMES)))
			kind = SYMBOLS;
		else if (matches(name, HEADING("weights?|counts?|occurrences|n")))
			kind = COUNTS;
		else if (matches(name, HEADING("freq(uency|uencies)?")))
			kind = FREQUENCIES;
		else
			kind = is_number(cell) ? NUMBERS : WORDS;
		/* The guess is the first of a kind, but not a rank in front of the symbols. */
		if ((*name || *cell) && (!found[kind]++ || index[kind] < index[WORDS]))
			index[kind] = i;
	}
	symbol = found[SYMBOLS] ? SYMBOLS : WORDS;
	weight = found[COUNTS] ? COUNTS : found[FREQUENCIES] ? FREQUENCIES : NUMBERS;
	reader->symbol = index[symbol];
	reader->weight = index[weight] == index[symbol] ? !index[symbol] : index[weight];
	return reader->header.count && found[symbol] == 1 && found[weight] == 1 &&
	       (weight != NUMBERS || matches(top->cells[reader->weight], WEIGHT_HEADING));
}

/* The symbol comes first, unless the headings say otherwise, or might. */
static bool order_pair(struct reader *reader, char *const *headings)
{
	if (reader->header.filled != 2 ||
	    matches(headings[0], SYMBOL_HEADING) || matches(headings[1], WEIGHT_HEADING))
		return true;
	if (!matches(headings[0], WEIGHT_HEADING) && !matches(headings[1], SYMBOL_HEADING))
		return !is_number(reader->row.cells[0]) || !is_number(reader->row.cells[1]);
	swap(reader->symbol, reader->weight);
	return true;
}

static int choose_columns(struct reader *reader)
{
	struct row *top = reader->header.count ? &reader->header : &reader->row;
	const char *symbol = reader->given.symbol, *weight = reader->given.weight;

	if (reader->width == 2)
		drop_padding(top);
	if (!symbol) {
		if (reader->width > 2 ? pick_columns(reader, top) : order_pair(reader, top->cells))
			return 0;
		weight = reader->row.cells[reader->weight];
		return refuse(reader, "%s; name them, as in --columns %u,%u%s",
			      "no heading tells which columns hold the symbols and the weights",
			      reader->symbol + 1, reader->weight + 1,
			      matches(weight, "^[1-9][0-9]{0,2},[0-9]{3}$") ? " --point ." : "");
	}
	reader->symbol = find_column(top, symbol);
	reader->weight = find_column(top, weight);
	if (max(reader->symbol, reader->weight) >= min(top->count, reader->width))
		return refuse(reader, "no column '%s'; give a heading, or 1 to %u",
			      reader->symbol > reader->weight ? symbol : weight, reader->width);
	if (reader->symbol != reader->weight)
		return 0;
	return reader->is_trial ? EXIT_USAGE : fail(EXIT_USAGE, "--columns: same column twice");
}

/* Whether the cut passes over a plainer separator, as in "e;12,7", "e: 5" and "e,5,9:30". */
static bool is_miscut(const struct reader *reader, const struct row *row)
{
	char separator = reader->now.separator;

	if (separator == *AS_UNIQ)
		return *row->cells[0] == ' ';
	if (separator == ':' && matches(row->line, "[0-9]:[0-9]+[, ][0-9]"))
		return true;
	if (!strpbrk(row->cells[0], SEPARATORS) || !strchr(",|:= ", separator))
		return false;
	if (separator == ',')
		return matches(row->line, PLAIN_GAP "[0-9.]*" COMMA_NUMBER) ||
		       (!reader->header.count && matches(row->line, TWO_FIELDS COMMA_NUMBER));
	return matches(row->cells[0], "[a-z][\t;,][0-9.]+[\t;,]") ||
	       (separator == ' ' && matches(row->cells[0], ".[;,|:=]$"));
}

static bool is_capitalised(const char *word)
{
	return isupper((u8)word[0]) && islower((u8)word[1]);
}

/* Without a header, the first row may only look like an entry. */
static int check_top(const struct reader *reader, const char *symbol, const char *weight)
{
	const char *name = reader->file.name, *line = reader->row.line, *remedy = NULL;
	char separator = reader->now.separator;
	bool is_hash = reader->row.hash && separator == ' ';
	bool is_heading = matches(symbol, SYMBOL_HEADING);
	bool stands_out = is_capitalised(symbol) && !is_capitalised(reader->row.next);
	bool is_year = matches(weight, "^(19|20)[0-9]{2}$");

	if (is_year ? is_heading || is_hash || stands_out :
		      is_heading && (stands_out || !strcmp(weight, "0")))
		return refuse(reader, "this may be a heading or an entry; %s",
			      "remove a heading, or move an entry down");
	if (is_hash || (is_year && is_capitalised(symbol)))
		remedy = "if it is a heading, remove it";
	else if (separator == ',' && !reader->given.separator &&
		 matches(line, "^[^,]*([ |=]|[^0-9,]:)[^,a-z0-9]*" COMMA_NUMBER))
		remedy = "if its comma is decimal, use tabs";
	else if (!reader->given.symbol && matches(line, "^ +[0-9]+ [0-9]+$"))
		remedy = separator == ' ' ? "if it is a weight, use --columns 2,1" :
					    "if it is a weight, use --columns 1,2";
	if (remedy)
		notice("%s: read '%s' as a symbol; %s", name, shown(symbol), remedy);
	if (line > reader->file.text && matches(reader->file.text, "^# +[0-9]+ *$"))
		notice("%s: skipped the comment in line 1, though it is like an entry", name);
	return 0;
}

static int read_weight(const struct reader *reader, const char *text, double *weight)
{
	const char *remedy = "write a plain number such as 12 or 0.5, or remove the line", *problem;
	char point = reader->now.point;

	if (point == *ANY_POINT && matches(text, "^[1-9][0-9]{0,2}[.,][0-9]{3}$"))
		problem = "may be thousands or a fraction";
	else if (point == *ANY_POINT)
		problem = parse_local_weight(text, strchr(text, ',') ? ',' : '.', weight);
	else
		problem = parse_local_weight(text, point, weight);
	if (!problem)
		return 0;
	if (is_number(text) && *text != '-')
		remedy = "use one decimal mark throughout, and check --point";
	else if (reader->weight == 1 && is_number(reader->row.cells[0]) && !strpbrk(text, DIGITS))
		remedy = "correct it, or if the weights come first, use --columns 2,1";
	else if (!reader->header.count && !reader->now.alphabet.size && !strpbrk(text, DIGITS))
		remedy = "correct it, or start a heading with '#' and a space";
	return refuse(reader, "weight '%.40s' %s; %s", text, problem, remedy);
}

/* When two readings fit, the second is made again, to point at the first difference. */
static int check_agreement(const struct reader *reader, const char *text, double weight)
{
	const struct reading *now = &reader->now, *best = &reader->best;

	if (reader->is_trial || now->alphabet.size >= best->alphabet.size ||
	    weight == best->alphabet.symbols[now->alphabet.size].weight)
		return 0;
	if (now->separator == best->separator)
		return refuse(reader, "'%s' may be thousands or a fraction; %s", text,
			      "name the decimal mark with --point . or --point ,");
	return refuse(reader, "'%s' may be one number or two fields; %s '%c' or --separator '%c'",
		      text, "use --separator", best->separator, now->separator);
}

static void check_other_columns(struct reading *now, const struct row *row, unsigned int symbol)
{
	double number;

	for (unsigned int i = 0; i < min(row->count, MAX_WITNESSES); i++)
		now->has_other_point |= i != symbol && strpbrk(row->cells[i], ".,") &&
					parse_local_weight(row->cells[i], now->point, &number) &&
					*row->cells[i] != '-' && is_number(row->cells[i]);
}

static int add_entry(struct reader *reader)
{
	const char *symbol = reader->row.cells[reader->symbol];
	const char *text = reader->row.cells[reader->weight];
	struct alphabet *alphabet = &reader->now.alphabet;
	double weight;
	int ret = read_weight(reader, text, &weight) ?: check_agreement(reader, text, weight);

	if (ret)
		return ret;
	if (!*symbol && strchr(SEPARATORS, reader->now.separator))
		return refuse(reader, "the symbol is missing; fill it in, or remove the line");
	if (strlen(symbol) > MAX_NAME_BYTES)
		return refuse(reader, "symbol longer than %u bytes; shorten it", MAX_NAME_BYTES);
	if (alphabet->size == MAX_SYMBOLS)
		return refuse(reader, "more than %u symbols; leave out the rarest", MAX_SYMBOLS);
	if (tfind(symbol, &reader->names, (comparison_fn_t)strcmp))
		return refuse(reader, "symbol '%s' is listed twice; %s", shown(symbol),
			      "merge its rows, or quote it if spaces set them apart");
	tsearch(xasprintf("%s", symbol), &reader->names, (comparison_fn_t)strcmp);
	alphabet_add(alphabet, xasprintf("%s", symbol), weight);
	check_other_columns(&reader->now, &reader->row, reader->symbol);
	reader->miscut += is_miscut(reader, &reader->row);
	if (reader->is_trial || alphabet->size > 1 || reader->header.count ||
	    reader->now.separator == *AS_JSON)
		return 0;
	return check_top(reader, symbol, text);
}

static int check_shape(const struct reader *reader)
{
	const char *remedy = "use one separator throughout, and quote fields that hold it";
	unsigned int count = reader->row.count;

	if (reader->row.problem)
		return refuse(reader, "%s", reader->row.problem);
	if (count == reader->width)
		return 0;
	if (!reader->header.count && !reader->now.alphabet.size)
		remedy = "correct the line, or start a heading with '#' and a space";
	else if (count == 1)
		remedy = "complete the line, with the same separator, or remove it";
	if (reader->width > 2)
		return refuse(reader, "expected %u fields, found %u; %s", reader->width, count,
			      remedy);
	return refuse(reader, "expected a symbol and a weight, found %u field%s; %s", count,
		      count == 1 ? "" : "s", remedy);
}

static int read_entries(struct reader *reader)
{
	struct alphabet *alphabet = &reader->now.alphabet;
	struct row *row = &reader->row;
	const char *percent = NULL, *plain = NULL;
	double largest = 0;

	while (row_read(row, reader->now.separator)) {
		int ret;

		if (reader->width == 2)
			drop_padding(row);
		if (is_comment(row, reader->width))
			continue;
		ret = check_shape(reader) ?: (alphabet->size ? 0 : choose_columns(reader)) ?:
		      add_entry(reader);
		if (ret)
			return ret;
		largest = fmax(largest, alphabet->symbols[alphabet->size - 1].weight);
		if (strchr(row->cells[reader->weight], '%'))
			percent = row->line;
		else if (alphabet->symbols[alphabet->size - 1].weight)
			plain = plain ?: row->line;
	}
	row->line = NULL;
	if (!alphabet->size)
		return refuse(reader, "has no line with a symbol and a weight, such as a,5");
	if (!reader->given.separator && 2 * reader->miscut > alphabet->size)
		return refuse(reader, "the separator is unclear; name it with --separator");
	row->line = plain;
	/* Beside 50%, 30 may be 30% too. 0.3 is not, if all add up to 1. */
	if (percent && plain && largest <= 100 && fabs(alphabet_total(alphabet) - 1) > ROUNDING)
		return refuse(reader, "this weight has no %%, but others do; write all alike");
	return 0;
}

/**
 * read_as() - read the whole file in one way
 * @reader: has the file, the options and the rows' buffers; gets the result in @reader->now
 * @separator: as for row_read()
 * @point: the decimal mark, or ANY_POINT
 *
 * Return: 0, or an exit code. The error is reported, unless this is a trial.
 */
int read_as(struct reader *reader, char separator, char point)
{
	int ret;

	alphabet_free(&reader->now.alphabet);
	reader->now = (struct reading){ separator, point };
	reader->header = (struct row){ .next = reader->file.text, .buffer = reader->header.buffer };
	reader->row = (struct row){ .next = reader->file.text, .buffer = reader->row.buffer };
	reader->width = 2;
	reader->symbol = 0;
	reader->weight = 1;
	reader->miscut = 0;
	if (strchr(SEPARATORS, separator))
		skip_header(reader);
	ret = read_entries(reader);
	tdestroy(reader->names, free);
	reader->names = NULL;
	return ret;
}
