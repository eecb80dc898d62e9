// SPDX-License-Identifier: GPL-2.0
/* Text files as editors and spreadsheets save them: encodings, line ends and fields. */
#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>

#include "cli/error.h"
#include "cli/text.h"
#include "textfile.h"

#define MAX_FILE_SIZE	(32U << 20)
#define BYTE_ORDER_MARK	"\xef\xbb\xbf"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define DOS_END_OF_FILE	'\x1a'

/* Without a mark, UTF-16 shows by the zero beside each ASCII character. */
static const char *detect_encoding(const char *raw, size_t size)
{
	size_t zeros[2] = {};

	if (size >= 4 && !memcmp(raw, "\xff\xfe\0\0", 4))
		return "UTF-32LE";
	if (size >= 4 && !memcmp(raw, "\0\0\xfe\xff", 4))
		return "UTF-32BE";
	if (size >= 2 && !memcmp(raw, "\xff\xfe", 2))
		return "UTF-16LE";
	if (size >= 2 && !memcmp(raw, "\xfe\xff", 2))
		return "UTF-16BE";

	for (size_t i = 0; i < size - size % 2; i++)
		zeros[i % 2] += !raw[i] && (isprint((u8)raw[i ^ 1]) || isspace((u8)raw[i ^ 1]));
	if (max(zeros[0], zeros[1]) <= size / 8)
		return "UTF-8";
	return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Ends every line with one newline, drops byte-order marks, and counts the lines. */
static unsigned int normalise(char *text)
{
	unsigned int lines = 1;
	char *out = text;

	for (const char *in = text; *in; in++) {
		if (!strncmp(in, BYTE_ORDER_MARK, 3)) {
			in += 2;
		} else if (in[0] == '\r' ? in[1] != '\n' : in[0] != DOS_END_OF_FILE || in[1]) {
			*out = *in == '\r' ? '\n' : *in;
			lines += *out++ == '\n';
		}
	}
	*out = '\0';
	return lines;
}

static int decode(char *raw, size_t size, const char *name, char **text)
{
	const char *encoding = detect_encoding(raw, size);
	iconv_t converter = iconv_open("UTF-8", encoding);
	/* Two bytes of UTF-16 become at most three. */
	size_t room = 2 * size, valid = 0, length;
	unsigned int line;
	char *end;

	if (converter == (iconv_t)-1)
		return fail_errno(errno, "%s: cannot convert from %s", name, encoding);
	*text = xcalloc(room + 1, 1);
	end = *text;
	iconv(converter, &raw, &size, &end, &room);
	iconv_close(converter);

	/* glibc lets through sequences beyond Unicode. */
	while ((*text)[valid] && (length = utf8_length(*text + valid, end - *text - valid)))
		valid += length;
	if (*text + valid < end && !(*text)[valid])
		return fail(EXIT_INPUT, "%s: not a text file; save it as CSV or plain text", name);
	(*text)[valid] = '\0';
	line = normalise(*text);
	if (size || *text + valid < end)
		return fail(EXIT_INPUT, "%s: line %u: not valid %s; save the file as UTF-8 text",
			    name, line, encoding);
	return 0;
}

/**
 * textfile_read() - read a whole file of UTF-8, UTF-16 or UTF-32
 * @in: the file
 * @name: what to call it in a message
 * @text: receives UTF-8 with plain newlines, or NULL; free() it even on failure
 *
 * Return: 0, or an exit code once the error is reported.
 */
int textfile_read(FILE *in, const char *name, char **text)
{
	size_t size = 0, room = 2048;
	char *raw = NULL;
	int ret;

	*text = NULL;
	do {
		room = min_t(size_t, 2 * room, MAX_FILE_SIZE + 1);
		raw = xreallocarray(raw, room, 1);
		size += fread(raw + size, 1, room - size, in);
	} while (size == room && size <= MAX_FILE_SIZE);

	if (ferror(in))
		ret = fail_errno(errno, "%s: cannot read", name);
	else if (size > MAX_FILE_SIZE)
		ret = fail(EXIT_INPUT, "%s: larger than %s", name, size_text(MAX_FILE_SIZE));
	else
		ret = decode(raw, size, name, text);
	free(raw);
	return ret;
}

static bool ends_line(const char *at)
{
	return !*at || *at == '\n';
}

static size_t blank_size(const char *at)
{
	if (*at == ' ' || *at == '\t')
		return 1;
	return at[0] == NO_BREAK_SPACE[0] && at[1] == NO_BREAK_SPACE[1] ? 2 : 0;
}

static bool ends_field(const char *at, char separator)
{
	return ends_line(at) || *at == separator || (separator == ' ' && *at == '\t');
}

static const char *skip_blanks(const char *at, char separator)
{
	while (!ends_field(at, separator) && blank_size(at))
		at += blank_size(at);
	return at;
}

/* Returns the end of the field, or NULL if the quote at @at is just a character. */
static const char *scan_quoted(const char *at, char separator, struct field *field)
{
	const char *start = ++at;

	for (; !ends_line(at); at++) {
		if (*at != '"' || *++at == '"')
			continue;
		*field = (struct field){ start, at - 1 - start, true };
		at = skip_blanks(at, separator);
		return ends_field(at, separator) ? at : NULL;
	}
	return NULL;
}

static const char *scan_field(const char *at, char separator, struct field *field)
{
	const char *end;

	at = skip_blanks(at, separator);
	end = *at == '"' ? scan_quoted(at, separator, field) : NULL;
	if (end)
		return end;

	*field = (struct field){ at };
	for (; !ends_field(at, separator); at = skip_blanks(at + 1, separator))
		field->size = at + 1 - field->text;
	return at;
}

/**
 * textfile_split() - find the fields of a line, without the blanks around them
 * @line: ends at a newline or NUL
 * @separator: what is between fields; a space stands for tabs too
 *
 * Return: the row.
 */
struct row textfile_split(const char *line, char separator)
{
	struct row row = {};

	do {
		struct field field;

		line = scan_field(line, separator, &field);
		if (field.size && ++row.count <= 2)
			*(row.count == 1 ? &row.first : &row.second) = field;
	} while (!ends_line(line++));
	return row;
}

/**
 * field_copy() - the text that a field stands for
 * @field: from textfile_split()
 *
 * Return: a string to free().
 */
char *field_copy(struct field field)
{
	char *copy = xcalloc(field.size + 1, 1), *out = copy;

	for (int i = 0; i < field.size; i += 1 + (field.quoted && field.text[i] == '"'))
		*out++ = field.text[i];
	return copy;
}
