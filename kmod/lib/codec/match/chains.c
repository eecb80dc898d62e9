// SPDX-License-Identifier: GPL-2.0
/* Linking each position to earlier ones that may start with the same bytes, for cheapest.c. */
#include "match.h"

static __always_inline u16 *head_of(u16 *heads, unsigned int bits, u32 bytes)
{
	return &heads[bytes * HC_HASH_FACTOR >> (32 - bits)];
}

/**
 * hc_match_chain() - link each position that has four bytes left, by four bytes and by three
 * @enc: the encoder
 *
 * A chain's last link may lead into an earlier segment, whose own links are gone.
 * Short links stay inside the segment: three bytes are not worth a far offset.
 */
void hc_match_chain(const struct hc_encoder *enc)
{
	unsigned long pos, start = enc->start, size = enc->size;
	struct hc_encode_space *space = enc->space;
	struct hc_refinery *refinery = &space->refinery;
	const u8 *segment = enc->block + start;

	memset(refinery->paths.short_heads, 0, sizeof(refinery->paths.short_heads));
	for (pos = 0; pos + 4 <= size; pos++) {
		u32 bytes = get_unaligned_le32(segment + pos);
		u16 *four = head_of(refinery->match_heads, HC_MATCH_HEAD_BITS, bytes);
		u16 *three = head_of(refinery->paths.short_heads, HC_SHORT_HEAD_BITS, bytes << 8);

		space->match.links.offsets[pos] = hc_push_chain(four, start + pos);
		space->match.short_links[pos] = hc_push_chain(three, pos);
	}
}
