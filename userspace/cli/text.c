// SPDX-License-Identifier: GPL-2.0
/* Numbers and names, to and from text. */
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "text.h"

static const char size_prefixes[] = "KMGTPE";

/**
 * format_size() - write a size for people, in powers of 1024
 * @text: where to
 * @bytes: the size
 * @exact: write the bare integer instead, as --bytes asks
 *
 * Return: @text.
 */
char *format_size(char text[SIZE_TEXT_SIZE], u64 bytes, bool exact)
{
	const char *prefix = size_prefixes;
	double scaled = bytes / 1024.0;

	if (exact || bytes < 1024) {
		snprintf(text, SIZE_TEXT_SIZE, "%llu%s", bytes, exact ? "" : " B");
		return text;
	}
	/* What would be rounded to 1024.0 belongs to the next unit. */
	for (; scaled >= 1023.95; scaled /= 1024)
		prefix++;
	snprintf(text, SIZE_TEXT_SIZE, "%.1f %ciB", scaled, *prefix);
	return text;
}

/* Returns what follows the digits, or NULL. strtoull() alone would take a sign. */
static const char *parse_digits(const char *text, u64 *value)
{
	char *end;

	if (!isdigit((unsigned char)*text))
		return NULL;
	errno = 0;
	*value = strtoull(text, &end, 10);
	return errno ? NULL : end;
}

/**
 * parse_number() - read a decimal integer without a sign
 * @text: the digits and nothing else
 * @value: the result
 *
 * Return: whether @text is such a number, and fits.
 */
bool parse_number(const char *text, u64 *value)
{
	const char *end = parse_digits(text, value);

	return end && !*end;
}

/**
 * parse_size() - read a size such as 4096, 16k, 64KiB or 2G
 * @text: the size; every suffix is a power of 1024
 * @bytes: the result
 *
 * Return: whether @text is a size, and fits.
 */
bool parse_size(const char *text, u64 *bytes)
{
	const char *unit = parse_digits(text, bytes);
	const char *prefix;

	if (!unit)
		return false;
	if (!*unit || !strcasecmp(unit, "B"))
		return true;
	prefix = strchr(size_prefixes, toupper((unsigned char)*unit++));
	if (!prefix || (*unit && strcasecmp(unit, "B") && strcasecmp(unit, "iB")))
		return false;
	return !__builtin_mul_overflow(*bytes, BIT_ULL(10 * (prefix - size_prefixes + 1)), bytes);
}

/**
 * utf8_length() - measure the first character of some bytes
 * @text: the bytes
 * @size: how many there are, at least 1
 *
 * Return: 1 to 4, or 0 unless they start with a well-formed UTF-8 character.
 */
size_t utf8_length(const char *text, size_t size)
{
	static const u32 smallest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const u8 *bytes = (const u8 *)text;
	size_t length = 8 - fls((u8)~bytes[0]);
	u32 point = bytes[0] & (0x7f >> length);

	if (!length)
		return 1;
	if (length == 1 || length > 4 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		point = point << 6 | (bytes[i] & 0x3f);
	}
	if (point < smallest[length] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
		return 0;
	return length;
}

/**
 * make_printable() - put '?' for control characters and malformed UTF-8
 * @text: a name from outside, changed in place
 *
 * Return: @text.
 */
char *make_printable(char *text)
{
	const char *end = text + strlen(text);
	size_t length;

	for (char *at = text; at < end; at += length) {
		bool c1_control = (u8)at[0] == 0xc2 && (u8)at[1] < 0xa0;

		length = utf8_length(at, end - at);
		if (!length || c1_control || iscntrl((u8)*at)) {
			*at = '?';
			length = 1;
		}
	}
	return text;
}
