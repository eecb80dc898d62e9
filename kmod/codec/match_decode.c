// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the match model's streams. */
#include "decoder.h"

/* Copies a match whose offset is below 8. It may write up to 7 bytes too many. */
static __always_inline void copy_near(u8 *to, unsigned long offset, unsigned long length)
{
	/* The most bytes of a word that hold whole periods. */
	static const u8 steps[8] = { 0, 8, 8, 6, 8, 5, 6, 7 };
	static const u64 spreaders[8] = {
		0, 0x0101010101010101ULL, 0x0001000100010001ULL, 0x0001000001000001ULL,
		0x0000000100000001ULL, 0x0000010000000001ULL, 0x0001000000000001ULL,
		0x0100000000000001ULL,
	};
	u64 word = huff_low_bits(get_unaligned_le64(to - offset), 8 * offset) * spreaders[offset];
	unsigned long done;

	for (done = 0; done < length; done += steps[offset])
		put_unaligned_le64(word, to + done);
}

/* For the end of a segment, where there is no room for wide copies. */
static noinline void copy_exactly(u8 *to, const u8 *literal, unsigned long literals,
				  unsigned long offset, unsigned long length, const u8 *end)
{
	const u8 *stop = to + literals + length;

	memcpy(to, literal, literals);
	to += literals;
	if (end - to > 16) {
		length = min_t(unsigned long, length, end - to - 16);
		if (offset < 8)
			copy_near(to, offset, length);
		else
			hc_copy_wide(to, to - offset, length);
		to += length;
	}
	for (; to < stop; to++)
		*to = *(to - offset);
}

static __always_inline bool decode(struct hc_decoder *dec, bool bmi2)
{
	const struct hc_decode_space *space = dec->space;
	const struct hc_tables *tables = dec->tables;
	unsigned long at = dec->start, end = at + dec->size, offset = HC_FIRST_OFFSET;
	unsigned long i, count = dec->counts[0], pos = dec->in.pos;
	/* Literals cannot outnumber the output, so this stays in its buffer unchecked. */
	const u8 *literal = space->literals;
	u8 *block = dec->block;

	for (i = 0; i < count; i++) {
		const struct hc_match_token *token = &tables->match[space->tokens[i]];
		unsigned long symbol = space->reaches[i], literals, length;
		const struct hc_range *reach = &tables->reach[symbol];
		u64 bits = huff_peek(space->input, pos);
		u8 *to = block + at;

		pos += token->literals.bits + token->length.bits + reach->bits;
		literals = token->literals.base + huff_low_bits(bits, token->literals.bits);
		bits >>= token->literals.bits;
		length = token->length.base + huff_low_bits(bits, token->length.bits);
		bits >>= token->length.bits;
		offset = hc_select_below(symbol, 1, offset,
					 reach->base + 8 * huff_low_bits(bits, reach->bits));
		if (unlikely(offset - 1 >= at + literals))
			return false;
		at += literals + length;
		if (unlikely(at + 16 > end)) {
			if (at > end)
				return false;
			copy_exactly(to, literal, literals, offset, length, block + end);
		} else {
			hc_copy_wide(to, literal, literals);
			to += literals;
			if (unlikely(offset < 8))
				copy_near(to, offset, length);
			else
				hc_copy_wide(to, to - offset, length);
		}
		literal += literals;
	}
	dec->in.pos = pos;
	if (literal - space->literals + end - at != dec->counts[2])
		return false;
	memcpy(block + at, literal, end - at);
	return true;
}

HUFF_VARIANTS(bool, decode, (struct hc_decoder *dec), dec)

/**
 * hc_match_decode() - rebuild a segment from tokens, offsets, literals and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_match_decode(struct hc_decoder *dec)
{
	return HUFF_CALL(dec->bmi2, decode, dec) ? HC_OK : HC_ERR_TOKEN;
}
