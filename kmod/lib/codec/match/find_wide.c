// SPDX-License-Identifier: GPL-2.0
/* The match model's parser in vectors of 512 bits. It makes the same choices as find.c. */
#include "walk.h"

#if HC_WIDE_CODE
#include "../../arch/x86/avx512.h"

static_assert(4 * HC_LINK_GROUP == WIDE_BYTES, "a group's entries are a vector");
static_assert(HC_LONG_PROBE == WIDE_BYTES, "so is a long probe");

/* Works out the slots and entries of @count positions, from @first in the block on. */
static __wide_inline void hash_chunk(struct hc_match_links *links, const u8 *block, u32 first,
				     unsigned long count, unsigned int bits)
{
	const wide_u8 spread = (wide_u8)(WIDE_INDEX32 * 0x01010101 + 0x03020100);
	wide_u32 positions = WIDE_INDEX32 + (first + HC_TAG_SALT);
	unsigned long i;

	for (i = 0; i < count; i += HC_LINK_GROUP, positions += (u32)HC_LINK_GROUP) {
		wide_u8 bytes = wide_from_half(half_at(block + first + i));
		wide_u32 quads = (wide_u32)wide_pick8(spread, bytes);

		wide_at32(&links->slots[i]) = quads * HC_HASH_FACTOR >> (32 - bits) % 32;
		wide_at32(&links->entries[i]) = (quads << HC_TAG_SHIFT) + positions;
	}
}

/*
 * Enters the positions, and leaves in place of each slot what was there. Pairs spare loads and
 * stores. Gathering and scattering in vectors takes twice as long.
 */
static __wide_inline void exchange(struct hc_match_links *links, u32 *table, unsigned long count)
{
	unsigned long i, k;

	/* Or gcc adds the table's place in the workspace to every slot. */
	OPTIMIZER_HIDE_VAR(table);
	for (i = 0; i < count; i += HC_LINK_GROUP) {
#pragma GCC unroll 8
		for (k = 0; k < HC_LINK_GROUP; k += 2) {
			u64 slots = get_unaligned_le64(&links->slots[i + k]);
			u64 entries = get_unaligned_le64(&links->entries[i + k]);
			unsigned long first = (u32)slots, second = slots >> 32;
			u64 earlier = table[first];

			/* Or gcc spends an instruction on the address that both share. */
			OPTIMIZER_HIDE_VAR(first);
			table[first] = entries;
			earlier |= (u64)table[second] << 32;
			OPTIMIZER_HIDE_VAR(second);
			table[second] = entries >> 32;
			put_unaligned_le64(earlier, &links->slots[i + k]);
		}
	}
}

static __wide_inline void link_chunk(struct hc_match_links *links, unsigned long first,
				     unsigned long count)
{
	unsigned long i;

	for (i = 0; i < count; i += HC_LINK_GROUP) {
		wide_u32 offsets = wide_at32(&links->entries[i]) - wide_at32(&links->slots[i]);
		u64 linked = wide_below32(offsets - 1, wide_all32(HC_MAX_REACH));

		half_at(&links->offsets[first + i]) = wide_32_to_16(wide_keep32(linked, offsets));
		put_unaligned_le16(linked, &links->marks[(first + i) / 8]);
	}
}

static noinline __wide void link_segment(const struct hc_encoder *enc)
{
	unsigned long linked = hc_linked_positions(HC_SEGMENT), first;
	struct hc_match_links *links = &enc->space->match.links;

	for (first = 0; first < linked; first += HC_CHUNK) {
		unsigned long count = min_t(unsigned long, linked - first, HC_CHUNK);

		hash_chunk(links, enc->block, enc->start + first, count,
			   HC_MATCH_HASH_BITS(enc->level->large_tables));
		exchange(links, enc->space->match_hash, count);
		link_chunk(links, first, count);
	}
	hc_end_links(links, linked);
}

/* The walk takes these by address, which older compilers refuse for always-inline functions. */
static inline __wide unsigned long common(const u8 *a, const u8 *b)
{
	return hc_first_bit(quarter_equal(quarter_at(a), quarter_at(b)) + 1);
}

static inline __wide unsigned long long_common(const u8 *a, const u8 *b)
{
	return wide_first_set(wide_differ8(wide_at8(a), wide_at8(b)));
}

/**
 * hc_match_find_wide() - fill in the match choices
 * @enc: the encoder, at a full segment
 */
__wide void hc_match_find_wide(const struct hc_encoder *enc)
{
	link_segment(enc);
	hc_walk_segment(enc, HC_SEGMENT, common, long_common);
}
#endif
