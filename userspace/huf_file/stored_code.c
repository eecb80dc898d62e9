// SPDX-License-Identifier: GPL-2.0
/* Canonical codes as the static and context methods store and use them. */
#include "stored_code.h"

static_assert(STORED_CODE_MAX_BITS <= HUFF_MAX_BITS, "existing files hold codes this long");

/**
 * list_put() - write a value for each byte, in one bit where it repeats
 * @sink: where to
 * @values: each fits in LIST_VALUE_BITS
 */
void list_put(struct bit_sink *sink, const u8 values[HUFF_SYMBOLS])
{
	u8 previous = 0;

	for (size_t i = 0; i < HUFF_SYMBOLS; previous = values[i++]) {
		if (values[i] == previous)
			sink_put(sink, 0, 1);
		else
			sink_put(sink, values[i] << 1 | 1, 1 + LIST_VALUE_BITS);
	}
}

/**
 * list_get() - read what list_put() wrote
 * @source: where from
 * @values: the result
 */
void list_get(struct bit_source *source, u8 values[HUFF_SYMBOLS])
{
	u8 value = 0;

	for (size_t i = 0; i < HUFF_SYMBOLS; i++) {
		if (source_get(source, 1))
			value = source_get(source, LIST_VALUE_BITS);
		values[i] = value;
	}
}

/**
 * stored_code_lengths() - the best code that a file can hold for a histogram
 * @lengths: the result
 * @counts: how often each byte occurs
 */
void stored_code_lengths(u8 lengths[HUFF_SYMBOLS], const u32 counts[HUFF_SYMBOLS])
{
	struct huff_scratch scratch;

	huff_lengths_from_counts(lengths, counts, STORED_CODE_MAX_BITS, &scratch);
}

/**
 * stored_code_put() - make the code for a histogram, and write it
 * @sink: where to
 * @encoder: made ready for symbol_put()
 * @counts: how often each byte occurs
 */
void stored_code_put(struct bit_sink *sink, struct symbol_encoder *encoder,
		     const u32 counts[HUFF_SYMBOLS])
{
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;

	stored_code_lengths(lengths, counts);
	list_put(sink, lengths);
	huff_code_init(&code, lengths, STORED_CODE_MAX_BITS);
	huff_fill_encode(encoder->table, &code);
}

/**
 * stored_code_get() - read what stored_code_put() wrote
 * @source: where from
 * @decoder: made ready for symbol_get()
 *
 * Return: whether it is a valid code with at least one symbol.
 */
bool stored_code_get(struct bit_source *source, struct symbol_decoder *decoder)
{
	u8 lengths[HUFF_SYMBOLS];

	list_get(source, lengths);
	if (huff_code_init(&decoder->code, lengths, STORED_CODE_MAX_BITS) || !decoder->code.used)
		return false;
	huff_fill_decode(decoder->table, LOOKUP_BITS, &decoder->code);
	return true;
}

/**
 * stored_code_search() - decode a codeword that is too long for the table
 * @code: a complete code
 * @window: the next bits of the stream
 *
 * Return: the entry that a wide enough table would have.
 */
u16 stored_code_search(const struct huff_code *code, u64 window)
{
	/* The bits so far, less the first codeword of their length. */
	u32 rank = 0;

	for (unsigned int bits = 1; ; bits++, window >>= 1) {
		u32 first = code->end[bits - 1], count = code->end[bits] - first;

		rank = 2 * rank + (window & 1);
		if (rank < count)
			return code->symbols[first + rank] << 8 | bits;
		rank -= count;
	}
}
