// SPDX-License-Identifier: GPL-2.0
/*
 * The symbols and weights in a table. A file that could be read in two ways is
 * refused, since a wrong guess would give a plausible code.
 */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "label.h"
#include "table.h"

#define TOTAL_NAME	"(^|[^a-z])((sub-?|grand)?tota+l[es]?|sum|summe|gesamt|overall)([^a-z]|$)"
/* How far rounding may take a total from the sum of its parts. */
#define ROUNDING	0.03

/* How many columns are asked for the decimal mark. */
#define MAX_WITNESSES	16U

#define shown(name)	symbol_label((char[LABEL_SIZE]) { 0 }, name, 0)

struct reader {
	struct textfile file;
	struct table table;
	struct weights_format format;
	struct alphabet *alphabet;
};

static const char *weight_text(const struct table *table, const struct row *row)
{
	bool is_alone = !table->width && has_bare_symbol(table, row);

	return table_cell(table, row, is_alone ? 0 : table->weight);
}

static bool is_capitalised(const char *word)
{
	return isupper((u8)word[0]) && islower((u8)word[1]);
}

/* Without a header, the first row can be a heading or comment that looks like an entry. */
static int check_top(struct reader *reader, const struct row *row)
{
	struct table *table = &reader->table;
	const char *symbol = table_cell(table, row, table->symbol), *name = reader->file.name;
	const char *weight = weight_text(table, row);
	bool is_year = matches(weight, "^(19|20)[0-9]{2}$");
	bool is_hash = row->hash && table->separator == ' ';
	bool is_heading = matches(symbol + (*symbol == '#'), SYMBOL_HEADING);
	bool stands_out = is_capitalised(symbol) && row[1].cells &&
			  !is_capitalised(table_cell(table, row + 1, table->symbol));

	if (reader->format.symbol && (!strpbrk(weight, DIGITS) || (is_heading && is_year))) {
		notice("%s: skipped the first row as a header", name);
		table->first = row + 1 - table->rows;
	} else if (is_year ? is_heading || is_hash || stands_out :
			     is_heading && (stands_out || !strcmp(weight, "0"))) {
		return textfile_fail(&reader->file, row->line,
				     "'%.40s' and '%.40s' may be a heading or an entry; %s", symbol,
				     weight, "remove a heading, or move an entry down");
	} else if (is_hash || (is_year && is_capitalised(symbol))) {
		notice("%s: read '%.40s' as a symbol; if it is a heading, remove its row", name,
		       symbol);
	} else if (!reader->format.symbol && !reader->format.separator &&
		   matches(row->line, "^ +[0-9]+ [0-9]+$")) {
		notice("%s: read the symbols first; if the weights are, use --columns 2,1", name);
	}
	return 0;
}

static int check_headless(struct reader *reader)
{
	const struct table *table = &reader->table;

	if (table->header || !table->separator)
		return 0;
	for_each_entry(row, table) {
		if (row > table->rows && matches(row[-1].line, "^# +[0-9]+ *$"))
			notice("%s: skipped the comment '%.40s'", reader->file.name,
			       row[-1].cells);
		return check_top(reader, row);
	}
	return 0;
}

/**
 * struct evidence - what the weights say about the decimal mark
 * @point: a row whose weight needs it to be a point, as 0.5 and 1,234,567 do
 * @comma: one that needs a comma
 * @doubtful_point: the first with a weight such as 1.234
 * @doubtful_comma: the first with one such as 1,234
 * @grouped: some weight surely has a point or comma between thousands
 * @whole_digits: the length of the longest weight without a mark, or 0
 */
struct evidence {
	const struct row *point, *comma, *doubtful_point, *doubtful_comma;
	bool grouped;
	size_t whole_digits;
};

static struct evidence weigh_marks(const struct table *table, unsigned int column)
{
	struct evidence seen = {};

	for_each_entry(row, table) {
		const char *text = table->width ? table_cell(table, row, column) :
						  weight_text(table, row);
		double as_point, as_comma;
		bool point = !parse_local_weight(text, '.', &as_point);
		bool comma = !parse_local_weight(text, ',', &as_comma);

		if (point != comma) {
			*(point ? &seen.point : &seen.comma) = row;
			seen.grouped |= !!strchr(text, point ? ',' : '.');
		} else if (point && as_point != as_comma) {
			if (strchr(text, ','))
				seen.doubtful_comma = seen.doubtful_comma ?: row;
			else
				seen.doubtful_point = seen.doubtful_point ?: row;
		} else if (point && as_point) {
			seen.whole_digits = max(seen.whole_digits, strspn(text, DIGITS));
		}
	}
	return seen;
}

/* Returns the decimal mark of the fractions in other columns if they agree, or else 0. */
static char point_elsewhere(const struct table *table)
{
	bool point = false, comma = false;

	for (unsigned int i = 0; i < min(table->width, MAX_WITNESSES); i++) {
		struct evidence seen = weigh_marks(table, i);

		point |= i != table->symbol && !seen.grouped && seen.point;
		comma |= i != table->symbol && !seen.grouped && seen.comma;
	}
	return point == comma ? 0 : point ? '.' : ',';
}

static bool has_counts(const struct table *table)
{
	return table->header && matches(table->header->line, "(^|[^a-z])count([^a-z]|$)");
}

/* One number such as 0.5 or 1,234,567 settles the decimal mark for the whole file. */
static int choose_point(struct reader *reader)
{
	struct evidence seen = weigh_marks(&reader->table, reader->table.weight);
	const struct row *doubtful = seen.doubtful_comma ?: seen.doubtful_point;
	char separator = reader->table.separator;
	const char *text;

	if (!seen.point != !seen.comma)
		reader->format.point = seen.point ? '.' : ',';
	else if (doubtful && !seen.point)
		reader->format.point = point_elsewhere(&reader->table);
	if (seen.point && seen.comma && seen.grouped)
		return textfile_fail(&reader->file, max(seen.point, seen.comma)->line,
				     "'%s' and '%s' have different decimal marks; write them alike",
				     weight_text(&reader->table, seen.point),
				     weight_text(&reader->table, seen.comma));
	if (reader->format.point || !doubtful)
		return 0;

	/* Semicolons come from places that write 1.000 for 1000, and commas mostly do not. */
	text = weight_text(&reader->table, doubtful);
	if (!seen.comma && !seen.doubtful_comma && separator != ';') {
		/* A whole number that is as long shows that thousands have no mark. */
		if (seen.whole_digits >= strlen(text) - 1)
			return 0;
		/* If all weights are alike, the code is the same either way. */
		if (separator == ',' || (!seen.whole_digits && !has_counts(&reader->table))) {
			notice("%s: read '%s' as a fraction; for thousands, use --point ,",
			       reader->file.name, text);
			return 0;
		}
	}
	return textfile_fail(&reader->file, doubtful->line,
			     "'%s' may be thousands or a fraction; name the decimal mark with %s",
			     text, "--point . or --point ,");
}

static const char *remedy(const struct reader *reader, const struct row *row)
{
	const struct table *table = &reader->table;
	const char *weight = weight_text(table, row);

	if (is_number(weight) && *weight != '-')
		return "check --point";
	if (!strpbrk(weight, DIGITS) && !table->symbol && is_number(table_cell(table, row, 0)))
		return "if the weights come first, use --columns 2,1";
	if (!table->header && !reader->alphabet->size && !matches(weight, "^[^a-z]*[0-9]"))
		return "correct it, or start a heading with '#' and a space";
	return "write a plain number such as 12 or 0.5, or remove the line";
}

static int add_entry(struct reader *reader, const struct row *row)
{
	const struct table *table = &reader->table;
	const char *symbol = table_cell(table, row, table->symbol), *problem;
	const char *text = weight_text(table, row);
	char point = reader->format.point ?: strchr(text, ',') ? ',' : '.';
	double weight;

	if (has_bare_symbol(table, row))
		symbol = strndupa(row->line, 1);
	else if (table->separator && !*symbol)
		return textfile_fail(&reader->file, row->line,
				     "the symbol is missing; fill it in, or remove the line");
	problem = parse_local_weight(text, point, &weight);
	if (problem)
		return textfile_fail(&reader->file, row->line, "weight '%.40s' %s; %s",
				     text, problem, remedy(reader, row));
	if (strlen(symbol) > MAX_NAME_BYTES)
		return textfile_fail(&reader->file, row->line,
				     "the symbol is longer than %u bytes; shorten it",
				     MAX_NAME_BYTES);
	if (reader->alphabet->size == MAX_SYMBOLS)
		return textfile_fail(&reader->file, row->line,
				     "more than %u symbols; leave out the rarest", MAX_SYMBOLS);
	alphabet_add(reader->alphabet, xasprintf("%s", symbol), weight);
	return 0;
}

static int read_entries(struct reader *reader)
{
	const struct row *percent = NULL, *plain = NULL;
	double largest = 0;

	for_each_entry(row, &reader->table) {
		int ret = add_entry(reader, row);
		double weight;

		if (ret)
			return ret;
		weight = reader->alphabet->symbols[reader->alphabet->size - 1].weight;
		if (strchr(weight_text(&reader->table, row), '%')) {
			percent = row;
		} else if (weight) {
			plain = plain ?: row;
			largest = fmax(largest, weight);
		}
	}
	if (reader->table.size == MAX_ROWS)
		return fail(EXIT_INPUT, "%s: too many lines; remove comments", reader->file.name);
	if (!reader->alphabet->size)
		return fail(EXIT_INPUT, "%s: has no line with a symbol and a weight, such as a,5",
			    reader->file.name);
	/* Beside 50%, 30 may be 30% too. 0.3 is not, if all add up to 1. */
	if (percent && plain && largest <= 100 &&
	    fabs(alphabet_total(reader->alphabet) - 1) > ROUNDING)
		return textfile_fail(&reader->file, plain->line,
				     "this weight has no %%, but others do; give all a %% or none");
	return 0;
}

static int by_name(const void *a, const void *b)
{
	return strcmp(((const struct symbol *)a)->name, ((const struct symbol *)b)->name);
}

static int check_distinct(const struct alphabet *alphabet, const char *name)
{
	struct symbol *sorted = xcalloc(alphabet->size, sizeof(*sorted));
	int ret = 0;

	memcpy(sorted, alphabet->symbols, alphabet->size * sizeof(*sorted));
	qsort(sorted, alphabet->size, sizeof(*sorted), by_name);
	for (size_t i = 1; !ret && i < alphabet->size; i++)
		if (!by_name(&sorted[i - 1], &sorted[i]))
			ret = fail(EXIT_INPUT, "%s: symbol '%s' is listed twice; %s", name,
				   shown(sorted[i].name),
				   "merge its rows, or quote it if spaces set them apart");
	free(sorted);
	return ret;
}

static bool is_named_total(const char *name)
{
	return !strcmp(name, "All") || matches(name, TOTAL_NAME);
}

/* "total" is a word like any other, unless its weight says otherwise. */
static int check_totals(const struct alphabet *alphabet, const char *name)
{
	const struct symbol *last = &alphabet->symbols[alphabet->size - 1], *total = NULL;
	double all = alphabet_total(alphabet), rest = 0, largest = 0;
	const char *cause = NULL;
	bool is_marked;

	for (const struct symbol *symbol = alphabet->symbols; symbol <= last; symbol++) {
		if (!is_named_total(symbol->name)) {
			rest += symbol->weight;
			largest = fmax(largest, symbol->weight);
		} else if (!total || symbol->weight >= total->weight) {
			total = symbol;
		}
	}
	is_marked = total == alphabet->symbols || total == last ||
		    (total && isupper((u8)*total->name));
	if (rest && is_marked &&
	    fmin(fabs(total->weight - rest), fabs(2 * total->weight - all)) <= ROUNDING * rest)
		cause = "is the sum of the others";
	else if (rest && is_marked && total->weight > rest && isupper((u8)*total->name))
		cause = "outweighs all the others, as a total would";
	if (cause)
		return fail(EXIT_INPUT, "%s: '%s' %s; %s", name, shown(total->name), cause,
			    "remove its row, or rename it if it is a symbol");
	/* In any language, a last row may be a total if it is the exact sum. */
	if (!total || total->weight < largest)
		total = alphabet->size > 2 && strlen(last->name) > 3 &&
			fabs(2 * last->weight - all) < 1e-9 * all ? last : NULL;
	if (total && rest)
		notice("%s: read '%s' as a symbol; if it is a total, remove its row", name,
		       shown(total->name));
	return 0;
}

/**
 * alphabet_from_weights_file() - read a table of symbols and their weights
 * @alphabet: gets at least one symbol, all with different names
 * @in: any bytes
 * @name: what to call @in in a message
 * @format: what the options say about it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int alphabet_from_weights_file(struct alphabet *alphabet, FILE *in, const char *name,
			       struct weights_format format)
{
	struct reader reader = { .file.name = name, .format = format, .alphabet = alphabet };
	int ret = textfile_read(&reader.file, in) ?:
		  table_read(&reader.table, &reader.file, &format) ?: check_headless(&reader);

	if (!reader.table.separator)
		reader.format.point = '.';
	if (!ret && !reader.format.point)
		ret = choose_point(&reader);
	ret = ret ?: read_entries(&reader) ?: check_distinct(alphabet, name) ?:
	      check_totals(alphabet, name);
	table_free(&reader.table);
	free(reader.file.text);
	return ret;
}
