// SPDX-License-Identifier: GPL-2.0
/* One row of a weights file, split into cells: as in CSV, Markdown, uniq -c or JSON. */
#include <ctype.h>
#include <stdlib.h>

#include "row.h"

#define UNIQ_WIDTH	7
#define JSON_ERROR(cause) cause "; JSON must be one flat object such as {\"a\": 5, \"b\": 2}"

static void clear(struct row *row)
{
	row->count = 0;
	row->filled = 0;
	row->hash = false;
	row->problem = NULL;
	row->end = row->buffer;
	row->cells[0] = row->buffer;
}

/* Ends the cell that is being copied with @size more bytes, and starts the next. */
static void end_cell(struct row *row, const char *text, size_t size)
{
	row->end = mempcpy(row->end, text, size);
	*row->end++ = '\0';
	if (row->count < MAX_COLUMNS)
		row->filled += !!*row->cells[row->count++];
	row->cells[row->count] = row->end;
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
static const char *copy_quoted(struct row *row, const char *at, char separator)
{
	bool is_csv = separator == ',' || separator == ';', lines = false, entries = false;
	char *out = row->end;

	for (at++; *at != '"' || *++at == '"'; *out++ = *at++) {
		if (!*at)
			return NULL;
		lines |= *at == '\n';
		entries |= *at != '\n' && ends_cell(at, separator) &&
			   (isdigit((u8)at[-1]) || isdigit((u8)*skip_blanks(at + 1, separator)));
	}
	at = skip_blanks(at, separator);
	if (!ends_cell(at, separator) || (lines && entries && !is_csv))
		return NULL;
	if (lines && entries && row->count < 2)
		row->problem = "a quote may join lines or not; double it in quotes, or use JSON";
	row->end = out;
	return at;
}

/* In Markdown, a bar that is no separator has a backslash before it. */
static const char *copy_plain(struct row *row, const char *at, char separator, bool markdown)
{
	const char *next;

	while (!ends_cell(next = skip_blanks(at, separator), separator)) {
		row->end = mempcpy(row->end, at, next - at);
		at = next + (markdown && next[0] == '\\' && next[1] == '|');
		*row->end++ = *at++;
	}
	return next;
}

static void split(struct row *row, const char *at, char separator)
{
	bool markdown = separator == '|' && at[strspn(at, " ")] == '|';

	if (markdown)
		at = strchr(at, '|') + 1;
	do {
		const char *start = skip_blanks(at, separator), *cell = row->end;

		row->hash |= !markdown && !row->filled && *start == '#';
		at = (*start == '"' ? copy_quoted(row, start, separator) : NULL) ?:
		     copy_plain(row, start, separator, markdown);
		if (row->end > cell || (separator != ' ' && (!markdown || *at == '|')))
			end_cell(row, "", 0);
	} while (*at && *at++ != '\n');
	row->next = at;
}

static void read_separated(struct row *row, const char *at, char separator)
{
	split(row, at, separator);
	if (!row->filled || at[1] != separator)
		return;
	/* Tables of characters list the space, and the separator itself, without quotes. */
	if (row->filled == 1 ? isblank((u8)*at) || *at == separator :
			       *at == ' ' && !*row->cells[0] && isdigit((u8)*row->cells[1])) {
		clear(row);
		end_cell(row, at, 1);
		split(row, at + 2, separator);
	}
}

/* uniq -c right-aligns a count, and prints one space and then the line as it was. */
static void read_uniq(struct row *row, const char *at)
{
	size_t indent = strspn(at, " "), end = indent + strspn(at + indent, DIGITS);
	const char *symbol = at + end + (at[end] == ' ');

	row->next = strchrnul(at, '\n');
	if (*at == '#' || at + indent == row->next)
		return;
	if ((indent ? end != UNIQ_WIDTH : end < UNIQ_WIDTH) || !strchr("\n ", at[end]))
		row->problem = "not aligned like the uniq -c above; correct it, or use --separator";
	end_cell(row, symbol, row->next - symbol);
	end_cell(row, at + indent, end - indent);
}

/* Steps over @wanted, if it is next, and the white space round it. */
static bool take(const char **at, char wanted)
{
	*at += strspn(*at, " \t\n");
	if (**at != wanted)
		return false;
	*at += 1 + (wanted == '"' ? 0 : strspn(*at + 1, " \t\n"));
	return true;
}

/* Reads \uNNNN, or gives 0. */
static u32 take_unit(const char **at)
{
	if (strncmp(*at, "\\u", 2) || strspn(*at + 2, DIGITS "abcdefABCDEF") < 4)
		return 0;
	*at += 6;
	return strtoul(strndupa(*at - 4, 4), NULL, 16);
}

/* Fails for a bad escape, and for U+0000, which a symbol cannot hold. */
static bool copy_escape(struct row *row, const char **at)
{
	static const char letters[] = "\"\\/bfnrt";
	const char *letter = (*at)[1] ? strchr(letters, (*at)[1]) : NULL;
	u32 point = letter ? "\"\\/\b\f\n\r\t"[letter - letters] : take_unit(at);
	int more;

	*at += letter ? 2 : 0;
	if (point >= 0xd800 && point <= 0xdfff) {
		u32 high = point - 0xd800, low = take_unit(at) - 0xdc00;

		point = (high | low) < 0x400 ? 0x10000 + (high << 10 | low) : 0;
	}
	more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
	*row->end++ = more ? 0xff80 >> more | point >> 6 * more : point;
	while (more--)
		*row->end++ = 0x80 | (point >> 6 * more & 0x3f);
	return point;
}

/* The object opens before the first member, and a comma or its end follows each. */
static const char *read_member(struct row *row, const char **at, bool is_first)
{
	size_t size;

	if (!take(at, is_first ? '{' : ',') || !take(at, '"'))
		return JSON_ERROR("expected a symbol in double quotes");
	row->line = *at;
	while (**at != '"') {
		if (!**at || **at == '\n' || (**at == '\\' && !copy_escape(row, at)))
			return JSON_ERROR("a symbol has a bad escape or no closing quote");
		size = strcspn(*at, "\"\\\n");
		row->end = mempcpy(row->end, *at, size);
		*at += size;
	}
	end_cell(row, (*at)++, 0);
	size = take(at, ':') ? strspn(*at, DIGITS "+-.eE") : 0;
	end_cell(row, *at, size);
	*at += size;
	if (!size || (take(at, '}') ? **at : **at != ','))
		return JSON_ERROR("expected ':' and a bare number, then ',' or a last '}'");
	return NULL;
}

/**
 * row_read() - go on to the next row that has anything in it
 * @row: has its buffer and @row->next set, and no line before the first call
 * @separator: one of SEPARATORS, AS_UNIQ or AS_JSON
 *
 * Return: whether there was one.
 */
bool row_read(struct row *row, char separator)
{
	do {
		/* Empty lines are skipped in one go, since a file may have millions. */
		const char *newline = memrchr(row->next, '\n', strspn(row->next, " \t\n"));
		bool is_first = !row->line;

		row->line = newline ? newline + 1 : row->next;
		if (!*row->line)
			return false;
		clear(row);
		if (separator == *AS_JSON)
			row->problem = read_member(row, &row->next, is_first);
		else if (separator == *AS_UNIQ)
			read_uniq(row, row->line);
		else
			read_separated(row, row->line, separator);
	} while (!row->filled && !row->problem);
	return true;
}
