// SPDX-License-Identifier: GPL-2.0
/* The match model's parser, without vectors. */
#include "walk.h"

static inline unsigned long common(const u8 *a, const u8 *b)
{
	u64 first = get_unaligned_le64(a) ^ get_unaligned_le64(b);
	u64 second = get_unaligned_le64(a + 8) ^ get_unaligned_le64(b + 8);
	unsigned long beyond = hc_select_equal(second, 0, HC_PROBE,
					       8 + hc_first_bit(second | BIT_ULL(63)) / 8);

	return hc_select_equal(first, 0, beyond, hc_first_bit(first | BIT_ULL(63)) / 8);
}

/* Returns the link of the position at @bytes, or 0 if it has none. */
static __always_inline u32 link(u32 *table, const u8 *bytes, u32 salted_pos, unsigned int bits)
{
	u32 quad = get_unaligned_le32(bytes), *slot = &table[quad * HC_HASH_FACTOR >> (32 - bits)];
	u32 entry = (quad << HC_TAG_SHIFT) + salted_pos, offset = entry - *slot;

	*slot = entry;
	return hc_select_below(HC_MAX_REACH, offset, 0, offset);
}

static __always_inline void link_positions(const struct hc_encoder *enc, unsigned long count,
					   unsigned int bits)
{
	const u8 *segment = enc->block + enc->start;
	struct hc_encode_space *space = enc->space;
	u32 salted_start = enc->start + HC_TAG_SALT;
	unsigned long i, k;

	for (i = 0; i < count; i += 8) {
#pragma GCC unroll 8
		for (k = 0; k < 8; k++)
			space->match.links.offsets[i + k] = link(space->match_hash, segment + i + k,
								 salted_start + i + k, bits);
	}
}

#define EACH_OFFSET(value)	(0x0001000100010001ULL * (value))

/* A bit for each of four offsets that is not zero. The multiplication brings them together. */
static __always_inline unsigned int mark_four(const u16 *offsets)
{
	u64 four = offsets[0] | (u64)offsets[1] << 16 | (u64)offsets[2] << 32 |
		   (u64)offsets[3] << 48;
	u64 carries = (four & EACH_OFFSET(0x7fff)) + EACH_OFFSET(0x7fff);
	u64 set = (carries | four) & EACH_OFFSET(0x8000);

	return set * (BIT_ULL(45) | BIT_ULL(30) | BIT_ULL(15) | 1) >> 60;
}

static noinline void link_segment(const struct hc_encoder *enc)
{
	unsigned long count = hc_linked_positions(enc->size), i;
	struct hc_match_links *links = &enc->space->match.links;

	if (enc->level->large_tables)
		link_positions(enc, count, HC_MATCH_HASH_BITS(true));
	else
		link_positions(enc, count, HC_MATCH_HASH_BITS(false));
	for (i = 0; i < count; i += 8)
		links->marks[i / 8] = mark_four(&links->offsets[i]) |
				      mark_four(&links->offsets[i + 4]) << 4;
	hc_end_links(links, count);
}

/**
 * hc_match_find() - fill in the match choices
 * @enc: the encoder, at a segment of at least HC_PROBE bytes
 */
void hc_match_find(const struct hc_encoder *enc)
{
	link_segment(enc);
	hc_walk_segment(enc, enc->size, common, NULL);
}
