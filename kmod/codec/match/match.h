/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The match model's parser, for each CPU variant to compile with its own way of
 * comparing bytes.
 *
 * A parser that hashes as it goes mispredicts a branch or two at every match.
 * Here a first pass links every position to the last one that had the same four
 * bytes, and marks it in a bitmap. The walk then hops from mark to mark, and
 * weighs its candidates by arithmetic.
 */
#ifndef HUFFCOMP_MATCH_H
#define HUFFCOMP_MATCH_H

#include "../common/encoder.h"

/* The last positions of a segment are never marked. */
#define HC_MATCH_MARGIN		8UL
#define HC_MATCH_HASH_SHIFT	(32 - HC_MATCH_HASH_BITS)
/*
 * A hash entry is a position under bits of the hash that its slot does not give.
 * Two entries differ by a valid offset only if those bits are the same.
 */
#define HC_TAG_MASK		(~(HC_MAX_INPUT - 1))
/* Candidates are compared this far, and only the winner further. */
#define HC_PROBE		32UL

/* What the thorough walk takes things to cost, in bits. */
#define HC_LITERAL_COST		6
#define HC_REPEAT_COST		8
#define HC_OFFSET_COST(offset)	(10 + fls(offset))
#define HC_DELAY_COST		4

/**
 * struct hc_haystack - the bytes that are searched, and how
 * @segment: the segment, or a copy of it
 * @size: its size
 * @level: from 1 to 3
 * @links: from the first pass
 * @common: how many bytes from @at on equal those @offset before them, up to a
 *	@limit of at most HC_PROBE
 * @resume: how soon three bytes in a row do, up to a @limit of at most
 *	HC_PROBE - 3
 *
 * Both functions are constants, and end up inlined.
 */
struct hc_haystack {
	const u8 *segment;
	unsigned long size;
	unsigned int level;
	const struct hc_match_links *links;
	unsigned long (*common)(const u8 *at, unsigned long offset, unsigned long limit);
	unsigned long (*resume)(const u8 *at, unsigned long offset, unsigned long limit);
};

struct hc_walker {
	unsigned long pos;
	unsigned long repeat;
	struct hc_match *next;
};

/* Says that no position from @count on, a multiple of 8, has a link. */
static inline void hc_end_links(struct hc_match_links *links, unsigned long count)
{
	memset(&links->offsets[count], 0, 2 * HC_MATCH_MARGIN * sizeof(links->offsets[0]));
	memset(&links->marks[count / 8], 0, HUFF_SLACK);
}

static __always_inline unsigned long hc_probe(const struct hc_haystack *hay, unsigned long pos,
					      unsigned long offset)
{
	unsigned long limit = min(hay->size - pos, HC_PROBE);

	return hay->common(hay->segment + pos, offset, limit);
}

static __always_inline void hc_take(const struct hc_haystack *hay, struct hc_walker *walker,
				    unsigned long pos, unsigned long length, unsigned long offset)
{
	unsigned long more = length;

	while (unlikely(more == HC_PROBE)) {
		more = hc_probe(hay, pos + length, offset);
		length += more;
	}
	*walker->next++ = (struct hc_match){ pos, length, offset };
	walker->pos = pos + length;
	walker->repeat = offset;
}

/* The link after the one at @offset from @pos, or that one again where the chain ends. */
static __always_inline unsigned long hc_next_link(const struct hc_haystack *hay, unsigned long pos,
						  unsigned long offset)
{
	/* Only this segment's links are known, and its last position has none. */
	unsigned long from = arch_select_below(pos, offset, hay->size - 1, pos - offset);
	unsigned long further = offset + hay->links->offsets[from];

	return arch_select_below(HC_MAX_REACH, further, offset, further);
}

/* Takes the next mark's link, or the link after it or the last offset if that is better. */
static __always_inline void hc_step_fast(const struct hc_haystack *hay, struct hc_walker *walker)
{
	u64 marks = huff_peek(hay->links->marks, walker->pos);
	unsigned long pos, offset, length;

	if (unlikely(!marks)) {
		walker->pos += HUFF_WORD_BITS;
		return;
	}
	pos = walker->pos + __ffs64(marks);
	offset = hay->links->offsets[pos];
	length = hc_probe(hay, pos, offset);
	if (unlikely(length < 4)) {
		walker->pos = pos + 1;
		return;
	}
	if (hay->level > 1) {
		unsigned long further = hc_next_link(hay, pos, offset);
		unsigned long other = hc_probe(hay, pos, further);

		offset = arch_select_below(length, other, further, offset);
		length = max(length, other);
		other = hc_probe(hay, pos, walker->repeat);
		offset = arch_select_below(other, length, offset, walker->repeat);
		length = max(length, other);
	}
	hc_take(hay, walker, pos, length, offset);
}

/* The bits that a candidate saves, above its length, its delay and its offset. */
static __always_inline s64 hc_bid(const struct hc_haystack *hay, unsigned long pos,
				  long delay, unsigned long offset, long cost)
{
	long length = hc_probe(hay, pos + delay, offset);
	s64 saving = length * HC_LITERAL_COST - cost - delay * HC_DELAY_COST;

	return saving * (1LL << 32) + (length << 24 | delay << 16 | offset);
}

static __always_inline s64 hc_bid_chain(const struct hc_haystack *hay, unsigned long pos,
					long delay, unsigned long repeat, unsigned int depth)
{
	s64 best = hc_bid(hay, pos, delay, repeat, HC_REPEAT_COST);
	unsigned long offset = hay->links->offsets[pos + delay];

	offset = arch_select_equal(offset, 0, repeat, offset);
#pragma GCC unroll 16
	while (depth--) {
		s64 bid = hc_bid(hay, pos, delay, offset, HC_OFFSET_COST(offset));

		best = max(best, bid);
		offset = hc_next_link(hay, pos + delay, offset);
	}
	return best;
}

/* Goes to the next mark or return of the last offset, and weighs links there and a byte later. */
static __always_inline void hc_step_thorough(const struct hc_haystack *hay,
					     struct hc_walker *walker)
{
	unsigned long pos = walker->pos, length;
	unsigned long mark = __ffs64(huff_peek(hay->links->marks, pos) | BIT(HC_PROBE - 3));
	s64 now, later, best;

	pos += hay->resume(hay->segment + pos, walker->repeat,
			   min(mark, hay->size - HC_MATCH_MARGIN - pos));
	now = hc_bid_chain(hay, pos, 0, walker->repeat, 3);
	later = hc_bid_chain(hay, pos, 1, walker->repeat, 1);
	best = max(now, later);
	length = (u8)(best >> 24);
	if (unlikely(length < HC_MIN_MATCH))
		walker->pos = pos + 1;
	else
		hc_take(hay, walker, pos + (best >> 16 & 1), length, (u16)best);
}

/* A part's last match may run into the next part; hc_match_pack() sorts that out. */
static __always_inline void hc_walk(const struct hc_haystack *hay,
				    struct hc_match_choices *choices, bool thorough)
{
	unsigned long k, last = hay->size - HC_MATCH_MARGIN;
	struct hc_walker walkers[HC_PARTS];
	bool busy;

#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++) {
		walkers[k].pos = k ? k * HC_PART_BYTES : HC_FIRST_OFFSET;
		walkers[k].repeat = HC_FIRST_OFFSET;
		walkers[k].next = &choices->matches[k * HC_PART_MATCHES];
	}
	do {
		busy = false;
#pragma GCC unroll 16
		for (k = 0; k < HC_PARTS; k++) {
			if (walkers[k].pos >= min((k + 1) * HC_PART_BYTES, last))
				continue;
			busy = true;
			if (thorough)
				hc_step_thorough(hay, &walkers[k]);
			else
				hc_step_fast(hay, &walkers[k]);
		}
	} while (busy);
#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++)
		choices->counts[k] = walkers[k].next - &choices->matches[k * HC_PART_MATCHES];
}

void hc_match_find_avx2(const struct hc_encoder *enc);
struct hc_parse *hc_match_pack(const struct hc_encoder *enc);

#endif /* HUFFCOMP_MATCH_H */
