// SPDX-License-Identifier: GPL-2.0
/* The match model's fast parser: greedy LZ77 with one hash table. */
#include "match.h"

/* After this many bytes without a match, the step grows by one. */
#define SKIP_SHIFT	5

static __always_inline unsigned int parse(const struct hc_encoder *enc, bool bmi2)
{
	struct hc_match *first = enc->space->match_choices.matches, *match = first;
	unsigned long start = enc->start, end = start + enc->size, anchor = start;
	unsigned long pos = max(start, 1UL), repeat = HC_FIRST_OFFSET, offset, length;
	u16 *hash = enc->space->match_hash;
	const u8 *block = enc->block;

	while (pos + HC_MATCH_MARGIN <= end) {
		u32 bytes = get_unaligned_le32(block + pos);
		u16 *slot = &hash[hc_match_hash(bytes)];

		offset = (u16)(pos - *slot);
		*slot = pos;
		if (get_unaligned_le32(block + pos + 1) == get_unaligned_le32(block + pos + 1 - repeat)) {
			offset = repeat;
			pos++;
		} else if (bytes != get_unaligned_le32(block + pos - offset) || !offset) {
			pos += 1 + ((pos - anchor) >> SKIP_SHIFT);
			continue;
		}
		length = 4 + hc_match_length(block + pos + 4, block + end, offset);
		hash[hc_match_hash(get_unaligned_le32(block + pos + 1))] = pos + 1;
		while (pos > anchor && pos > offset && block[pos - 1] == block[pos - 1 - offset]) {
			pos--;
			length++;
		}
		*match++ = (struct hc_match){ pos - start, length, offset };
		repeat = offset;
		pos += length;
		anchor = pos;
		if (pos + HC_MATCH_MARGIN <= end)
			hash[hc_match_hash(get_unaligned_le32(block + pos - 2))] = pos - 2;
	}
	return match - first;
}

HUFF_VARIANTS(unsigned int, parse, (const struct hc_encoder *enc), enc)

/**
 * hc_match_parse() - cut a segment into literals and copies of earlier bytes
 * @enc: the encoder
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_parse(struct hc_encoder *enc)
{
	if (!enc->match_hash_ready)
		memset(enc->space->match_hash, 0, sizeof(enc->space->match_hash));
	enc->match_hash_ready = true;
	if (enc->level == HC_LEVEL_MAX)
		return hc_match_pack(enc, hc_match_search(enc));
	return hc_match_pack(enc, HUFF_CALL(enc->bmi2, parse, enc));
}
