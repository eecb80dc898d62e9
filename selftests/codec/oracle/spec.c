// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "spec.h"

const struct word_token spec_word_tokens[SYMBOLS] = {
#include "word_tokens.inc"
};

const struct hc_lengths *spec_lengths = &hc_builtin_lengths;
enum hc_layout spec_layout = HC_LAYOUT_LANES;

static const struct {
	const char *name;
	unsigned int size, bits;
} families[FAMILIES] = {
	[F_MASK] = { "mask", 3, 2 },
	[F_WORD] = { "word", 8, 3 },
	[F_DISTANCE] = { "distance", 2, 1 },
	[F_MATCH] = { "match", 6, 3 },
	[F_OFFSET] = { "offset2", 5, 3 },
	[F_LITERAL] = { "literal", 12, 4 },
	[F_DELTA] = { "delta", 3, 2 },
	[F_LENGTHS] = { "lengths", 1, 0 },
};

unsigned int spec_family_size(enum family family)
{
	return families[family].size;
}

unsigned int spec_family_bits(enum family family)
{
	return families[family].bits;
}

const u8 *spec_shared_lengths(enum family family, unsigned int number)
{
	static bool known[FAMILIES][16];
	static int indices[FAMILIES][16];
	int *index = &indices[family][number];

	if (!known[family][number]) {
		char name[32];

		/* The word codes' names may end in a tag for the shapes. They come first. */
		snprintf(name, sizeof(name), "%s.%u", families[family].name, number);
		*index = family == F_WORD ? (int)number : hc_code_find(name);
		assert(*index >= 0);
		known[family][number] = true;
	}
	return spec_lengths->code[*index];
}

void spec_codewords(const u8 lengths[SYMBOLS], unsigned int codewords[SYMBOLS])
{
	unsigned int next = 0;

	/* One length too many, for the generator's sake. */
	for (unsigned int length = 1; length <= LONGEST_CODE + 1; length++) {
		for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++)
			if (lengths[symbol] == length)
				codewords[symbol] = next++;
		next *= 2;
	}
}

/* A repeat comes to 0. */
struct number spec_reach(u8 symbol)
{
	unsigned int bits = (symbol >> 4) - 2;

	if (symbol >= 224)
		return (struct number){ 0, 0, 1 };
	if (symbol < 64)
		return (struct number){ symbol, 0, 1 };
	return (struct number){ ((16 + (symbol & 8)) << bits) + (symbol & 7), bits, 8 };
}

struct number spec_literal_count(u8 token)
{
	static const u32 base[] = { 6, 8, 12, 20, 52, 308 };
	static const u8 bits[] = { 1, 2, 3, 5, 8, 12 };
	unsigned int class = token % LITERAL_CLASSES;

	if (class < 6)
		return (struct number){ class, 0, 1 };
	return (struct number){ base[class - 6], bits[class - 6], 1 };
}

struct number spec_match_length(u8 token)
{
	static const u32 base[] = { 17, 19, 23, 31, 47, 79, 335 };
	static const u8 bits[] = { 1, 2, 3, 4, 5, 8, 12 };
	unsigned int class = token / LITERAL_CLASSES;

	if (class < 14)
		return (struct number){ class + 3, 0, 1 };
	return (struct number){ base[class - 14], bits[class - 14], 1 };
}

struct number spec_shape(const char *shape)
{
	bool exact = *shape == '=';
	char *suffix;
	unsigned int n = strtoul(shape + exact, &suffix, 10);
	bool aligned = *suffix == 'a';

	return (struct number){
		.base = exact ? 1U << (n - 1) : 0,
		.bits = n - (exact ? 1 : 0) - (aligned ? 3 : 0),
		.step = aligned ? 8 : 1,
	};
}
