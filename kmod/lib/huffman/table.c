// SPDX-License-Identifier: GPL-2.0
/* Filling encode and decode tables. */
#include "table.h"

/* Appending zeros to a codeword leaves its reversal as it is. */
struct codeword {
	u32 value;
	u32 reversed;
};

/* Adding 1 flips the trailing ones and the zero before them. */
static __always_inline void next_codeword(struct codeword *word, unsigned int bits)
{
	u32 size = 1U << bits;

	word->reversed ^= size - (size / 2 >> __ffs(++word->value));
}

/**
 * huff_fill_encode() - fill an encode table
 * @table: receives for each symbol its length in bits 0 to 7 and its reversed
 *	codeword from bit 8 up, or 0 if it is unused
 * @code: from huff_code_init()
 */
void huff_fill_encode(u32 table[HUFF_SYMBOLS], const struct huff_code *code)
{
	struct codeword word = {};
	unsigned int bits, i = 0;

	memset(table, 0, HUFF_SYMBOLS * sizeof(*table));
	for (bits = 1; bits <= code->max_bits; bits++, word.value *= 2) {
		for (; i < code->end[bits]; i++) {
			table[code->symbols[i]] = word.reversed << 8 | bits;
			next_codeword(&word, bits);
		}
	}
}

/**
 * huff_fill_decode() - fill a table that decodes one symbol a lookup
 * @table: 1 << @width entries, indexed by the next @width bits. Each receives
 *	a length in its low byte and a symbol in its high byte, or 0 where the
 *	codeword is longer than @width.
 * @width: from 1 to HUFF_MAX_BITS
 * @code: from huff_code_init()
 *
 * With one used symbol, every entry is that symbol with length 1; with none,
 * symbol 0. So a table as wide as the longest codeword has no hole.
 */
void huff_fill_decode(u16 *table, unsigned int width, const struct huff_code *code)
{
	struct codeword word = {};
	unsigned int bits, i = 0;

	table[0] = code->used < 2 ? code->symbols[0] << 8 | 1 : 0;
	/* Two copies of the table for one bit fewer lack only the new length. */
	for (bits = 1; bits <= width; bits++, word.value *= 2) {
		unsigned int half = 1U << (bits - 1), end = code->end[bits];

		memcpy(table + half, table, half * sizeof(*table));
		for (; i < end; i++) {
			table[word.reversed] = code->symbols[i] << 8 | bits;
			next_codeword(&word, bits);
		}
	}
}
