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
 * utf8_decode() - the code point of a character
 * @text: its bytes
 * @length: how many, from utf8_length()
 *
 * Return: the code point.
 */
u32 utf8_decode(const char *text, size_t length)
{
	u32 point = (u8)text[0] & (0xff >> length);

	for (size_t i = 1; i < length; i++)
		point = point << 6 | (text[i] & 0x3f);
	return point;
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
	u32 point;

	if (!length)
		return 1;
	if (length == 1 || length > 4 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++)
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
	point = utf8_decode(text, length);
	if (point < smallest[length] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
		return 0;
	return length;
}

static bool in_ranges(u32 point, const u32 (*ranges)[2], size_t count)
{
	for (size_t i = 0; i < count && point >= ranges[i][0]; i++)
		if (point <= ranges[i][1])
			return true;
	return false;
}

/**
 * is_control() - whether a character can command a terminal, break a line or reorder it
 * @point: its code point
 *
 * Return: the answer.
 */
bool is_control(u32 point)
{
	static const u32 ranges[][2] = {
		{ 0, 0x1f }, { 0x7f, 0x9f }, { 0x61c, 0x61c }, { 0x200e, 0x200f },
		{ 0x2028, 0x202e }, { 0x2066, 0x2069 },
	};

	return in_ranges(point, ranges, ARRAY_SIZE(ranges));
}

/**
 * is_unseen() - whether a character is a control, shows as nothing, or passes for a space
 * @point: its code point
 *
 * Return: the answer, which is no for the ASCII space itself.
 */
bool is_unseen(u32 point)
{
	/* Unicode's spaces and default-ignorable characters, and a few other blanks. */
	static const u32 ranges[][2] = {
		{ 0xa0, 0xa0 }, { 0xad, 0xad }, { 0x34f, 0x34f }, { 0x115f, 0x1160 },
		{ 0x1680, 0x1680 }, { 0x17b4, 0x17b5 }, { 0x180b, 0x180f }, { 0x2000, 0x200d },
		{ 0x202f, 0x202f }, { 0x205f, 0x206f }, { 0x2800, 0x2800 }, { 0x3000, 0x3000 },
		{ 0x3164, 0x3164 }, { 0xfe00, 0xfe0f }, { 0xfeff, 0xfeff }, { 0xffa0, 0xffa0 },
		{ 0xfff0, 0xfffb }, { 0x1bca0, 0x1bca3 }, { 0x1d173, 0x1d17a },
		{ 0xe0000, 0xe0fff },
	};

	return is_control(point) || in_ranges(point, ranges, ARRAY_SIZE(ranges));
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
		length = utf8_length(at, end - at);
		if (!length || is_control(utf8_decode(at, length))) {
			*at = '?';
			length = 1;
		}
	}
	return text;
}
