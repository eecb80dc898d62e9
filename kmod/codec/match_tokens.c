// SPDX-License-Identifier: GPL-2.0
/* The alphabet of the match model: a count of literals and a match length. */
#include "tables.h"

/* The extra bits of each class. A class starts where the one before ends. */
static const u8 literal_bits[HC_LITERAL_CLASSES] = {
	0, 0, 0, 0, 0, 0, 1, 2, 3, 5, 8, 12
};

static const u8 length_bits[HC_LENGTH_CLASSES] = {
	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 8, 12
};

static struct hc_range class_range(const u8 *bits, unsigned int first, unsigned int class)
{
	struct hc_range range = { .base = first, .bits = bits[class] };

	while (class--)
		range.base += 1U << bits[class];
	return range;
}

static void fill_classes(u8 *classes, struct hc_range range, unsigned int class)
{
	memset(classes + range.base, class, HC_CLASS_LIMIT + 1 - range.base);
}

/**
 * hc_build_match_tokens() - fill in what each match token means, and the reverse
 * @tables: zeroed
 */
void hc_build_match_tokens(struct hc_tables *tables)
{
	unsigned int i;

	for (i = 0; i < HC_LITERAL_CLASSES * HC_LENGTH_CLASSES; i++) {
		unsigned int literals = i % HC_LITERAL_CLASSES, length = i / HC_LITERAL_CLASSES;
		struct hc_match_token *token = &tables->match[i];

		token->literals = class_range(literal_bits, 0, literals);
		token->length = class_range(length_bits, HC_MIN_MATCH, length);
		fill_classes(tables->literal_class, token->literals, literals);
		fill_classes(tables->length_class, token->length, i - literals);
	}
	/* The spare tokens overrun any segment, which the decoder checks anyway. */
	for (; i < HUFF_SYMBOLS; i++)
		tables->match[i].length.base = HC_SEGMENT + 1;
}
