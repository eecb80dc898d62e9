// SPDX-License-Identifier: GPL-2.0
/* Symbols as they are shown: harmless to a terminal, and each unlike the others. */
#include "cli/text.h"
#include "label.h"

#define EMPTY_LABEL	"\"\""

static size_t length_at(const char *at)
{
	return utf8_length(at, strnlen(at, 4));
}

static u32 point_at(const char *at)
{
	return utf8_decode(at, length_at(at));
}

static bool is_accent(u32 point)
{
	return point >= 0x300 && point <= 0x36f;
}

/* The Latin, Greek and Cyrillic blocks that have letters with an accent built in. */
static bool may_have_accent(u32 point)
{
	return (point >= 0xc0 && point <= 0x4ff && !is_accent(point)) ||
	       (point >= 0x1e00 && point <= 0x1fff);
}

/**
 * label_flags() - find what else could make two labels look alike
 * @alphabet: all that is shown together
 * @group: how many symbols stand side by side, with spaces between them
 *
 * Return: any of &enum label_flags.
 */
unsigned int label_flags(const struct alphabet *alphabet, unsigned int group)
{
	unsigned int flags = group > 1 ? LABEL_SPACES : 0;

	for (size_t i = 0; i < alphabet->size; i++)
		for (const char *at = alphabet->symbols[i].name; *at; at += length_at(at))
			if (may_have_accent(point_at(at)))
				return flags | LABEL_ACCENTS;
	return flags;
}

static bool needs_escape(const char *name, const char *at, unsigned int flags)
{
	if (*at == ' ')
		return at == name || !at[1] || flags & LABEL_SPACES;
	if (is_accent(point_at(at)))
		return at == name || flags & LABEL_ACCENTS;
	return is_unseen(point_at(at)) || (at == name && !strcmp(name, EMPTY_LABEL));
}

/**
 * symbol_label() - write a symbol with \xNN, \uNNNN or \UNNNNNNNN for what would not show
 * @label: where to
 * @name: UTF-8 of at most MAX_NAME_BYTES
 * @flags: from label_flags()
 *
 * A backslash is doubled only where it could be taken for the start of an escape.
 *
 * Return: @label.
 */
char *symbol_label(char label[LABEL_SIZE], const char *name, unsigned int flags)
{
	char *end = label;

	strcpy(label, EMPTY_LABEL);
	for (const char *at = name; *at; at += length_at(at)) {
		u32 point = point_at(at);

		if (needs_escape(name, at, flags))
			end += sprintf(end, point > 0xffff ? "\\U%08x" :
					    point > 0xff ? "\\u%04x" : "\\x%02x", point);
		else if (*at == '\\' && at[1] &&
			 (strchr("xuU\\", at[1]) || needs_escape(name, at + 1, flags)))
			end += sprintf(end, "\\\\");
		else
			end += sprintf(end, "%.*s", (int)length_at(at), at);
	}
	return label;
}
