// SPDX-License-Identifier: GPL-2.0
/*
 * The match model's parser in AVX2. It works on a padded copy of the segment, so
 * that it may always compare a whole vector.
 */
#include "../../codec/match/match.h"

#ifdef ARCH_HAS_AVX2
#include "avx2.h"

static __always_inline __hc_avx2 u64 equal_bytes(const u8 *at, unsigned long offset)
{
	return avx2_signs8(avx2_equal8(avx2_at32(at), avx2_at32(at - offset)));
}

static inline __hc_avx2 unsigned long common(const u8 *at, unsigned long offset,
					     unsigned long limit)
{
	unsigned long length = __ffs64(~equal_bytes(at, offset));

	return min(length, limit);
}

static inline __hc_avx2 unsigned long resume(const u8 *at, unsigned long offset,
					     unsigned long limit)
{
	u64 equal = equal_bytes(at, offset);

	return __ffs64((equal & (equal >> 1) & (equal >> 2)) | BIT(limit));
}

static __always_inline __hc_avx2 void hash_chunk(struct hc_match_links *links, u32 first)
{
	const u32x8 spread = { 0x03020100, 0x04030201, 0x05040302, 0x06050403,
			       0x07060504, 0x08070605, 0x09080706, 0x0a090807 };
	u32x8 positions = (u32x8){ 0, 1, 2, 3, 4, 5, 6, 7 } + first;
	const u8 *bytes = links->copy + first;
	unsigned long i;

#pragma GCC unroll 4
	for (i = 0; i < HC_CHUNK; i += 8, positions += 8) {
		u32x8 hashes = avx2_shuffle8(avx2_twice(bytes + i), spread) * HC_HASH_FACTOR;
		u32x8 tags = hashes << HC_MATCH_HASH_BITS & HC_TAG_MASK;

		avx2_at32(&links->slots[i]) = hashes >> HC_MATCH_HASH_SHIFT;
		avx2_at32(&links->entries[i]) = tags | positions;
	}
}

#define EXCHANGE(k) do {							\
	u32 *slot = &space->match_hash[links->slots[i + (k)]];			\
										\
	avx2_insert32(earlier, *slot, k);					\
	*slot = links->entries[i + (k)];					\
} while (0)

/* Enters eight positions. Returns their offsets, with 0 for those that are not valid. */
static __always_inline __hc_avx2 u32x8 exchange(struct hc_encode_space *space, unsigned long i)
{
	const struct hc_match_links *links = &space->links;
	u32x8 earlier = {}, offsets;

	EXCHANGE(0);
	EXCHANGE(1);
	EXCHANGE(2);
	EXCHANGE(3);
	EXCHANGE(4);
	EXCHANGE(5);
	EXCHANGE(6);
	EXCHANGE(7);
	offsets = avx2_at32(&links->entries[i]) - earlier;
	return offsets & (u32x8)(offsets >> 16 == 0);
}

/* Links the positions from @first on, whose hashes start at @i in the chunk. */
static __always_inline __hc_avx2 void link_sixteen(struct hc_encode_space *space,
						   unsigned long first, unsigned long i, bool all)
{
	u32x8 a = exchange(space, i), b = {};
	u32 unlinked;

	if (all)
		b = exchange(space, i + 8);
	unlinked = avx2_signs32((u32x8)(a == 0)) | avx2_signs32((u32x8)(b == 0)) << 8;
	avx2_at32(&space->links.offsets[first]) = avx2_reorder(avx2_narrow(a, b));
	put_unaligned_le16(~unlinked, &space->links.marks[first / 8]);
}

static noinline __hc_avx2 void link_positions(struct hc_encode_space *space)
{
	unsigned long first, i;

	static_assert(HC_MATCH_MARGIN == 8, "the last group is half of sixteen");
	for (first = 0; first < HC_SEGMENT; first += HC_CHUNK) {
		unsigned long count = min_t(unsigned long, HC_SEGMENT - 16 - first, HC_CHUNK);

		hash_chunk(&space->links, first);
		for (i = 0; i < count; i += 16)
			link_sixteen(space, first + i, i, true);
	}
	link_sixteen(space, HC_SEGMENT - 16, HC_CHUNK - 16, false);
	hc_end_links(&space->links, HC_SEGMENT - HC_MATCH_MARGIN);
}

static __always_inline __hc_avx2 void walk(struct hc_encode_space *space, unsigned int level)
{
	const struct hc_haystack hay = {
		space->links.copy, HC_SEGMENT, level, &space->links, common, resume
	};

	hc_walk(&hay, &space->match_choices, level == HC_LEVEL_MAX);
}

static noinline __hc_avx2 void walk_fast(struct hc_encode_space *space, bool harder)
{
	walk(space, harder ? 2 : 1);
}

static noinline __hc_avx2 void walk_thorough(struct hc_encode_space *space)
{
	walk(space, HC_LEVEL_MAX);
}

/**
 * hc_match_find_avx2() - fill in the match choices
 * @enc: the encoder, for which hc_use_avx2() has said yes
 */
void hc_match_find_avx2(const struct hc_encoder *enc)
{
	memcpy(enc->space->links.copy, enc->block, HC_SEGMENT);
	link_positions(enc->space);
	if (enc->level == HC_LEVEL_MAX)
		walk_thorough(enc->space);
	else
		walk_fast(enc->space, enc->level > 1);
}
#endif
