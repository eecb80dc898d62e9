// SPDX-License-Identifier: GPL-2.0
/* The match model: running its parser, and the parser's portable variant. */
#include "match.h"

static inline unsigned long common(const u8 *at, unsigned long offset, unsigned long limit)
{
	unsigned long done;

	for (done = 0; likely(done + 8 <= limit); done += 8) {
		u64 difference = get_unaligned_le64(at + done) ^
				 get_unaligned_le64(at + done - offset);

		if (difference)
			return done + __ffs64(difference) / 8;
	}
	while (done < limit && at[done] == *(at + done - offset))
		done++;
	return done;
}

static inline unsigned long resume(const u8 *at, unsigned long offset, unsigned long limit)
{
	unsigned long done = 0;

	while (done < limit &&
	       (get_unaligned_le32(at + done) ^ get_unaligned_le32(at + done - offset)) << 8)
		done++;
	return done;
}

/* Returns the position's link, or 0 if it has none. */
static __always_inline u32 link(u32 *table, const u8 *block, unsigned int pos)
{
	u32 hash = get_unaligned_le32(block + pos) * HC_HASH_FACTOR;
	u32 entry = (hash << HC_MATCH_HASH_BITS & HC_TAG_MASK) | pos;
	u32 offset = entry - table[hash >> HC_MATCH_HASH_SHIFT];

	table[hash >> HC_MATCH_HASH_SHIFT] = entry;
	return arch_select_below(HC_MAX_REACH, offset, 0, offset);
}

static __always_inline void link_positions(const struct hc_encoder *enc)
{
	struct hc_match_links *links = &enc->space->links;
	unsigned long i, k, start = enc->start, size = enc->size;
	u32 *table = enc->space->match_hash;
	const u8 *block = enc->block;

	for (i = 0; i + 8 + HC_MATCH_MARGIN <= size; i += 8) {
		unsigned int marks = 0;

#pragma GCC unroll 16
		for (k = 0; k < 8; k++) {
			u32 offset = link(table, block, start + i + k);

			links->offsets[i + k] = offset;
			marks |= !!offset << k;
		}
		links->marks[i / 8] = marks;
	}
	hc_end_links(links, i);
}

static __always_inline void find(const struct hc_encoder *enc, unsigned int cpu)
{
	const struct hc_haystack hay = {
		enc->block + enc->start, enc->size, enc->level, &enc->space->links, common, resume
	};

	link_positions(enc);
	if (enc->level == HC_LEVEL_MAX)
		hc_walk(&hay, &enc->space->match_choices, true);
	else
		hc_walk(&hay, &enc->space->match_choices, false);
}

ARCH_VARIANTS(void, find, (const struct hc_encoder *enc), enc)

/**
 * hc_match_parse() - cut a segment into literals and copies of earlier bytes
 * @enc: the encoder, at a segment of more than HC_MATCH_MARGIN bytes
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_parse(struct hc_encoder *enc)
{
	if (!enc->match_hash_ready)
		memset(enc->space->match_hash, 0, sizeof(enc->space->match_hash));
	enc->match_hash_ready = true;
	if (hc_use_avx2(enc))
		hc_match_find_avx2(enc);
	else
		ARCH_CALL(enc->cpu, find, enc);
	return hc_match_pack(enc);
}
