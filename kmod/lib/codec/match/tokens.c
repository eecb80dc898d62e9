// SPDX-License-Identifier: GPL-2.0
/* The alphabets of the match model: counts of literals with lengths, and offsets. */
#include "../common/tables.h"

/* The extra bits of each class. A class starts where the one before ends. */
static const u8 literal_bits[HC_RUN_CLASSES] = { 0, 0, 0, 0, 0, 0, 1, 2, 3, 5, 8, 12 };
static const u8 length_bits[] = { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 8, 12 };

#define NR_TOKENS	(HC_RUN_CLASSES * ARRAY_SIZE(length_bits))

static unsigned int class_base(const u8 *bits, unsigned int class)
{
	unsigned int base = 0;

	while (class--)
		base += BIT(bits[class]);
	return base;
}

static u32 field(const u8 *bits, unsigned int token_step, unsigned int value)
{
	unsigned int class;

	for (class = 0; value >> bits[class]; class++)
		value -= BIT(bits[class]);
	return value << HC_FIELD_EXTRA_SHIFT | class * token_step << HC_FIELD_TOKEN_SHIFT |
	       bits[class];
}

/**
 * hc_literal_field() - work out how a count of literals is sent
 * @count: at most HC_SEGMENT
 *
 * Return: its class and its extra bits; see HC_FIELD_TOKEN_SHIFT.
 */
u32 hc_literal_field(unsigned int count)
{
	return field(literal_bits, 1, count);
}

/**
 * hc_length_field() - work out how a match's length is sent
 * @length: from HC_MIN_MATCH to HC_SEGMENT
 *
 * Return: its class and its extra bits; see HC_FIELD_TOKEN_SHIFT.
 */
u32 hc_length_field(unsigned int length)
{
	return field(length_bits, HC_RUN_CLASSES, length - HC_MIN_MATCH);
}

static void build_token(struct hc_tables *tables, unsigned int token)
{
	unsigned int first = token % HC_RUN_CLASSES, second = token / HC_RUN_CLASSES;
	unsigned int literals = class_base(literal_bits, first);
	unsigned int length = class_base(length_bits, second) + HC_MIN_MATCH;
	struct hc_match_tokens *tokens = &tables->match;

	tokens->base[token] = length << HC_LENGTH_SHIFT | literals;
	tokens->mask[token] = (BIT(length_bits[second]) - 1) << HC_LENGTH_SHIFT |
			      (BIT(literal_bits[first]) - 1);
	tokens->literal_bits[token] = literal_bits[first];
	tokens->bits[token] = literal_bits[first] + length_bits[second];
	tokens->literal_classes[first] = literals << HC_CLASS_BASE_SHIFT | literal_bits[first];
	tokens->length_classes[second] = length << HC_CLASS_BASE_SHIFT | length_bits[second];
}

static void build_reach(struct hc_tables *tables, unsigned int symbol)
{
	unsigned int bits = symbol < HC_DIRECT_REACHES ? 0 : symbol / 16 - 2;
	unsigned int base = bits ? ((16 + (symbol & 8)) << bits) + symbol % 8 : symbol;
	unsigned int slot = base < HC_SEGMENT ? HC_REACH_NEAR_SLOT(base) : HC_REACH_FAR_SLOT(base);

	tables->reach.base[symbol] = (u64)base << HC_REACH_SHIFT;
	tables->reach.mask[symbol] = (BIT_ULL(bits) - 1) << HC_REACH_EXTRA_SHIFT;
	tables->reach.bits[symbol] = bits;
	memset(tables->reach_class + slot, symbol & ~7, sizeof(tables->reach_class) - slot);
}

/**
 * hc_build_match_tokens() - fill in what match tokens and reach symbols mean, and the reverse
 * @tables: zeroed, which makes the spare reach symbols act as symbol 0
 */
void hc_build_match_tokens(struct hc_tables *tables)
{
	unsigned int i;

	for (i = 0; i < NR_TOKENS; i++)
		build_token(tables, i);
	/* The spare tokens and classes overrun any segment, which the decoder checks anyway. */
	for (; i < HUFF_SYMBOLS; i++)
		tables->match.base[i] = (HC_SEGMENT + 1) << HC_LENGTH_SHIFT;
	for (i = HC_RUN_CLASSES; i < ARRAY_SIZE(tables->match.literal_classes); i++)
		tables->match.literal_classes[i] = (HC_SEGMENT + 1) << HC_CLASS_BASE_SHIFT;
	for (i = ARRAY_SIZE(length_bits); i < ARRAY_SIZE(tables->match.length_classes); i++)
		tables->match.length_classes[i] = (HC_SEGMENT + 1) << HC_CLASS_BASE_SHIFT;
	for (i = 0; i < HC_COMMON_FIELDS; i++) {
		tables->literal_field[i] = hc_literal_field(i);
		tables->length_field[i] = hc_length_field(max(i, HC_MIN_MATCH));
	}
	for (i = 0; i < HC_SAME_OFFSET; i++)
		build_reach(tables, i);
	tables->reach.base[HC_SAME_OFFSET] = HC_SAME_OFFSET_BASE;
}
