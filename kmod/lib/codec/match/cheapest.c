// SPDX-License-Identifier: GPL-2.0
/*
 * The match model's slowest parser: a search for the cheapest path through a segment.
 *
 * Going forward, each match that is found makes an "arrival" at its end, unless a
 * cheaper one is there. A "way" is an arrival and the literals since. Two are kept, as
 * the dearer may have the offset that comes back. At the end, arrivals lead backwards
 * from one to the next, and give the matches.
 *
 * Each position tries a bounded number of offsets, and a long match is jumped over.
 * So the time is linear.
 */
#include "match.h"

/* How many links of a chain are tried. */
#define CHAIN_DEPTH		32
/* A match also arrives this many bytes short of its end, where a better one may start. */
#define SHORTENING		8
/* A new arrival takes the place of a way that is no more than this much cheaper. */
#define FRESH_BITS		2
/* The second way's offset is tried while it is less than this far behind. */
#define RIVAL_BITS		16
/* Ways end when they cost this much more than a match that is known to go further. */
#define HOPELESS_BITS		4

/*
 * An arrival is one number, so that the least is the cheapest. Its four 16-bit fields
 * are, from the top, the bits so far, the match's length, where the match before it
 * ends, and its offset. Once it has begun a way, the top one is the offset before.
 */
#define BITS_SHIFT		48
#define LENGTH_SHIFT		32
#define FROM_SHIFT		16
#define NO_ARRIVAL		U64_MAX
/* The bits of a way that has ended. */
#define ENDED			(2L * U16_MAX)

static_assert(HC_SEGMENT * (HC_CODE_MAX_BITS + 4) < U16_MAX, "any arrival's bits fit");

/**
 * struct way - a way to code the segment as far as the current position
 * @bits: what it costs, but for the token of the next match
 * @from: where its last match ends
 * @last: that match's offset
 * @before: the other offset that the decoder remembers
 */
struct way {
	int bits;
	u32 from;
	u32 last;
	u32 before;
};

/**
 * struct search - the state of the search
 * @tables: the shared tables
 * @space: the workspace
 * @segment: the segment, in the block
 * @size: its size
 * @pos: the current position
 * @best: the way with the better outlook()
 * @rival: the other way
 * @furthest: where the furthest arrival is
 * @furthest_bits: what that costs
 */
struct search {
	const struct hc_tables *tables;
	struct hc_encode_space *space;
	const u8 *segment;
	long size;
	long pos;
	struct way best;
	struct way rival;
	long furthest;
	long furthest_bits;
};

/* About what a token of this class of literals costs, with their count but not the length. */
static unsigned int run_price(const struct hc_tables *tables, const u8 *prices, unsigned int class)
{
	unsigned int token, weight = 0;

	for (token = class; token < HUFF_SYMBOLS; token += HC_RUN_CLASSES)
		weight += BIT(HC_CODE_MAX_BITS) >> (prices[token] - tables->match.bits[token]);
	weight = min_t(unsigned int, weight + weight / 2, BIT(HC_CODE_MAX_BITS));
	return HC_CODE_MAX_BITS + 1 - fls(weight) + tables->match.literal_bits[class];
}

static void prepare(const struct hc_encoder *enc)
{
	struct hc_refinery *refinery = &enc->space->refinery;
	const u8 *prices = refinery->prices[HC_MATCH_TOKENS];
	const struct hc_tables *tables = enc->tables;
	unsigned int class, length;

	for (class = 0; class < HC_RUN_CLASSES; class++) {
		u16 shortest = tables->match.base[class];

		memset(refinery->paths.run_classes + shortest, class, HC_LONG_RUN + 1 - shortest);
		refinery->paths.run_prices[class] = run_price(tables, prices, class);
		for (length = HC_MIN_MATCH; length <= HC_LONG_MATCH; length++) {
			u8 token = class + (tables->length_field[length] >> HC_FIELD_TOKEN_SHIFT);

			refinery->paths.length_prices[class][length] = prices[token];
		}
	}
	memset(refinery->paths.arrivals, 0xff, (enc->size + 2) * sizeof(u64));
	refinery->paths.arrivals[0] = (u64)HC_FIRST_OFFSET << BITS_SHIFT | HC_FIRST_OFFSET;
}

static __always_inline long bits_at(const struct search *s, long pos)
{
	return s->space->refinery.paths.arrivals[pos] >> BITS_SHIFT;
}

static __always_inline unsigned long run_class(const struct search *s, const struct way *way)
{
	return s->space->refinery.paths.run_classes[min_t(long, s->pos - way->from, HC_LONG_RUN)];
}

/* Ways are compared with the next token in mind, which is dearer after some counts of literals. */
static __always_inline long outlook(const struct search *s, const struct way *way)
{
	return way->bits + s->space->refinery.paths.run_prices[run_class(s, way)];
}

/* Makes the arrivals of a match, at the lengths above @known. */
static __always_inline void arrive(struct search *s, const struct way *way, long known, long length,
				   long offset, unsigned long symbol)
{
	struct hc_refinery *refinery = &s->space->refinery;
	const u8 *prices = refinery->paths.length_prices[run_class(s, way)];
	u64 bits = way->bits + refinery->prices[HC_MATCH_OFFSETS][symbol];
	u64 match = bits << BITS_SHIFT | way->from << FROM_SHIFT | offset;
	u64 *arrivals = refinery->paths.arrivals + s->pos;
	long n;

	for (n = max_t(long, known + 1, length - SHORTENING); n <= length; n++) {
		u64 price = prices[min_t(long, n, HC_LONG_MATCH)];
		u64 arrival = match + (price << BITS_SHIFT) + ((u64)n << LENGTH_SHIFT);

		arrivals[n] = hc_select_below(arrival, arrivals[n], arrival, arrivals[n]);
	}
	s->furthest = max(s->furthest, s->pos + length);
	s->furthest_bits = bits_at(s, s->furthest);
}

static __always_inline long match_length(const u8 *at, long offset, long limit)
{
	long length;

	for (length = 0; length + 8 <= limit; length += 8) {
		u64 differ = hc_word(at + length, 0) ^ hc_word(at + length - offset, 0);

		if (differ)
			return length + __ffs64(differ) / 8;
	}
	while (length < limit && at[length] == at[length - offset])
		length++;
	return length;
}

/* Offsets are tried from cheap to dear, so one counts only if it is longer than @known. */
static __always_inline long try_offset(struct search *s, const struct way *way, long known,
				       long offset, unsigned long symbol)
{
	long length = match_length(s->segment + s->pos, offset, s->size - s->pos);

	if (length <= known)
		return known;
	arrive(s, way, known, length, offset, symbol);
	return length;
}

static __always_inline void try_chain(struct search *s, long known)
{
	const u16 *links = s->space->match.links.offsets + s->pos;
	long limit = min_t(long, s->size - s->pos, HC_LONG_MATCH), back = 0, depth = CHAIN_DEPTH;

	while (known < limit) {
		/* A longer match has these four bytes too, and few candidates do. */
		const u8 *tail = s->segment + s->pos + max(known - 3, 0L);
		u32 bytes = get_unaligned_le32(tail);

		do {
			if (!depth-- || s->pos + back < 0 || !links[back])
				return;
			back -= links[back];
		} while (get_unaligned_le32(tail + back) != bytes);
		if (-back > HC_MAX_REACH)
			return;
		known = try_offset(s, &s->best, known, -back,
				   hc_reach_symbol(s->tables, -back, true));
	}
}

static __always_inline void find_matches(struct search *s)
{
	long known = HC_MIN_MATCH - 1, offset = s->space->match.short_links[s->pos];

	if (outlook(s, &s->rival) < outlook(s, &s->best) + RIVAL_BITS)
		try_offset(s, &s->rival, known, s->rival.last, HC_SAME_OFFSET);
	known = try_offset(s, &s->best, known, s->best.last, HC_SAME_OFFSET);
	known = try_offset(s, &s->best, known, s->best.before, 0);
	if (known < HC_MIN_MATCH && offset && offset != s->space->match.links.offsets[s->pos])
		known = try_offset(s, &s->best, known, offset,
				   hc_reach_symbol(s->tables, offset, false));
	try_chain(s, known);
}

/* Begins a way with the arrival at the current position. */
static __always_inline struct way begin_way(struct search *s)
{
	u64 *arrivals = s->space->refinery.paths.arrivals;
	u64 arrival = arrivals[s->pos], parent = arrivals[(u16)(arrival >> FROM_SHIFT)];
	u16 last = arrival, displaced = parent;
	u64 before = hc_select_equal(last, displaced, parent >> BITS_SHIFT, displaced);

	arrivals[s->pos] = before << BITS_SHIFT | huff_low_bits(arrival, BITS_SHIFT);
	return (struct way){ arrival >> BITS_SHIFT, s->pos, last, before };
}

/* Keeps the best two of the ways and the arrival, but not two with the same offset. */
static __always_inline void choose_ways(struct search *s)
{
	long best = outlook(s, &s->best), rival = outlook(s, &s->rival);
	long fresh = bits_at(s, s->pos) + s->space->refinery.paths.run_prices[0];
	u64 arrival = s->space->refinery.paths.arrivals[s->pos];

	if (rival < best) {
		swap(s->best, s->rival);
		swap(best, rival);
	}
	if (arrival == NO_ARRIVAL)
		return;
	if ((u16)arrival == s->best.last) {
		if (fresh <= best + FRESH_BITS)
			s->best = begin_way(s);
	} else if (fresh < best) {
		s->rival = s->best;
		s->best = begin_way(s);
	} else if (fresh <= rival + FRESH_BITS) {
		s->rival = begin_way(s);
	}
}

/* A match from here would do as well from further on, if it costs no more to get there. */
static __always_inline bool is_worth_a_search(const struct search *s)
{
	return s->best.bits < bits_at(s, s->pos + 1) && s->pos + 4 <= s->size &&
	       (s->pos >= s->furthest || s->best.bits < s->furthest_bits);
}

static __always_inline void add_literal(const struct search *s, struct way *way)
{
	const struct hc_refinery *refinery = &s->space->refinery;
	const u8 *at = s->segment + s->pos;

	if (refinery->deltas)
		way->bits += refinery->prices[HC_DELTAS][(u8)(*at - *(at - way->last))];
	else
		way->bits += refinery->prices[HC_LITERALS][*at];
}

/* Goes on by a literal, or ends both ways and goes to an arrival, which will begin a new one. */
static __always_inline void advance(struct search *s)
{
	long hopeless = s->furthest_bits + HOPELESS_BITS;

	/* The difference may be negative, and a 32-bit long would be compared as unsigned. */
	if (s->furthest - s->pos >= (long)HC_LONG_MATCH) {
		s->pos = s->furthest;
	} else if (s->pos < s->furthest && s->best.bits >= hopeless) {
		while (bits_at(s, ++s->pos) >= hopeless)
			;
	} else {
		add_literal(s, &s->best);
		add_literal(s, &s->rival);
		s->pos++;
		return;
	}
	s->best.bits = ENDED;
	s->rival.bits = ENDED;
}

/* Returns where the last match of the cheapest path ends. The first byte is a literal. */
static __always_inline unsigned int search(const struct hc_encoder *enc, unsigned int cpu)
{
	struct search s = {
		enc->tables, enc->space, enc->block + enc->start, enc->size, HC_FIRST_OFFSET,
		{ 0, 0, HC_FIRST_OFFSET, HC_FIRST_OFFSET },
		{ ENDED, 0, HC_FIRST_OFFSET, HC_FIRST_OFFSET },
	};

	while (s.pos < s.size) {
		if (is_worth_a_search(&s))
			find_matches(&s);
		advance(&s);
		choose_ways(&s);
	}
	return s.best.bits <= s.rival.bits ? s.best.from : s.rival.from;
}

HC_CPU_VARIANTS(unsigned int, search, (const struct hc_encoder *enc), enc)

/* All the matches go to the first part, which may fill the room of all. */
static void follow_arrivals(struct hc_encode_space *space, unsigned int last_end)
{
	struct hc_match_choices *choices = &space->match.choices;
	const u64 *arrivals = space->refinery.paths.arrivals;
	unsigned int end, count = 0;

	for (end = last_end; end; end = (u16)(arrivals[end] >> FROM_SHIFT))
		count++;
	memset(choices->counts, 0, sizeof(choices->counts));
	choices->counts[0] = count;
	for (end = last_end; end; end = (u16)(arrivals[end] >> FROM_SHIFT)) {
		u16 length = arrivals[end] >> LENGTH_SHIFT, offset = arrivals[end];

		choices->matches[--count] = (struct hc_match){ end - length, length, offset };
	}
}

/**
 * hc_match_cheapest() - fill in the match choices, by the cheapest path
 * @enc: the encoder, with the match model's prices set
 */
void hc_match_cheapest(const struct hc_encoder *enc)
{
	hc_match_chain(enc);
	prepare(enc);
	follow_arrivals(enc->space, HC_CPU_CALL(enc->cpu, search, enc));
}
