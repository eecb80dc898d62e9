/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The match model's walk, for each variant to compile with its own way of comparing
 * bytes. At each mark it compares a few candidates, and takes the best, without a
 * branch. &enum hc_match_parser says which candidates. With HC_MATCH_BIDS each makes
 * a "bid", a number that is larger the more bits the match would save.
 */
#ifndef HUFFCOMP_WALK_H
#define HUFFCOMP_WALK_H

#include "match.h"

/* What bids take things to cost, in bits. A new offset costs this and its number of bits. */
#define LITERAL_BITS		5
#define LAST_OFFSET_BITS	6
#define OFFSET_BEFORE_BITS	10
#define NEW_OFFSET_BITS		10
/* For each byte that a match starts later. */
#define DELAY_BITS		4

/* How many links of a chain bid. */
#define CHAIN_DEPTH		4
/* How far before a mark the last offset may come back into use. */
#define LOOK_BEHIND		4

/*
 * A bid holds, from the top, the bits saved, the length, the start and the offset.
 * So one comparison chooses between two bids, and keeps all there is to know.
 */
#define BID_START_SHIFT		16
#define BID_LENGTH_SHIFT	24
#define BID_SAVING		(1LL << 32)

typedef unsigned long hc_common_fn(const u8 *a, const u8 *b);

/**
 * struct hc_haystack - the bytes that are searched, and how
 * @space: the workspace, after the first pass
 * @segment: the segment, in the block
 * @start: where it starts there
 * @size: its size
 * @parser: any but HC_MATCH_CHEAPEST
 * @common: how many of the HC_PROBE bytes at two addresses are equal, from the start
 * @long_common: the same for HC_LONG_PROBE bytes, or NULL where that is not as cheap
 *
 * The last three are constants, so that each walk has only the code that it needs.
 */
struct hc_haystack {
	struct hc_encode_space *space;
	const u8 *segment;
	unsigned long start;
	unsigned long size;
	enum hc_match_parser parser;
	hc_common_fn *common;
	hc_common_fn *long_common;
};

/* Where a part's walk has got to, and the last two different offsets that it took. */
struct hc_walker {
	unsigned long pos;
	unsigned long last;
	unsigned long before;
	struct hc_match *next;
};

static __always_inline unsigned long hc_probe(const struct hc_haystack *hay, unsigned long pos,
					      unsigned long offset)
{
	return hay->common(hay->segment + pos, hay->segment + pos - offset);
}

/* Where a match that has come as far as @pos ends. */
static __always_inline unsigned long hc_match_end(const struct hc_haystack *hay, unsigned long pos,
						  unsigned long offset)
{
	while (hay->long_common && pos + HC_LONG_PROBE <= hay->size) {
		const u8 *at = hay->segment + pos;
		unsigned long more = hay->long_common(at, at - offset);

		pos += more;
		if (more < HC_LONG_PROBE)
			return pos;
	}
	while (pos + HC_PROBE <= hay->size) {
		unsigned long more = hc_probe(hay, pos, offset);

		pos += more;
		if (more < HC_PROBE)
			return pos;
	}
	while (pos < hay->size && hay->segment[pos] == *(hay->segment + pos - offset))
		pos++;
	return pos;
}

/*
 * The whole length of a match whose probe gave @length. Whether it goes on cannot be predicted,
 * so measuring every match again pays where one instruction does it.
 */
static __always_inline unsigned long hc_whole_length(const struct hc_haystack *hay,
						     unsigned long pos, unsigned long length,
						     unsigned long offset)
{
	if (hay->long_common && likely(pos + HC_LONG_PROBE <= hay->size)) {
		length = hay->long_common(hay->segment + pos, hay->segment + pos - offset);
		if (likely(length < HC_LONG_PROBE))
			return length;
	} else if (likely(length < HC_PROBE)) {
		return length;
	}
	return hc_match_end(hay, pos + length, offset) - pos;
}

/* How many bytes before @pos, up to 7 and up to @limit, a match also covers. */
static __always_inline unsigned long hc_agree_before(const struct hc_haystack *hay,
						     unsigned long pos, unsigned long offset,
						     unsigned long limit)
{
	const u8 *before = hay->segment + pos - 8;
	u64 differ;

	if (unlikely(hay->start + pos - offset < 8))
		return 0;
	differ = get_unaligned_le64(before) ^ get_unaligned_le64(before - offset);
	return min_t(unsigned long, __builtin_clzll(differ | 1) / 8, limit);
}

static __always_inline void hc_take(const struct hc_haystack *hay, struct hc_walker *walker,
				    unsigned long pos, unsigned long length, unsigned long offset)
{
	length = hc_whole_length(hay, pos, length, offset);
	if (unlikely(length < HC_MIN_MATCH)) {
		walker->pos = pos + 1;
		return;
	}
	if (hc_has_long_links(hay->parser)) {
		unsigned long back = hc_agree_before(hay, pos, offset, pos - walker->pos);

		pos -= back;
		length += back;
	}
	*walker->next++ = (struct hc_match){ pos, length, offset };
	walker->pos = pos + length;
	if (hay->parser == HC_MATCH_BIDS)
		walker->before = hc_select_equal(offset, walker->last, walker->before,
						 walker->last);
	walker->last = offset;
}

/* The bid of a match that starts @delay bytes after the mark, or before it if that is negative. */
static __always_inline s64 hc_bid(const struct hc_haystack *hay, unsigned long mark, long delay,
				  unsigned long offset, long cost)
{
	s64 length = hc_probe(hay, mark + delay, offset);

	return length * (LITERAL_BITS * BID_SAVING + BIT(BID_LENGTH_SHIFT)) -
	       delay * (DELAY_BITS * BID_SAVING - (s64)BIT(BID_START_SHIFT)) - cost * BID_SAVING +
	       (LOOK_BEHIND << BID_START_SHIFT) + offset;
}

static __always_inline s64 hc_bid_new(const struct hc_haystack *hay, unsigned long mark, long delay,
				      unsigned long offset)
{
	long cost = NEW_OFFSET_BITS + hc_last_bit(offset) + 1;

	return hc_bid(hay, mark, delay, offset, cost);
}

/*
 * Records often differ from an earlier one in a byte or two, and then agree again for
 * too few bytes to have a link. So the last offset bids at the first place near the
 * mark where three bytes agree, and at the latest a byte after it.
 */
static __always_inline s64 hc_bid_last(const struct hc_haystack *hay,
				       const struct hc_walker *walker, unsigned long mark)
{
	long from = max_t(long, walker->pos, mark - LOOK_BEHIND);
	const u8 *at = hay->segment + from;
	u64 differ = get_unaligned_le64(at) ^ get_unaligned_le64(at - walker->last);
	long delay;

	differ |= differ >> 8 | differ >> 16;
	/* This sets the top bit of the first byte that is zero, and of none before it. */
	differ = (differ - HC_EACH_BYTE(1)) & ~differ & HC_EACH_BYTE(0x80);
	delay = from - mark + hc_first_bit(differ | BIT_ULL(63)) / 8;
	return hc_bid(hay, mark, min(delay, 1L), walker->last, LAST_OFFSET_BITS);
}

/* The link after the one at @offset from @pos, or that one again where the chain ends. */
static __always_inline unsigned long hc_next_link(const struct hc_haystack *hay, unsigned long pos,
						  unsigned long offset)
{
	const u16 *offsets = hay->space->match.links.offsets;
	unsigned long from, further;

	if (!hc_has_long_links(hay->parser))
		return offset + offsets[pos - offset];
	/* Only this segment's links are known, and its last position has none. */
	from = hc_select_below(pos, offset, hay->size - 1, pos - offset);
	further = offset + offsets[from];
	return hc_select_below(HC_MAX_REACH, further, offset, further);
}

/*
 * In a large block the best match is often in an earlier segment, where chains do not
 * go. A second table finds the last mark that had the same eight bytes. Its entries
 * may be stale, or from a part that is further on, so it falls back on @link.
 */
static __always_inline unsigned long hc_long_link(const struct hc_haystack *hay, unsigned long mark,
						  unsigned long link)
{
	u64 hash = get_unaligned_le64(hay->segment + mark) * HC_WIDE_HASH_FACTOR;
	u16 *slot = &hay->space->long_hash[hash >> (64 - HC_LONG_HASH_BITS)];
	unsigned long pos = hay->start + mark, offset = (u16)(pos - *slot);

	*slot = pos;
	return hc_select_below(offset - 1, pos, offset, link);
}

/*
 * Where there is no time for bids, take the longer of two links, unless the last
 * offset gets nearly as far. That one may start a byte late: records often differ
 * from an earlier one in a single byte, at which some other link begins.
 */
static __always_inline void hc_choose_quickly(const struct hc_haystack *hay,
					      struct hc_walker *walker, unsigned long mark)
{
	unsigned long link = hay->space->match.links.offsets[mark], last = walker->last;
	unsigned long offset = hc_has_long_links(hay->parser) ? hc_long_link(hay, mark, link) :
								hc_next_link(hay, mark, link);
	unsigned long length = hc_probe(hay, mark, link), other = hc_probe(hay, mark, offset);
	const u8 *at = hay->segment + mark;
	unsigned long late, merit;

	offset = hc_select_below(length, other, offset, link);
	length = max(length, other);
	late = *at != *(at - last);
	other = hc_probe(hay, mark + late, last);
	/* A repeated offset costs about one literal less. */
	merit = other + 1;
	offset = hc_select_below(merit, length, offset, last);
	mark = hc_select_below(merit, length, mark, mark + late);
	hc_take(hay, walker, mark, hc_select_below(merit, length, length, other), offset);
}

static __always_inline s64 hc_best_bid(const struct hc_haystack *hay,
				       const struct hc_walker *walker, unsigned long mark)
{
	const u16 *links = hay->space->match.links.offsets;
	unsigned long link = links[mark], later = links[mark + 1], depth;
	s64 best = hc_bid_last(hay, walker, mark);

	best = max_t(s64, best, hc_bid(hay, mark, 0, walker->before, OFFSET_BEFORE_BITS));
	best = max_t(s64, best, hc_bid_new(hay, mark, 0, hc_long_link(hay, mark, link)));
	later = hc_select_equal(later, 0, link, later);
	best = max_t(s64, best, hc_bid_new(hay, mark, 1, later));
#pragma GCC unroll 4
	for (depth = 0; depth < CHAIN_DEPTH; depth++) {
		best = max_t(s64, best, hc_bid_new(hay, mark, 0, link));
		link = hc_next_link(hay, mark, link);
	}
	return best;
}

static __always_inline void hc_step(const struct hc_haystack *hay, struct hc_walker *walker)
{
	u64 marks = huff_peek(hay->space->match.links.marks, walker->pos);
	unsigned long mark;
	s64 bid;

	if (unlikely(!marks)) {
		walker->pos += HUFF_WORD_BITS;
		return;
	}
	mark = walker->pos + hc_first_bit(marks);
	if (hay->parser == HC_MATCH_ONE_LINK) {
		unsigned long link = hay->space->match.links.offsets[mark];

		hc_take(hay, walker, mark, hc_probe(hay, mark, link), link);
		return;
	}
	if (hay->parser != HC_MATCH_BIDS) {
		hc_choose_quickly(hay, walker, mark);
		return;
	}
	bid = hc_best_bid(hay, walker, mark);
	hc_take(hay, walker, mark + (u8)(bid >> BID_START_SHIFT) - LOOK_BEHIND,
		(u8)(bid >> BID_LENGTH_SHIFT), (u16)bid);
}

/* A part's last match may run into the next part; hc_match_pack() sorts that out. */
static __always_inline void hc_walk(const struct hc_encoder *enc, unsigned long size,
				    enum hc_match_parser parser, hc_common_fn *common,
				    hc_common_fn *long_common)
{
	const struct hc_haystack hay = {
		enc->space, enc->block + enc->start, enc->start, size, parser, common, long_common
	};
	struct hc_match_choices *choices = &hay.space->match.choices;
	unsigned long k, linked = hc_linked_positions(size);
	struct hc_walker walkers[HC_PARTS];
	bool busy;

#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++) {
		walkers[k] = (struct hc_walker){
			k ? k * HC_PART_BYTES : HC_FIRST_OFFSET, HC_FIRST_OFFSET, HC_FIRST_OFFSET,
			&choices->matches[k * HC_PART_MATCHES]
		};
	}
	do {
		busy = false;
#pragma GCC unroll 16
		for (k = 0; k < HC_PARTS; k++) {
			if (walkers[k].pos < min((k + 1) * HC_PART_BYTES, linked)) {
				hc_step(&hay, &walkers[k]);
				busy = true;
			}
		}
	} while (busy);
#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++)
		choices->counts[k] = walkers[k].next - &choices->matches[k * HC_PART_MATCHES];
}

/* Fills in the match choices. Each case gets a copy of the walk, with its parser a constant. */
static __always_inline void hc_walk_segment(const struct hc_encoder *enc, unsigned long size,
					    hc_common_fn *common, hc_common_fn *long_common)
{
	switch (enc->level->match_parser) {
	case HC_MATCH_ONE_LINK:
		hc_walk(enc, size, HC_MATCH_ONE_LINK, common, long_common);
		break;
	case HC_MATCH_TWO_LINKS:
		hc_walk(enc, size, HC_MATCH_TWO_LINKS, common, long_common);
		break;
	case HC_MATCH_LONG_LINK:
		hc_walk(enc, size, HC_MATCH_LONG_LINK, common, long_common);
		break;
	default:
		hc_walk(enc, size, HC_MATCH_BIDS, common, long_common);
	}
}

#endif /* HUFFCOMP_WALK_H */
