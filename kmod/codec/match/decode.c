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
static noinline void copy_exactly(u8 *to, unsigned long offset, unsigned long length, const u8 *end)
{
	const u8 *stop = to + length;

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

/* Outputs exactly @count literals. A delta is added to the byte @offset back, or to 0. */
static noinline void put_literals_exactly(const struct hc_decoder *dec, u8 *to, const u8 *literal,
					  unsigned long count, unsigned long offset)
{
	if (!dec->deltas) {
		memcpy(to, literal, count);
		return;
	}
	if (count && to == dec->block) {
		*to++ = *literal++;
		count--;
	}
	for (; count >= 8 && offset >= 8; count -= 8, to += 8, literal += 8)
		put_unaligned_le64(hc_add_bytes(get_unaligned_le64(literal),
						get_unaligned_le64(to - offset)), to);
	for (; count; count--, to++)
		*to = *literal++ + *(to - offset);
}

/* The same, but it may write up to HC_COPY_SLACK bytes too many. */
static __always_inline void put_literals(const struct hc_decoder *dec, u8 *to, const u8 *literal,
					 unsigned long count, unsigned long offset, bool deltas)
{
	if (!deltas)
		hc_copy_wide(to, literal, count);
	else if (likely(count <= 8 && count <= offset && to != dec->block))
		put_unaligned_le64(hc_add_bytes(get_unaligned_le64(literal),
						get_unaligned_le64(to - offset)), to);
	else
		put_literals_exactly(dec, to, literal, count, offset);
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
static __always_inline bool execute(struct hc_decoder *dec, bool deltas)
{
	const struct hc_decode_space *space = dec->space;
	const u64 *match = space->matches, *last = match + dec->counts[HC_TOKENS];
	u8 *block = dec->block, *to = block + dec->start, *end = to + dec->size;
	unsigned long offset = HC_FIRST_OFFSET, before = HC_FIRST_OFFSET;
	/* Literals cannot outnumber the output, so this stays in its buffer unchecked. */
	const u8 *literal = space->literals;

	for (; match < last; match++) {
		unsigned long literals = (u16)*match, length = (u32)*match >> HC_LENGTH_SHIFT;
		u8 *middle = to + literals, *next = middle + length;
		bool roomy = likely(next + HC_COPY_SLACK <= end);

		if (roomy)
			put_literals(dec, to, literal, literals, offset, deltas);
		else if (next <= end)
			put_literals_exactly(dec, to, literal, literals, offset);
		else
			return false;
		arch_move_to_front((s64)*match >> HC_REACH_SHIFT, &offset, &before);
		if (unlikely(offset > middle - block))
			return false;
		if (!roomy)
			copy_exactly(middle, offset, length, end);
		else if (unlikely(offset < 8))
			copy_near(middle, offset, length);
		else
			hc_copy_wide(middle, middle - offset, length);
		to = next;
		literal += literals;
	}
	if (literal - space->literals + (end - to) != dec->counts[HC_LITERAL_BYTES])
		return false;
	put_literals_exactly(dec, to, literal, end - to, offset);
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
	return (dec->deltas ? execute(dec, true) : execute(dec, false)) ? HC_OK : HC_ERR_TOKEN;
}
