/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the match model's parsers share.
 *
 * A parser that hashes as it goes mispredicts a branch or two at every match. Here a
 * first pass "links" every position to the last one that had the same four bytes,
 * and "marks" in a bitmap those that have a link. The walk, in walk.h, then hops from
 * mark to mark.
 */
#ifndef HUFFCOMP_MATCH_H
#define HUFFCOMP_MATCH_H

#include "../common/encoder.h"

/* Candidates are compared this far, and only the winner further. */
#define HC_PROBE		16UL
#define HC_LONG_PROBE		64UL
/* Positions are linked this many at a time. */
#define HC_LINK_GROUP		16UL

/*
 * A hash entry is a position, and above it a tag: the first bits of the bytes there.
 * Two entries differ by a valid offset only if their tags are the same. A cleared
 * slot stands for position 0, and the salt gives it a tag that few bytes have.
 */
#define HC_TAG_SHIFT		17
#define HC_TAG_SALT		(0x2f6bU << HC_TAG_SHIFT)

static_assert(BIT(HC_TAG_SHIFT) == HC_MAX_INPUT, "any position fits below the tag");

/* The reach that repeats the last offset. It is negative, and its low byte is its symbol. */
#define HC_LAST_REACH		(BIT(31) | HC_SAME_OFFSET)

/* How many positions of a segment get links: all from which a probe a byte later still fits. */
static inline unsigned long hc_linked_positions(unsigned long size)
{
	return (size - HC_PROBE) / HC_LINK_GROUP * HC_LINK_GROUP;
}

/* These parsers reach into earlier segments, through a second hash table. */
static __always_inline bool hc_has_long_links(enum hc_match_parser parser)
{
	return parser == HC_MATCH_LONG_LINK || parser == HC_MATCH_BIDS;
}

/* Says that no position from @count on has a link. */
static inline void hc_end_links(struct hc_match_links *links, unsigned long count)
{
	memset(&links->offsets[count], 0, 2 * HC_LINK_GROUP * sizeof(links->offsets[0]));
	memset(&links->marks[count / 8], 0, HUFF_SLACK);
}

void hc_match_find(const struct hc_encoder *enc);
HC_VECTOR_DECLARE(void, hc_match_find, (const struct hc_encoder *enc));
void hc_match_find_wide(const struct hc_encoder *enc);
void hc_match_chain(const struct hc_encoder *enc);
void hc_match_cheapest(const struct hc_encoder *enc);
HC_VECTOR_DECLARE(void, hc_match_classify, (struct hc_match_scratch *match, unsigned long count));
void hc_gather_deltas(const struct hc_encoder *enc, unsigned int count);
unsigned int hc_gather_literals_wide(const struct hc_encoder *enc, unsigned int count);
void hc_gather_deltas_wide(const struct hc_encoder *enc, unsigned int count);
unsigned int hc_match_classify_wide(const struct hc_encoder *enc, unsigned long count);
struct hc_parse *hc_match_pack(const struct hc_encoder *enc);

#endif /* HUFFCOMP_MATCH_H */
