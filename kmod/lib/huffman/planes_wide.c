// SPDX-License-Identifier: GPL-2.0
/* planes.c in vectors, each of which holds a batch. */
#include "planes.h"

#if HC_WIDE_CODE
#include "../arch/x86/avx512.h"

static_assert(HUFF_BATCH == WIDE_BYTES, "a batch is a vector");

#define QUARTERS	(HUFF_SYMBOLS / WIDE_BYTES)
/* A last group of up to this many batches takes a shorter loop. */
#define SHORT_GROUP	(HUFF_GROUP / 2)

/**
 * huff_make_plane_decoder_wide() - validate lengths, and fill in their ranks
 * @decoder: receives them; after a failure its contents mean nothing
 * @lengths: any bytes
 *
 * Return: whether huff_code_init() would make a code with a symbol at least.
 */
__wide bool huff_make_plane_decoder_wide(struct huff_plane_decoder *decoder,
					 const u8 lengths[HUFF_SYMBOLS])
{
	unsigned long ends[HUFF_PLANES], used = 0, space = 0, plane, k;
	u64 too_long = 0;

	/* Stores run up to a vector past the symbols, so the rest is filled in afterwards. */
	static_assert(sizeof(*decoder) >= HUFF_SYMBOLS + WIDE_BYTES);
	for (plane = 0; plane < HUFF_PLANES; plane++) {
		space = 2 * space - used;
#pragma GCC unroll 4
		for (k = 0; k < HUFF_SYMBOLS; k += WIDE_BYTES) {
			u64 here = wide_equal8(wide_all8(plane + 1), wide_at8(lengths + k));

			wide_at8((u8 *)decoder + used) = wide_compress8(here, WIDE_INDEX8 + (u8)k);
			used += wide_count(here);
		}
		space += used;
		ends[plane] = used;
	}
	for (plane = 0; plane < HUFF_PLANES; plane++) {
		decoder->ends[plane] = min_t(u32, ends[plane] + (used == 1), U8_MAX) * 0x01010101;
		decoder->goes_on[plane] = ends[plane] < used ? -1 : 0;
	}
	if (used == 1)
		decoder->symbols[1] = decoder->symbols[0];
#pragma GCC unroll 4
	for (k = 0; k < HUFF_SYMBOLS; k += WIDE_BYTES)
		too_long |= wide_below8(wide_all8(HUFF_PLANES), wide_at8(lengths + k));
	return !too_long && (space == BIT(HUFF_PLANES) || (used == 1 && ends[0]));
}

/**
 * huff_make_plane_encoder_wide() - fill in the codewords
 * @encoder: receives them
 * @lengths: those of a valid code, with none above HUFF_PLANES
 */
__wide void huff_make_plane_encoder_wide(struct huff_plane_encoder *encoder,
					 const u8 lengths[HUFF_SYMBOLS])
{
	const wide_u8 evens = WIDE_INDEX8 + WIDE_INDEX8;
	wide_u16 padded[2 * QUARTERS] = {};
	unsigned long next = 0, bits, k;

	for (bits = 1; bits <= HUFF_PLANES; bits++) {
		/* A codeword starts at the top of its element. */
		unsigned int shift = 16 - bits;
		wide_u16 steps = WIDE_INDEX16 << shift;

#pragma GCC unroll 8
		for (k = 0; k < 2 * QUARTERS; k++) {
			u64 here = wide_equal16(wide_all16(bits),
						wide_16_from_8(half_at(lengths + 32 * k)));

			padded[k] |= wide_expand16(here, steps + (u16)next);
			next += wide_count(here) << shift;
		}
	}
#pragma GCC unroll 4
	for (k = 0; k < QUARTERS; k++) {
		wide_u8 first = (wide_u8)padded[2 * k], second = (wide_u8)padded[2 * k + 1];
		wide_u16 rest = (wide_u16)wide_pick2_8(evens, first, second);

		wide_at8(encoder->heads + WIDE_BYTES * k) = wide_pick2_8(evens + 1, first, second);
		wide_at16(encoder->tails + WIDE_BYTES * k) =
			wide_at16(lengths + WIDE_BYTES * k) << HUFF_LENGTH_SHIFT |
			rest >> (8 - HUFF_TAIL_BITS);
	}
}

/* Empty batches add no bits. They share the symbols of the last one, which is done after them. */
static __always_inline void pad_batches(struct huff_batch *end)
{
	unsigned int k;

#pragma GCC unroll 4
	for (k = 0; k < SHORT_GROUP - 1; k++) {
		end[k] = end[-1];
		end[k].in_use = 0;
	}
}

/* A writer that takes 64 bits at a time. @pending is the word at @pos, so far. */
struct word_writer {
	u8 *start;
	unsigned long pos;
	u64 pending;
};

static __wide_inline void put_word(struct word_writer *out, u64 value, unsigned long bits)
{
	unsigned long pos = out->pos;
	u64 word = out->pending | value << pos % 64;

	put_unaligned_le64(word, out->start + pos / 64 * 8);
	out->pos += bits;
	out->pending = hc_select_below(pos ^ out->pos, 64, word, value >> 1 >> ~pos % 64);
}

/* Sends the planes from @plane on, which are the bits of @parts from @bit down. */
static __wide_inline void encode_planes(struct word_writer *out, const wide_u8 *parts,
					const wide_u8 *tails, unsigned int plane, unsigned int bit,
					unsigned int count)
{
	unsigned int k;

	for (; bit; bit /= 2, plane++) {
		wide_u8 least = wide_all8((plane + 1) << HUFF_LENGTH_SHIFT), probe = wide_all8(bit);

#pragma GCC unroll 8
		for (k = 0; k < count; k++) {
			u64 active = wide_at_least8(tails[k], least);

			put_word(out, hc_pext(wide_overlap8(parts[k], probe), active),
				 wide_count(active));
		}
	}
}

static __wide_inline void encode_group(struct word_writer *out, const struct huff_batch *batches,
				       unsigned int count)
{
	wide_u8 heads[HUFF_GROUP], tails[HUFF_GROUP];
	unsigned int k;

#pragma GCC unroll 8
	for (k = 0; k < count; k++) {
		const struct huff_batch *batch = &batches[k];
		wide_u8 symbols = wide_at8(batch->symbols);

		heads[k] = wide_look_up(batch->encoder->heads, symbols);
		tails[k] = wide_keep8(batch->in_use, wide_look_up(batch->encoder->tails, symbols));
	}
	encode_planes(out, heads, tails, 0, BIT(HUFF_HEAD_BITS - 1), count);
	encode_planes(out, tails, tails, HUFF_HEAD_BITS, BIT(HUFF_TAIL_BITS - 1), count);
}

/**
 * huff_encode_planes_wide() - huff_encode_planes() in vectors
 * @out: likewise
 * @batches: likewise
 * @end: likewise, with room for HUFF_GROUP more
 */
__wide void huff_encode_planes_wide(struct huff_writer *out, const struct huff_batch *batches,
				    struct huff_batch *end)
{
	struct word_writer words = { out->next, out->count, out->pending };

	if (batches == end)
		return;
	pad_batches(end);
	for (; end - batches > SHORT_GROUP; batches += HUFF_GROUP)
		encode_group(&words, batches, HUFF_GROUP);
	if (batches < end)
		encode_group(&words, batches, SHORT_GROUP);
	put_unaligned_le64(words.pending, words.start + words.pos / 64 * 8);
	out->next += words.pos / 8;
	out->count = words.pos % 8;
	out->pending = words.pending >> (words.pos & 56);
}

/* As huff_peek64(), whose one instruction is slower here than these four. */
static __wide_inline u64 peek_word(const u8 *data, unsigned long pos)
{
	const u8 *word = data + pos / 64 * 8;

	return get_unaligned_le64(word) >> pos % 64 |
	       get_unaligned_le64(word + 8) << 1 << ~pos % 64;
}

/* Returns where the group's bits end. A rank whose codeword has ended stays as it is. */
static __wide_inline unsigned long decode_group(const u8 *data, unsigned long pos,
						const struct huff_batch *batches,
						unsigned int count)
{
	wide_u8 ranks[HUFF_GROUP] = {};
	u64 active[HUFF_GROUP];
	unsigned long plane, k;

#pragma GCC unroll 8
	for (k = 0; k < count; k++)
		active[k] = batches[k].in_use;
	for (plane = 0; plane < HUFF_PLANES; plane++) {
#pragma GCC unroll 8
		for (k = 0; k < count; k++) {
			/* Pointers, since UBSAN's checks of indices would spill every register. */
			const u32 *ends = batches[k].decoder->ends;
			const s8 *goes_on = batches[k].decoder->goes_on;
			wide_u8 end = (wide_u8)wide_all32(ends[plane]);
			u64 bits = hc_pdep(peek_word(data, pos), active[k]);
			wide_u8 rank = wide_add_if8(bits, ranks[k], wide_all8(1));
			u64 longer = wide_at_least8(rank, end);

			/* Or gcc moves the other two to mask registers, and the result back. */
			OPTIMIZER_HIDE_VAR(longer);
			pos += wide_count(active[k]);
			active[k] &= longer & goes_on[plane];
			ranks[k] = rank + wide_excess8(rank, end);
		}
	}
#pragma GCC unroll 8
	for (k = 1; k <= count; k++) {
		const struct huff_batch *batch = &batches[count - k];
		wide_u8 symbols = wide_look_up(batch->decoder->symbols, ranks[count - k]);

		wide_at8(batch->symbols) = wide_keep8(batch->in_use, symbols);
	}
	return pos;
}

/**
 * huff_decode_planes_wide() - huff_decode_planes() in vectors
 * @in: likewise
 * @batches: likewise
 * @end: likewise, with room for HUFF_GROUP more
 */
__wide void huff_decode_planes_wide(struct huff_reader *in, const struct huff_batch *batches,
				    struct huff_batch *end)
{
	unsigned long pos = in->pos;

	if (batches == end)
		return;
	pad_batches(end);
	for (; end - batches > SHORT_GROUP; batches += HUFF_GROUP)
		pos = decode_group(in->data, pos, batches, HUFF_GROUP);
	if (batches < end)
		pos = decode_group(in->data, pos, batches, SHORT_GROUP);
	in->pos = pos;
}
#endif
