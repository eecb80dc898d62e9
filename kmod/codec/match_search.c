// SPDX-License-Identifier: GPL-2.0
/* The match model's thorough parser: hash chains and lazy matching. */
#include "match.h"

#define DEPTH		8

struct candidate {
	unsigned int length;
	unsigned int offset;
	/* The bits that it saves against literals, roughly. */
	int gain;
};

static __always_inline void link_positions(const struct hc_encoder *enc)
{
	u16 *hash = enc->space->match_hash, *chain = enc->space->match_choices.chain;
	unsigned long i, start = enc->start, size = enc->size;
	const u8 *segment = enc->block + start;

	for (i = 0; i + 4 <= size; i++) {
		u16 *slot = &hash[hc_match_hash(get_unaligned_le32(segment + i))];

		chain[i] = *slot;
		*slot = start + i;
	}
}

static __always_inline struct candidate find(const struct hc_encoder *enc, unsigned long pos,
					     unsigned int repeat)
{
	const u8 *at = enc->block + pos, *end = enc->block + enc->start + enc->size;
	const u16 *chain = enc->space->match_choices.chain;
	unsigned int depth, offset = 0, index = pos - enc->start, length;
	struct candidate best = {};
	u32 bytes = get_unaligned_le32(at);

	if (!((bytes ^ get_unaligned_le32(at - repeat)) << 8)) {
		length = 3 + hc_match_length(at + 3, end, repeat);
		best = (struct candidate){ length, repeat, length * 6 - 8 };
	}
	for (depth = 0; depth < DEPTH && offset <= index; depth++) {
		unsigned int further = (u16)(pos - chain[index - offset]);
		int gain;

		if (further <= offset)
			break;
		offset = further;
		if (bytes != get_unaligned_le32(at - offset))
			continue;
		length = 4 + hc_match_length(at + 4, end, offset);
		gain = length * 6 - 10 - fls(offset);
		if (gain > best.gain)
			best = (struct candidate){ length, offset, gain };
		if (length > 64)
			break;
	}
	return best;
}

static __always_inline unsigned int search(const struct hc_encoder *enc, bool bmi2)
{
	struct hc_match *matches = enc->space->match_choices.matches;
	unsigned long start = enc->start, end = start + enc->size, pos = max(start, 1UL), anchor = start;
	unsigned int count = 0, repeat = HC_FIRST_OFFSET;
	const u8 *block = enc->block;

	link_positions(enc);
	while (pos + HC_MATCH_MARGIN <= end && count < HC_MAX_MATCHES) {
		struct candidate best = find(enc, pos, repeat), next;

		if (best.gain <= 0) {
			pos += 1 + ((pos - anchor) >> 7);
			continue;
		}
		while (pos + 1 + HC_MATCH_MARGIN <= end && best.length < 32) {
			next = find(enc, pos + 1, repeat);
			if (next.gain <= best.gain + 2)
				break;
			best = next;
			pos++;
		}
		while (pos > anchor && pos > best.offset && block[pos - 1] == block[pos - 1 - best.offset]) {
			pos--;
			best.length++;
		}
		matches[count++] = (struct hc_match){ pos - start, best.length, best.offset };
		repeat = best.offset;
		pos += best.length;
		anchor = pos;
	}
	return count;
}

HUFF_VARIANTS(unsigned int, search, (const struct hc_encoder *enc), enc)

/**
 * hc_match_search() - fill in the match choices, for level 3
 * @enc: the encoder
 *
 * Return: the number of matches.
 */
unsigned int hc_match_search(struct hc_encoder *enc)
{
	return HUFF_CALL(enc->bmi2, search, enc);
}
