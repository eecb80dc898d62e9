// SPDX-License-Identifier: GPL-2.0
/* A flat JSON object, as a table of its keys and their numbers. */
#include <stdlib.h>

#include "table.h"

/* Steps over @wanted, if it is next, and the white space around it. */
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
	if (!matches(*at, "^\\\\u[0-9a-f]{4}") || (*at)[1] != 'u')
		return 0;
	*at += 6;
	return strtoul(strndupa(*at - 4, 4), NULL, 16);
}

/* Gives 0 for a bad escape, and for U+0000, which a symbol cannot hold. */
static u32 take_escape(const char **at)
{
	static const char letters[] = "\"\\/bfnrt";
	const char *letter = (*at)[1] ? strchr(letters, (*at)[1]) : NULL;
	u32 high, low;

	if (letter) {
		*at += 2;
		return "\"\\/\b\f\n\r\t"[letter - letters];
	}
	high = take_unit(at);
	if (high < 0xd800 || high > 0xdfff)
		return high;
	low = take_unit(at);
	if (high > 0xdbff || low < 0xdc00 || low > 0xdfff)
		return 0;
	return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static char *put_utf8(char *out, u32 point)
{
	int more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);

	*out++ = more ? 0xff80 >> more | point >> 6 * more : point;
	while (more--)
		*out++ = 0x80 | (point >> 6 * more & 0x3f);
	return out;
}

/* Returns NULL, or what was expected at *@at. */
static const char *take_member(struct table *table, const char **at)
{
	struct row row = { *at, table->end, 2, 2 };
	size_t size;

	if (!take(at, '"'))
		return "a symbol in double quotes";
	while (**at != '"') {
		u32 point;

		if (!**at || **at == '\n')
			return "a closing quote";
		if (**at != '\\') {
			*table->end++ = *(*at)++;
			continue;
		}
		point = take_escape(at);
		if (!point)
			return "an escape for a whole character other than U+0000";
		table->end = put_utf8(table->end, point);
	}
	++*at;
	if (!take(at, ':'))
		return "':'";
	size = strspn(*at, DIGITS "+-.eE");
	if (!size)
		return "a number, without quotes or brackets";
	table->end = mempcpy(table->end + 1, *at, size) + 1;
	*at += size;
	table->rows[table->size++] = row;
	return NULL;
}

/**
 * looks_like_json() - tell JSON, or what Python prints, from a table with brackets as symbols
 * @text: a file, from its first visible character
 *
 * Return: the answer.
 */
bool looks_like_json(const char *text)
{
	const char *end = strchr(text, '\0');

	while (end > text && strchr(" \t\n", end[-1]))
		end--;
	return matches(text, "^\\{ *(\".*\" *:|$)") ||
	       (matches(text, "^([[{]|/[/*]|[a-z]+\\(\\{)") && strchr("]})", end[-1]));
}

/**
 * table_from_json() - read an object such as {"a": 5, "b": 2}
 * @table: filled in, for table_free()
 * @file: the text
 *
 * Return: 0, or an exit code once the error is reported.
 */
int table_from_json(struct table *table, const struct textfile *file)
{
	const char *at = file->text, *expected = take(&at, '{') ? NULL : "'{'";

	table_init(table, file->text, 0);
	while (!expected && !take(&at, '}') && table->size < MAX_ROWS)
		expected = table->size && !take(&at, ',') ? "',' or '}'" : take_member(table, &at);
	if (!expected && *at && table->size < MAX_ROWS)
		expected = "nothing after '}'";
	if (!expected)
		return 0;
	return textfile_fail(file, at, "expected %s; JSON must be one flat object such as %s",
			     expected, "{\"a\": 5, \"b\": 2}");
}
