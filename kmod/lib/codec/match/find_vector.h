/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The match model's parser over arch/vector.h, for each instruction set to include.
 * It takes only full segments, and makes the same choices as find.c.
 */
#include "walk.h"

/* Works out the slots and entries of @count positions, from @first in the block on. */
static __always_inline __vec void hash_chunk(struct hc_match_links *links, const u8 *block,
					     u32 first, unsigned long count, unsigned int bits)
{
	static const u32 ascending[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
	vec_u32 positions = vec_at32(ascending) + (first + HC_TAG_SALT);
	unsigned long i, k;

	for (i = 0; i < count; i += HC_LINK_GROUP) {
#pragma GCC unroll 4
		for (k = 0; k < HC_LINK_GROUP; k += VEC_GROUP, positions += VEC_GROUP) {
			vec_u32 quads = vec_quads(block + first + i + k);

			vec_at32(&links->slots[i + k]) = quads * HC_HASH_FACTOR >> (32 - bits);
			vec_at32(&links->entries[i + k]) = (quads << HC_TAG_SHIFT) + positions;
		}
	}
}

/* Enters a vector of the chunk's positions. Returns their links, with 0 for none. */
static __always_inline __vec vec_u32 link_vector(struct hc_encode_space *space, unsigned long i)
{
	const struct hc_match_links *links = &space->match.links;
	vec_u32 earlier = vec_exchange(space->match_hash, &links->slots[i], &links->entries[i]);
	vec_u32 offsets = vec_at32(&links->entries[i]) - earlier;

	return offsets & (vec_u32)(offsets >> 16 == 0);
}

/* Links a group of positions from @pos on, which are at @i in the chunk. */
static __always_inline __vec void link_group(struct hc_encode_space *space, unsigned long pos,
					     unsigned long i)
{
	unsigned long k, unlinked = 0;

#pragma GCC unroll 2
	for (k = 0; k < HC_LINK_GROUP; k += 2 * VEC_GROUP) {
		vec_u32 a = link_vector(space, i + k), b = link_vector(space, i + k + VEC_GROUP);
		vec_u32 offsets = vec_narrow(a, b);

		vec_at32(&space->match.links.offsets[pos + k]) = offsets;
		unlinked |= vec_zeros16(offsets) << k;
	}
	put_unaligned_le16(~unlinked, &space->match.links.marks[pos / 8]);
}

static noinline __vec void link_positions(const struct hc_encoder *enc)
{
	unsigned long linked = hc_linked_positions(HC_SEGMENT), first, i;
	struct hc_encode_space *space = enc->space;

	for (first = 0; first < linked; first += HC_CHUNK) {
		unsigned long count = min_t(unsigned long, linked - first, HC_CHUNK);

		if (enc->level->large_tables)
			hash_chunk(&space->match.links, enc->block, enc->start + first, count,
				   HC_MATCH_HASH_BITS(true));
		else
			hash_chunk(&space->match.links, enc->block, first, count,
				   HC_MATCH_HASH_BITS(false));
		for (i = 0; i < count; i += HC_LINK_GROUP)
			link_group(space, first + i, i);
	}
	hc_end_links(&space->match.links, linked);
}

/* The walk takes this by address, which older compilers refuse for an always-inline function. */
static inline __vec unsigned long common(const u8 *a, const u8 *b)
{
	return vec_common(a, b);
}

/* Fills in the match choices. */
__vec void VEC_NAME(hc_match_find)(const struct hc_encoder *enc)
{
	link_positions(enc);
	hc_walk_segment(enc, HC_SEGMENT, common, NULL);
}
