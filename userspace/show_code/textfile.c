// SPDX-License-Identifier: GPL-2.0
/* Text files as editors and spreadsheets save them: encodings and line ends. */
#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>

#include "cli/text.h"
#include "textfile.h"

#define MAX_FILE_SIZE	(32U << 20)
#define MAX_MATCHED	512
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

/*
 * Ends every line with one newline, drops byte-order marks, and returns the new
 * end. Among other line ends, a lone CR in quotes is part of a symbol.
 */
static char *normalise(char *text)
{
	bool has_newline = strchr(text, '\n'), quoted = false;
	char *out = text;

	for (const char *in = text; *in; in++) {
		quoted ^= *in == '"';
		if (*in == BYTE_ORDER_MARK[0] && !strncmp(in, BYTE_ORDER_MARK, 3))
			in += 2;
		else if (*in == '\r' ? in[1] != '\n' : *in != DOS_END_OF_FILE || in[1])
			*out++ = *in == '\r' && !(quoted && has_newline) ? '\n' : *in;
	}
	*out = '\0';
	return out;
}

static int decode(struct textfile *file, char *raw, size_t size)
{
	const char *encoding = detect_encoding(raw, size);
	iconv_t converter = iconv_open("UTF-8", encoding);
	/* Two bytes of UTF-16 become at most three. */
	size_t room = 2 * size, length = 1;
	char *at, *end;

	if (converter == (iconv_t)-1)
		return fail_errno(errno, "%s: cannot convert from %s", file->name, encoding);
	file->text = xcalloc(room + 1, 1);
	end = file->text;
	iconv(converter, &raw, &size, &end, &room);
	iconv_close(converter);

	/* glibc lets through sequences beyond Unicode. */
	for (at = file->text; *at && length; at += length)
		length = isascii(*at) ? 1 : utf8_length(at, end - at);
	if (at < end && !*at)
		return fail(EXIT_INPUT, "%s: not a text file; save it as CSV or plain text",
			    file->name);
	size += end - at;
	*at = '\0';
	end = normalise(file->text);
	if (size)
		return textfile_fail(file, end, "not valid %s; save the file as UTF-8 text",
				     encoding);
	return 0;
}

/**
 * textfile_read() - read a whole file of UTF-8, UTF-16 or UTF-32
 * @file: has only its name; free() its text even on failure
 * @in: the file
 *
 * Return: 0, or an exit code once the error is reported.
 */
int textfile_read(struct textfile *file, FILE *in)
{
	size_t size = 0, room = 2048;
	char *raw = NULL;
	int ret;

	do {
		room = min_t(size_t, 2 * room, MAX_FILE_SIZE + 1);
		raw = xreallocarray(raw, room, 1);
		size += fread(raw + size, 1, room - size, in);
	} while (size == room && size <= MAX_FILE_SIZE);

	if (ferror(in))
		ret = fail_errno(errno, "%s: cannot read", file->name);
	else if (size > MAX_FILE_SIZE)
		ret = fail(EXIT_INPUT, "%s: larger than %s", file->name, size_text(MAX_FILE_SIZE));
	else
		ret = decode(file, raw, size);
	free(raw);
	return ret;
}

/**
 * textfile_fail() - report what is wrong with a line
 * @file: from textfile_read()
 * @at: any place in that line, or NULL for the whole file
 * @format: the cause and its remedy
 * @...: its arguments
 *
 * Return: %EXIT_INPUT.
 */
int textfile_fail(const struct textfile *file, const char *at, const char *format, ...)
{
	unsigned int number = 1;
	char problem[512];
	va_list args;

	va_start(args, format);
	vsnprintf(problem, sizeof(problem), format, args);
	va_end(args);
	if (!at)
		return fail(EXIT_INPUT, "%s: %s", file->name, problem);
	while (at > file->text)
		number += *--at == '\n';
	return fail(EXIT_INPUT, "%s: line %u: %s", file->name, number, problem);
}

/* The body of matches(). Only the start of a line counts, which bounds the time taken. */
bool line_matches(const char *text, const char *pattern, regex_t **kept)
{
	char *line = strndupa(text, MAX_MATCHED);

	if (!*kept) {
		*kept = xcalloc(1, sizeof(**kept));
		if (regcomp(*kept, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB))
			die(EXIT_ERROR, "out of memory");
	}
	*strchrnul(line, '\n') = '\0';
	return !regexec(*kept, line, 0, NULL, 0);
}
