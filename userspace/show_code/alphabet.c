// SPDX-License-Identifier: GPL-2.0
/* Named symbols with weights, from a list or from the bytes of a file. */
#include <ctype.h>
#include <stdlib.h>

#include "alphabet.h"
#include "cli/command.h"

/* Far enough inside a double's range that sums and scales stay finite. */
#define LEAST_WEIGHT	1e-250
#define MOST_WEIGHT	1e250

/**
 * alphabet_add() - append a symbol
 * @alphabet: has fewer than MAX_SYMBOLS
 * @name: allocated, and the alphabet's from now on
 * @weight: its weight
 */
void alphabet_add(struct alphabet *alphabet, char *name, double weight)
{
	unsigned int size = alphabet->size++;

	/* The array is full at each power of two. */
	if (!(size & (size - 1)))
		alphabet->symbols = xreallocarray(alphabet->symbols, 2 * size,
						  sizeof(*alphabet->symbols));
	alphabet->symbols[size] = (struct symbol){ name, weight };
}

/**
 * alphabet_total() - add up the weights
 * @alphabet: whose
 *
 * Return: the sum.
 */
double alphabet_total(const struct alphabet *alphabet)
{
	long double total = 0;

	for (size_t i = 0; i < alphabet->size; i++)
		total += alphabet->symbols[i].weight;
	return total;
}

/**
 * alphabet_free() - release an alphabet, even one whose reading failed
 * @alphabet: which
 */
void alphabet_free(struct alphabet *alphabet)
{
	for (size_t i = 0; i < alphabet->size; i++)
		free(alphabet->symbols[i].name);
	free(alphabet->symbols);
}

/**
 * parse_weight() - read a number such as 3, 0.25, 1e-3 or 12%
 * @text: the number
 * @weight: the result
 *
 * Return: NULL, or the end of a sentence that says what is wrong with it.
 */
const char *parse_weight(const char *text, double *weight)
{
	char *end;

	errno = 0;
	*weight = strtod(text, &end);
	/* strtod() alone would take "nan", "inf" and hexadecimal. */
	if (end == text || strspn(text, "0123456789.eE+- ") < end - text)
		return "is not a number";
	end += strspn(end, " ");
	if (*end && strcmp(end, "%"))
		return "is not a number";
	if (*weight < 0)
		return "is negative";
	if (errno || *weight > MOST_WEIGHT || (*weight && *weight < LEAST_WEIGHT))
		return "is out of range";
	/* This also turns -0 into 0. */
	*weight = *weight ? *weight / (*end ? 100 : 1) : 0;
	return NULL;
}

/**
 * parse_local_weight() - read a weight as tables write it, such as 1.234,5 or 1 234
 * @text: the number
 * @point: the decimal mark, '.' or ','. The other may stand between thousands.
 * @weight: the result
 *
 * Return: as parse_weight().
 */
const char *parse_local_weight(const char *text, char point, double *weight)
{
	/* No-break, narrow and thin spaces, and the apostrophes of Swiss numbers. */
	static const char *const gaps[] = {
		NO_BREAK_SPACE, "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99", "'",
	};
	char plain[128], *at;
	size_t lead = strspn(text, DIGITS);

	if (snprintf(plain, sizeof(plain), "%s", text) >= sizeof(plain))
		return "is too long";
	for (size_t i = 0; i < ARRAY_SIZE(gaps); i++)
		while ((at = strstr(plain, gaps[i]))) {
			memmove(at, at + strlen(gaps[i]) - 1, strlen(at) - strlen(gaps[i]) + 2);
			*at = ' ';
		}
	/* From here on the point is '.', and the mark between thousands ',' or a space. */
	for (at = plain; point == ',' && (at = strpbrk(at, ".,")); at++)
		*at = *at == ',' ? '.' : ',';

	at = plain + lead;
	if (lead && lead <= 3 && *plain != '0' && (*at == ',' || *at == ' ') && !strpbrk(at, "eE%"))
		for (char mark = *at; *at == mark && strspn(at + 1, DIGITS) == 3; at += 3)
			memmove(at, at + 1, strlen(at));
	return parse_weight(plain, weight);
}

/**
 * alphabet_from_list() - read the value of --weights, or exit
 * @alphabet: gets symbols named by their position, from 1
 * @list: weights with commas between them
 */
void alphabet_from_list(struct alphabet *alphabet, const char *list)
{
	do {
		int size = strcspn(list, ",");
		char *item = xasprintf("%.*s", size, list);
		double weight;
		const char *problem = parse_weight(item, &weight);

		free(item);
		if (problem)
			usage_error("weight %u, '%.*s', %s", alphabet->size + 1,
				    min(size, 40), list, problem);
		if (alphabet->size == MAX_SYMBOLS)
			usage_error("more than %u weights", MAX_SYMBOLS);
		alphabet_add(alphabet, xasprintf("%u", alphabet->size + 1), weight);
		list += size;
	} while (*list++);
}

static char *byte_name(u8 byte)
{
	static const char escaped[] = "\t\n\r\\";
	const char *special = byte ? strchr(escaped, byte) : NULL;

	if (special)
		return xasprintf("\\%c", "tnr\\"[special - escaped]);
	return isgraph(byte) ? xasprintf("%c", byte) : xasprintf("\\x%02x", byte);
}

/**
 * alphabet_from_bytes() - count the bytes of a stream
 * @alphabet: gets those that occur, in ascending order
 * @in: the stream
 * @name: what to call it in a message
 *
 * Return: 0, or an exit code once the error is reported.
 */
int alphabet_from_bytes(struct alphabet *alphabet, FILE *in, const char *name)
{
	u64 counts[U8_MAX + 1] = {};
	u8 buffer[64 * 1024];
	size_t size;

	while ((size = fread(buffer, 1, sizeof(buffer), in)))
		while (size)
			counts[buffer[--size]]++;
	if (ferror(in))
		return fail_errno(errno, "%s: cannot read", name);

	alphabet->of_bytes = true;
	for (size_t byte = 0; byte < ARRAY_SIZE(counts); byte++)
		if (counts[byte])
			alphabet_add(alphabet, byte_name(byte), counts[byte]);
	if (!alphabet->size)
		return fail(EXIT_INPUT, "%s: empty, so there is nothing to code", name);
	return 0;
}
