// SPDX-License-Identifier: GPL-2.0
/* A streaming JSON writer. */
#include <math.h>

#include "json.h"
#include "text.h"

/* JSON escapes are UTF-16, which needs two units beyond U+FFFF. */
static void put_escaped(u32 point)
{
	if (point > 0xffff)
		printf("\\u%04x\\u%04x", 0xd800 + ((point - 0x10000) >> 10),
		       0xdc00 + (point & 0x3ff));
	else
		printf("\\u%04x", point);
}

static void put_quoted(const char *text, size_t size)
{
	size_t length;

	putchar('"');
	for (size_t at = 0; at < size; at += length ?: 1) {
		u8 first = text[at];

		length = utf8_length(text + at, size - at);
		if (!length)
			fputs(UTF8_REPLACEMENT, stdout);
		else if (first == '"' || first == '\\')
			printf("\\%c", first);
		else if (is_unseen(utf8_decode(text + at, length)))
			put_escaped(utf8_decode(text + at, length));
		else
			fwrite(text + at, 1, length, stdout);
	}
	putchar('"');
}

static void begin_value(struct json *json, const char *key)
{
	if (json->after_value)
		putchar(',');
	json->after_value = true;
	if (key) {
		put_quoted(key, strlen(key));
		putchar(':');
	}
}

static void begin_container(struct json *json, const char *key, char opener, char closer)
{
	assert(json->depth < JSON_MAX_DEPTH);
	begin_value(json, key);
	putchar(opener);
	json->closers[json->depth++] = closer;
	json->after_value = false;
}

/**
 * json_object() - open an object, until json_end()
 * @json: the writer
 * @key: its name
 */
void json_object(struct json *json, const char *key)
{
	begin_container(json, key, '{', '}');
}

/**
 * json_array() - open an array, until json_end()
 * @json: the writer
 * @key: its name
 */
void json_array(struct json *json, const char *key)
{
	begin_container(json, key, '[', ']');
}

/**
 * json_end() - close the innermost object or array
 * @json: the writer
 */
void json_end(struct json *json)
{
	assert(json->depth);
	putchar(json->closers[--json->depth]);
	json->after_value = json->depth;
	if (!json->depth)
		putchar('\n');
}

/**
 * json_bytes() - write any bytes as a string
 * @json: the writer
 * @key: its name
 * @text: the bytes; each that is not part of a UTF-8 character becomes U+FFFD
 * @size: how many there are
 */
void json_bytes(struct json *json, const char *key, const char *text, size_t size)
{
	begin_value(json, key);
	put_quoted(text, size);
}

/**
 * json_string() - write a string, as json_bytes() does
 * @json: the writer
 * @key: its name
 * @text: the string, or NULL for null
 */
void json_string(struct json *json, const char *key, const char *text)
{
	if (text)
		json_bytes(json, key, text, strlen(text));
	else
		json_null(json, key);
}

/**
 * json_u64() - write an integer, with all its digits
 * @json: the writer
 * @key: its name
 * @value: the integer
 */
void json_u64(struct json *json, const char *key, u64 value)
{
	begin_value(json, key);
	printf("%llu", value);
}

/**
 * json_double() - write a number, to 15 significant digits
 * @json: the writer
 * @key: its name
 * @value: the number; JSON has no infinity or NaN, so they become null
 */
void json_double(struct json *json, const char *key, double value)
{
	begin_value(json, key);
	if (isfinite(value))
		printf("%.15g", value);
	else
		fputs("null", stdout);
}

/**
 * json_bool() - write true or false
 * @json: the writer
 * @key: its name
 * @value: which
 */
void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", stdout);
}

/**
 * json_null() - write null
 * @json: the writer
 * @key: its name
 */
void json_null(struct json *json, const char *key)
{
	begin_value(json, key);
	fputs("null", stdout);
}
