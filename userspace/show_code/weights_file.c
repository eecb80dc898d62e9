// SPDX-License-Identifier: GPL-2.0
/*
 * Weights files: a symbol and its weight on each line. A file that could be
 * read in two ways is refused, since a wrong guess would give a plausible code.
 */
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "alphabet.h"
#include "cli/error.h"
#include "textfile.h"

/* On a tie the earlier wins. */
#define SEPARATORS	"\t;,|:= "
/* How many lines the separator is chosen by. */
#define SAMPLE_ROWS	1000
#define SYMBOL_HEADINGS	"symbol* sym char character* letter* byte token word name key"
#define WEIGHT_HEADINGS	"weight* count counts freq* prob probabilit* occurrences percent* share"
/* For "%.*s" in a message. */
#define SHOWN(field)	min((field).size, 40), (field).text

#define for_each_line(line, text) \
	for (const char *line = text; *line; line = next_line(line))

/* How a point or a comma is used: the first weight of each kind, by its line. */
struct mark_use {
	const char *decimal;
	const char *perhaps_thousands;
};

struct parser {
	const char *name, *text;
	char separator;
	bool has_header, weight_first;
	struct mark_use point, comma;
	struct alphabet *alphabet;
};

static const char *next_line(const char *line)
{
	line = strchrnul(line, '\n');
	return line + !!*line;
}

static __printf(3, 4) int fail_at(const struct parser *parser, const char *line,
				  const char *format, ...)
{
	unsigned int number = 1;
	char problem[256];
	va_list args;

	for (const char *at = parser->text; at < line; at++)
		number += *at == '\n';
	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	return fail(EXIT_INPUT, "%s: line %u: %s", parser->name, number, problem);
}

static bool is_weight(struct field field)
{
	double weight;

	return field.size && !parse_weight(field.text, field.size, true, &weight);
}

static bool is_entry(struct row row)
{
	return row.count == 2 && is_weight(row.second);
}

static bool has_digit(struct field field)
{
	for (int i = 0; i < field.size; i++)
		if (field.text[i] >= '0' && field.text[i] <= '9')
			return true;
	return false;
}

/* A comment, like a blank line, has no fields. */
static struct row read_row(const char *line, char separator)
{
	struct row row = textfile_split(line, separator);

	/* Tables of characters list the space, and the separator itself, without quotes. */
	if (row.count == 1 && *line != '\n' && line[1] == separator && row.first.text > line + 1)
		return (struct row){ { line, 1 }, row.first, 2 };

	if (!row.count || row.first.quoted || row.first.text[0] != '#')
		return row;
	/* "#" and "#tag" can be symbols too. */
	if (row.count == 2 && has_digit(row.second) &&
	    (row.first.size == 1 || row.first.text[1] != ' '))
		return row;
	return (struct row){};
}

static unsigned int score_separator(const char *text, char separator)
{
	unsigned int score = 0, rows = 0;

	for_each_line(line, text) {
		struct row row = read_row(line, separator);

		score += (row.count >= 2) + 2 * is_entry(row);
		if (row.count && ++rows == SAMPLE_ROWS)
			break;
	}
	return score;
}

static int choose_separator(struct parser *parser)
{
	unsigned int best = 0;

	parser->separator = ',';
	for (const char *candidate = SEPARATORS; *candidate; candidate++) {
		unsigned int score = score_separator(parser->text, *candidate);

		if (score > best) {
			best = score;
			parser->separator = *candidate;
		}
	}
	if (parser->separator != ',' || score_separator(parser->text, ' ') < best)
		return 0;

	/* In "a 1,5", the weight is 5 or 1.5. */
	for_each_line(line, parser->text) {
		struct row row = read_row(line, ' ');

		if (is_entry(row) && is_entry(read_row(line, ',')) &&
		    memchr(row.second.text + 1, ',', row.second.size - 1))
			return fail_at(parser, line,
				       "'%.*s' may be one number or two fields; separate with tabs",
				       SHOWN(row.second));
	}
	return 0;
}

/* A word of @words that ends in '*' matches any ending. */
static bool is_one_of(struct field field, const char *words)
{
	for (int size; *words; words += size + !!words[size]) {
		bool is_stem;

		size = strcspn(words, " ");
		is_stem = words[size - 1] == '*';
		if ((is_stem ? field.size >= size - 1 : field.size == size) &&
		    !strncasecmp(field.text, words, size - is_stem))
			return true;
	}
	return false;
}

/* Only known headings count, or a first entry with a bad weight would vanish. */
static bool is_header(struct row row)
{
	return row.count == 2 && !is_weight(row.first) && !is_weight(row.second) &&
	       (is_one_of(row.second, WEIGHT_HEADINGS) ||
		(is_one_of(row.first, SYMBOL_HEADINGS) && !has_digit(row.second)));
}

static struct row reversed(struct row row)
{
	swap(row.first, row.second);
	return row;
}

static struct row read_entry(const struct parser *parser, const char *line)
{
	struct row row = read_row(line, parser->separator);

	return parser->weight_first ? reversed(row) : row;
}

/* Whatever is above a header, such as a title, goes with it. */
static const char *skip_header(struct parser *parser)
{
	for_each_line(line, parser->text) {
		struct row row = read_row(line, parser->separator);

		if (is_header(row) || is_header(reversed(row))) {
			parser->has_header = true;
			parser->weight_first = !is_header(row);
			return next_line(line);
		}
		if (is_entry(row))
			break;
	}
	return parser->text;
}

static void note_mark(struct mark_use *use, char mark, struct field weight, const char *line)
{
	const char *at = memchr(weight.text, mark, weight.size);
	const char **first = &use->decimal;

	if (!at)
		return;
	if (at > weight.text && at <= weight.text + 3 && weight.text[0] != '0' &&
	    weight.text + weight.size == at + 4 && strspn(at + 1, "0123456789") == 3)
		first = &use->perhaps_thousands;
	*first = *first ?: line;
}

/* 1,234 is taken as a fraction only if another weight shows that the comma is decimal. */
static int check_marks(const struct parser *parser)
{
	const struct mark_use *point = &parser->point, *comma = &parser->comma;
	const char *line = comma->decimal ? NULL : comma->perhaps_thousands;

	/* Semicolons come from locales that write a thousand as 1.000. */
	if (!line && (comma->decimal || (parser->separator == ';' && !point->decimal)))
		line = point->perhaps_thousands;
	if (!line && point->decimal)
		line = comma->perhaps_thousands;
	if (!line)
		return 0;
	return fail_at(parser, line,
		       "'%.*s' may be thousands or a fraction; drop the mark, or add a last 0",
		       SHOWN(read_entry(parser, line).second));
}

static int add_entry(struct parser *parser, const char *line, struct row row)
{
	bool is_top = !parser->has_header && !parser->alphabet->size;
	const char *hint = is_top && !has_digit(row.second) ? "; start a heading with '#'" : "";
	const char *problem;
	double weight;

	if (row.count != 2)
		return fail_at(parser, line, "expected a symbol and a weight, found %u field%s%s",
			       row.count, row.count == 1 ? "" : "s", hint);
	problem = parse_weight(row.second.text, row.second.size, true, &weight);
	if (is_top && !has_digit(row.second) && is_weight(row.first))
		hint = "; the symbol comes first";
	if (problem)
		return fail_at(parser, line, "weight '%.*s' %s%s",
			       SHOWN(row.second), problem, hint);
	if (row.first.size > MAX_NAME_BYTES)
		return fail_at(parser, line, "the symbol is longer than %u bytes", MAX_NAME_BYTES);
	if (parser->alphabet->size == MAX_SYMBOLS)
		return fail_at(parser, line, "more than %u symbols", MAX_SYMBOLS);

	note_mark(&parser->point, '.', row.second, line);
	note_mark(&parser->comma, ',', row.second, line);
	alphabet_add(parser->alphabet, field_copy(row.first), weight);
	return 0;
}

static int read_entries(struct parser *parser)
{
	for_each_line(line, skip_header(parser)) {
		struct row row = read_entry(parser, line);
		int ret = row.count ? add_entry(parser, line, row) : 0;

		if (ret)
			return ret;
	}
	if (!parser->alphabet->size)
		return fail(EXIT_INPUT, "%s: has no line with a symbol and a weight", parser->name);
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
			ret = fail(EXIT_INPUT, "%s: symbol '%s' is listed twice",
				   name, sorted[i].name);
	free(sorted);
	return ret;
}

static int check_no_sum(const struct alphabet *alphabet, const char *name)
{
	const struct symbol *last = &alphabet->symbols[alphabet->size - 1];

	if (is_one_of((struct field){ last->name, strlen(last->name) }, "total* sum") &&
	    fabs(alphabet_total(alphabet) - 2 * last->weight) < 1e-3 * last->weight)
		return fail(EXIT_INPUT,
			    "%s: the last row, '%s', is the sum of the others; remove it",
			    name, last->name);
	return 0;
}

/**
 * alphabet_from_weights_file() - read a symbol and a weight from each line
 * @alphabet: gets at least one symbol, all with different names
 * @in: any bytes
 * @name: what to call @in in a message
 *
 * Return: 0, or an exit code once the error is reported.
 */
int alphabet_from_weights_file(struct alphabet *alphabet, FILE *in, const char *name)
{
	char *text;
	int ret = textfile_read(in, name, &text);
	struct parser parser = { .name = name, .text = text, .alphabet = alphabet };

	ret = ret ?: choose_separator(&parser) ?: read_entries(&parser) ?: check_marks(&parser) ?:
	      check_distinct(alphabet, name) ?: check_no_sum(alphabet, name);
	free(text);
	return ret;
}
