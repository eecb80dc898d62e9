// SPDX-License-Identifier: GPL-2.0
/*
 * A weights file states neither its separator nor its decimal mark, so each
 * reading of it is tried on the whole file. If two fit and differ, it is
 * refused, since a wrong guess would give a plausible code.
 */
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "reading.h"

#define TOTAL_NAME	"(^|[^a-z])((sub-?|grand)?tota+l[es]?|sum|summe|gesamt|overall)([^a-z]|$)"
/* JSON, or what Python prints, but not an entry whose symbol is a bracket. */
#define JSON_START	"^(\\{ *\".*\" *:|([[{]|//[^0-9]*|([[{]|[a-z]+\\(\\{).*[]})]) *$)"


/* How far a reading got. If none fits, the error of the best is the one to report. */
enum { NOTHING, MISCUT, SPLIT, ENTRIES, WEIGHTS_FIT = INT_MAX - 1, ALL_FITS };

static int try_reading(struct reader *reader, char separator, char point)
{
	int ret;

	reader->is_trial = true;
	ret = read_as(reader, separator, point);
	reader->is_trial = false;
	if (!ret)
		return reader->now.has_other_point ? WEIGHTS_FIT : ALL_FITS;
	if (2 * reader->miscut > reader->now.alphabet.size)
		return MISCUT;
	if (reader->now.alphabet.size)
		return ENTRIES + reader->now.alphabet.size - reader->miscut;
	return reader->row.filled > 1 && separator != *AS_UNIQ ? SPLIT : NOTHING;
}

/*
 * Whether two readings that fit differ. But if they differ only over 1.234, that is a
 * fraction, unless semicolons, small whole numbers or a heading speak for thousands.
 */
static bool readings_conflict(const struct reader *reader)
{
	const struct alphabet *first = &reader->best.alphabet, *second = &reader->now.alphabet;
	char separator = reader->best.separator;
	double fraction = 0, whole = 0;

	for (size_t i = 0; i < min(first->size, second->size); i++) {
		double weight = first->symbols[i].weight, other = second->symbols[i].weight;

		if (weight == other)
			whole = fmax(whole, weight);
		else if (weight < other && separator == reader->now.separator && separator != ';')
			fraction = fraction ?: weight;
		else
			return true;
	}
	if (!fraction || whole >= 1000)
		return false;
	if (separator != ',' &&
	    (whole || (reader->header.count && matches(reader->header.line, "\\<count\\>"))))
		return true;
	notice("%s: read '%.3f' as a fraction; for thousands, use --point ,", reader->file.name,
	       fraction);
	return false;
}

/* Makes the best reading in earnest, or one that conflicts with it. */
static int read_best(struct reader *reader, const char *separators, const char *points)
{
	int best = -1;

	for (const char *separator = separators; *separator; separator++) {
		/* Tabs and semicolons are never in a number, and uniq -c shows by its alignment. */
		if ((best >= WEIGHTS_FIT && strchr("\t;", reader->best.separator)) ||
		    (best > ENTRIES && reader->best.separator == *AS_UNIQ))
			break;
		if (*separator != ',' && !reader->given.separator &&
		    strchr(SEPARATORS, *separator) && !strchr(reader->file.text, *separator))
			continue;
		for (const char *point = points; *point; point++) {
			int score = try_reading(reader, *separator, *point);

			if (min(score, best) >= WEIGHTS_FIT &&
			    (score == best || *separator != reader->best.separator) &&
			    readings_conflict(reader))
				return read_as(reader, *separator, *point);
			if (score > best)
				swap(reader->best, reader->now);
			best = max(best, score);
			/* Another decimal mark changes nothing here. */
			if (score == NOTHING || !strchr(SEPARATORS, *separator))
				break;
		}
	}
	return read_as(reader, reader->best.separator, reader->best.point);
}

/* "total" is a word like any other, unless its place and its weight say otherwise. */
static int check_totals(const struct alphabet *alphabet, const char *name)
{
	const struct symbol *first = alphabet->symbols, *last = first + alphabet->size - 1;
	const struct symbol *total = NULL;
	double rest = 0, largest = 0;
	bool has_fractions = false;

	for (const struct symbol *symbol = first; symbol <= last; symbol++) {
		if (strcmp(symbol->name, "All") && !matches(symbol->name, TOTAL_NAME)) {
			rest += symbol->weight;
			largest = fmax(largest, symbol->weight);
			has_fractions |= symbol->weight != floor(symbol->weight);
		} else if (!total || symbol->weight >= total->weight) {
			total = symbol;
		}
	}
	if (total && rest && (total == first || total == last || isupper((u8)*total->name))) {
		/* Shares of 100% are rounded, and a closing "Total" may cover a longer list. */
		bool of_shares = has_fractions && (total->weight == 1 || total->weight == 100);
		double excess = total->weight / rest - 1;

		if (fabs(excess) < (of_shares ? ROUNDING : 1e-3) ||
		    (total == last && isupper((u8)*last->name) && excess > -ROUNDING))
			return fail(EXIT_INPUT, "%s: '%s' is the sum of the others, or more; %s",
				    name, shown(total->name),
				    "remove its row, or rename it if it is a symbol");
	}
	/* In any language, a last row may be a total if it is the exact sum. */
	if (alphabet->size > 2 && strlen(last->name) > 3 &&
	    fabs(2 * last->weight - rest) < 1e-9 * rest)
		total = last;
	if (total && rest && total->weight >= largest)
		notice("%s: read '%s' as a symbol; if it is a total, remove its row", name,
		       shown(total->name));
	return 0;
}

static const char *separators_to_try(const struct reader *reader)
{
	const char *text = reader->file.text;

	if (matches(text + strspn(text, " \t\n"), JSON_START))
		return AS_JSON;
	if (!reader->given.symbol && (*text == ' ' || strstr(text, "\n ")))
		return AS_UNIQ SEPARATORS;
	return SEPARATORS;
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
	const char separator[] = { format.separator, 0 }, point[] = { format.point, 0 };
	struct reader reader = { .file.name = name, .given = format };
	int ret = textfile_read(&reader.file, in);

	if (!ret) {
		reader.header.buffer = xcalloc(strlen(reader.file.text) + 2, 1);
		reader.row.buffer = xcalloc(strlen(reader.file.text) + 2, 1);
		ret = read_best(&reader, *separator ? separator : separators_to_try(&reader),
				*point ? point : ".," ANY_POINT);
	}
	*alphabet = reader.now.alphabet;
	alphabet_free(&reader.best.alphabet);
	free(reader.header.buffer);
	free(reader.row.buffer);
	free(reader.file.text);
	return ret ?: check_totals(alphabet, name);
}
