// SPDX-License-Identifier: GPL-2.0
/*
 * The word model's slowest parser: a beam search over distances.
 *
 * A distance pays off over the words that follow, so one word cannot tell whether to
 * move. Several "ways" to code the words so far are kept, each with its own distance.
 * At each word every way may stay, or go back to its previous distance, and the
 * cheapest may also move to any candidate. Ways that fall too far behind are dropped.
 */
#include "word.h"

/* A way may cost this many bits more than the cheapest. By then a move would cost less. */
#define BEAM_WIDTH_BITS		10
/* The candidates are the words just before, and the first few of each chain. */
#define NEAR_WORDS		24
#define CHAIN_DEPTH		6
/* A word that costs no more than this gets no candidates. */
#define CHEAP_WORD_BITS		5

/*
 * A way is one number, so that the least is the cheapest. Its four 16-bit fields are,
 * from the top, its bits so far, its previous distance, its distance, and its place in
 * the beam. An offer keeps the place of the way that it continues.
 */
#define BITS_SHIFT		48
#define PREVIOUS_SHIFT		32
#define DISTANCE_SHIFT		16
#define NO_WAY			U64_MAX

static_assert(HC_WORDS * (64 + 11 + 2 * HC_CODE_MAX_BITS) + BEAM_WIDTH_BITS < U16_MAX,
	      "any way's bits fit");

/**
 * struct search - the state of the search
 * @tables: the shared tables
 * @space: the workspace, whose refinery holds the ways and the offers
 * @words: the segment
 * @count: how many ways there are
 * @best: the cheapest of them
 * @least: the cheapest offer for the current word
 */
struct search {
	const struct hc_tables *tables;
	struct hc_encode_space *space;
	const u8 *words;
	unsigned long count;
	u64 best;
	u64 least;
};

static __always_inline bool is_omitted(u64 lines, unsigned long i)
{
	return lines >> i / HC_LINE_WORDS % 64 & 1;
}

static __always_inline u64 price(const struct search *s, u64 residual, enum hc_predictor predictor,
				 unsigned int cpu)
{
	u32 key = hc_word_key(s->tables, residual, HC_PLANE(predictor), cpu);
	u64 bits = s->space->refinery.prices[HC_WORD_TOKENS][s->tables->word_token[key]];

	/* An unchanged word takes no token. Masks cost about the same whatever is chosen. */
	return predictor == HC_PREDICT_SAME ? hc_select_equal(residual, 0, 0, bits) : bits;
}

static __always_inline u64 residual(const struct search *s, long i, long distance,
				    enum hc_predictor predictor)
{
	u64 word = hc_word(s->words, i), near = hc_word(s->words, i - distance);
	u64 far = hc_word(s->words, i - distance - hc_linear_step(distance));

	if (predictor == HC_PREDICT_LINEAR)
		return word ^ (2 * near - far);
	return predictor == HC_PREDICT_ZERO ? word : word ^ near;
}

static __always_inline u64 bid(const struct search *s, long i, long distance,
			       enum hc_predictor predictor, unsigned int cpu)
{
	return price(s, residual(s, i, distance, predictor), predictor, cpu) * HC_NR_PREDICTORS +
	       predictor;
}

/* The least price of word @i without a move, times HC_NR_PREDICTORS, plus its predictor. */
static __always_inline u64 bid_to_stay(const struct search *s, long i, long distance,
				       unsigned int cpu)
{
	u64 same = bid(s, i, distance, HC_PREDICT_SAME, cpu);
	u64 zero = bid(s, i, distance, HC_PREDICT_ZERO, cpu);
	u64 linear = bid(s, i, distance, HC_PREDICT_LINEAR, cpu);

	linear = hc_select_below(HC_LINEAR_LIMIT, distance, HC_NEVER, linear);
	same = min(same, zero);
	return min(same, linear);
}

/* Ways with the same distance meet in one slot, and only the cheaper goes on. */
static __always_inline void offer(struct search *s, u64 way, u32 distance)
{
	struct hc_word_beam *beam = &s->space->refinery.beam;
	u64 *slot = &beam->offers[distance * HC_HASH_FACTOR >> (32 - HC_BEAM_BITS)];

	*slot = hc_select_below(way, *slot, way, *slot);
	s->least = min(s->least, way);
}

/* @symbol is the one that sends @distance. */
static __always_inline void offer_move(struct search *s, u64 way, long i, long distance,
				       unsigned long symbol, unsigned int cpu)
{
	u64 bits = price(s, residual(s, i, distance, HC_PREDICT_NEW), HC_PREDICT_NEW, cpu) +
		   s->space->refinery.prices[HC_WORD_DISTANCES][symbol];
	u64 moved = (way >> BITS_SHIFT << BITS_SHIFT) + (u16)way +
		    ((u64)(u16)(way >> DISTANCE_SHIFT) << PREVIOUS_SHIFT);

	offer(s, moved + (bits << BITS_SHIFT) + (distance << DISTANCE_SHIFT), distance);
}

static __always_inline void continue_ways(struct search *s, long i, unsigned int cpu)
{
	unsigned long k;

	for (k = 0; k < s->count; k++) {
		u64 way = s->space->refinery.beam.ways[k];
		long distance = (u16)(way >> DISTANCE_SHIFT);
		u64 bits = bid_to_stay(s, i, distance, cpu) / HC_NR_PREDICTORS;

		offer(s, way + (bits << BITS_SHIFT), distance);
		offer_move(s, way, i, (u16)(way >> PREVIOUS_SHIFT), 0, cpu);
	}
}

static __always_inline void try_chain(struct search *s, const u16 *links, long i, unsigned int cpu)
{
	long distance = 0, depth;

	for (depth = CHAIN_DEPTH; depth && distance <= i && links[i - distance]; depth--) {
		distance += links[i - distance];
		offer_move(s, s->best, i, distance, hc_reach_symbol(s->tables, distance, true),
			   cpu);
	}
}

static __always_inline void try_candidates(struct search *s, long i, unsigned int cpu)
{
	long distance, chain;

	for (distance = 1; distance <= NEAR_WORDS; distance++)
		offer_move(s, s->best, i, distance, distance, cpu);
	for (chain = 0; chain < HC_WORD_CHAINS; chain++)
		try_chain(s, s->space->word_choices.chains[chain], i, cpu);
}

/* Makes the offers that are close to the least the new ways, and leaves a trail of them. */
static __always_inline void prune(struct search *s, long i)
{
	u64 bar = s->least + ((BEAM_WIDTH_BITS + 1ULL) << BITS_SHIFT);
	struct hc_refinery *refinery = &s->space->refinery;
	unsigned long slot, count = 0;

#pragma GCC unroll 4
	for (slot = 0; slot < HC_BEAM; slot++) {
		u64 offered = refinery->beam.offers[slot], way = offered - (u16)offered + count;

		refinery->beam.offers[slot] = NO_WAY;
		refinery->beam.trail[i][count] = offered;
		refinery->beam.ways[count] = way;
		s->best = hc_select_equal(offered, s->least, way, s->best);
		count += offered < bar;
	}
	s->count = count;
	s->least = NO_WAY;
}

/* Returns the place of the cheapest way at the end. */
static __always_inline u16 search(const struct hc_encoder *enc, u64 omitted, unsigned int cpu)
{
	struct hc_refinery *refinery = &enc->space->refinery;
	u64 first = (u64)HC_FIRST_PREVIOUS << PREVIOUS_SHIFT | HC_FIRST_DISTANCE << DISTANCE_SHIFT;
	struct search s = { enc->tables, enc->space, hc_words(enc) + enc->start, 1, first, NO_WAY };
	long i;

	refinery->beam.ways[0] = first;
	memset(refinery->beam.offers, 0xff, sizeof(refinery->beam.offers));
	for (i = 0; i < HC_WORDS; i++) {
		if (is_omitted(omitted, i))
			continue;
		continue_ways(&s, i, cpu);
		if (s.least >> BITS_SHIFT > (s.best >> BITS_SHIFT) + CHEAP_WORD_BITS)
			try_candidates(&s, i, cpu);
		prune(&s, i);
	}
	return s.best;
}

static void follow_trail(struct hc_encode_space *space, u16 place, u64 omitted)
{
	unsigned long i = HC_WORDS;

	while (i--) {
		u32 step;

		if (is_omitted(omitted, i))
			continue;
		step = space->refinery.beam.trail[i][place];
		space->word_choices.distances[i] = step >> DISTANCE_SHIFT;
		place = step;
	}
}

/* Each key is made from the very residual that is sent, whatever the search has read. */
static __always_inline void predict(const struct hc_encoder *enc, u64 omitted, unsigned int cpu)
{
	const struct search s = { enc->tables, enc->space, hc_words(enc) + enc->start };
	struct hc_word_choices *choices = &enc->space->word_choices;
	long i, distance = HC_FIRST_DISTANCE;

	for (i = 0; i < HC_WORDS; i++) {
		enum hc_predictor predictor = HC_PREDICT_NEW;

		if (is_omitted(omitted, i))
			choices->distances[i] = distance;
		if (choices->distances[i] == distance)
			predictor = bid_to_stay(&s, i, distance, cpu) % HC_NR_PREDICTORS;
		distance = choices->distances[i];
		choices->residuals[i] = residual(&s, i, distance, predictor);
		choices->keys[i] = hc_word_key(s.tables, choices->residuals[i], HC_PLANE(predictor),
					       cpu);
	}
}

HC_CPU_VARIANTS(u16, search, (const struct hc_encoder *enc, u64 omitted), enc, omitted)
HC_CPU_VARIANTS(void, predict, (const struct hc_encoder *enc, u64 omitted), enc, omitted)

/**
 * hc_word_cheapest() - choose residuals, keys and distances, by a beam search
 * @enc: the encoder, with the word model's prices set
 * @omitted: a bit for each line that will be left out
 */
void hc_word_cheapest(const struct hc_encoder *enc, u64 omitted)
{
	hc_word_chain(enc);
	follow_trail(enc->space, HC_CPU_CALL(enc->cpu, search, enc, omitted), omitted);
	HC_CPU_CALL(enc->cpu, predict, enc, omitted);
}
