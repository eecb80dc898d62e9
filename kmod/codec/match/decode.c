// SPDX-License-Identifier: GPL-2.0
/* Rebuilding a segment from the match model's streams. */
#include "../common/decoder.h"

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
	if (end - to > HC_COPY_SLACK) {
		length = min_t(unsigned long, length, end - to - HC_COPY_SLACK);
		if (offset < 8)
			copy_near(to, offset, length);
		else
			hc_copy_wide(to, to - offset, length);
		to += length;
	}
	for (; to < stop; to++)
		*to = *(to - offset);
}

static_assert(HC_MAX_MATCHES * (12 + 12 + 11) / 8 + HUFF_SLACK <= HC_INPUT_SIZE - HC_SEGMENT,
	      "even corrupt extra bits end inside the input buffer");

/* Turns the symbols and extra bits into matches. */
static __always_inline void expand(struct hc_decoder *dec, unsigned int cpu)
{
	const struct hc_tables *tables = dec->tables;
	unsigned long i, count = dec->counts[HC_TOKENS], pos = dec->in.pos;
	struct hc_decode_space *space = dec->space;

	for (i = 0; i < count; i++) {
		unsigned long token = space->tokens[i], reach = space->reaches[i];
		u64 bits = huff_peek(space->input, pos);

		space->matches[i] = hc_match_scatter(bits, tables, token, reach, cpu);
		pos += tables->match.bits[token] + tables->reach.bits[reach];
	}
	dec->in.pos = pos;
}

ARCH_PDEP_VARIANTS(void, expand, (struct hc_decoder *dec), dec)

/* Returns false if a match reaches outside the output, or the literals do not add up. */
static bool execute(struct hc_decoder *dec)
{
	const struct hc_decode_space *space = dec->space;
	const u64 *match = space->matches, *last = match + dec->counts[HC_TOKENS];
	u8 *block = dec->block, *to = block + dec->start, *end = to + dec->size;
	unsigned long offset = HC_FIRST_OFFSET;
	/* Literals cannot outnumber the output, so this stays in its buffer unchecked. */
	const u8 *literal = space->literals;

	for (; match < last; match++) {
		unsigned long literals = (u16)*match, length = (u32)*match >> HC_LENGTH_SHIFT;
		unsigned long reach = *match >> HC_REACH_SHIFT;
		u8 *middle = to + literals, *next = middle + length;

		offset = arch_select_equal(reach, 0, offset, reach);
		if (unlikely(offset > middle - block))
			return false;
		if (unlikely(next + HC_COPY_SLACK > end)) {
			if (next > end)
				return false;
			copy_exactly(to, literal, literals, offset, length, end);
		} else {
			hc_copy_wide(to, literal, literals);
			if (unlikely(offset < 8))
				copy_near(middle, offset, length);
			else
				hc_copy_wide(middle, middle - offset, length);
		}
		to = next;
		literal += literals;
	}
	if (literal - space->literals + (end - to) != dec->counts[HC_LITERAL_BYTES])
		return false;
	memcpy(to, literal, end - to);
	return true;
}

/**
 * hc_match_decode() - rebuild a segment from tokens, offsets, literals and extra bits
 * @dec: the decoder, after hc_read_streams()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
enum hc_status hc_match_decode(struct hc_decoder *dec)
{
	ARCH_PDEP_CALL(dec->cpu, expand, dec);
	return execute(dec) ? HC_OK : HC_ERR_TOKEN;
}
