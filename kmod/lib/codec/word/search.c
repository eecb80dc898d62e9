// SPDX-License-Identifier: GPL-2.0
/*
 * The word model's thorough parser, which weighs more candidates, by their price
 * in bits. A first pass prices those that do not depend on the distance in force,
 * and a second the rest. In one long loop, the loads that wait for each other would
 * keep the processor from looking ahead.
 */
#include "word.h"

/* What a new distance costs beyond its token, in bits. */
#define PREVIOUS_BITS		2
#define ADJACENT_BITS		5
#define FOUND_BITS		7

/*
 * Each way to code a word makes a "bid": one number that holds, from the top, its
 * price, its predictor, and its new distance or 0. The smallest bid is then the
 * cheapest way, and also says what that way was.
 */
#define PREDICTOR_SHIFT		16
#define PRICE_SHIFT		18

static __always_inline u64 bid(const struct hc_tables *tables, u64 residual,
			       enum hc_predictor predictor, unsigned int cpu)
{
	return tables->word_price[predictor][hc_word_shape(residual, cpu)] << PRICE_SHIFT |
	       predictor << PREDICTOR_SHIFT;
}

static __always_inline u64 bid_move(const struct hc_tables *tables, const u8 *words, long i,
				    long distance, u64 bits, unsigned int cpu)
{
	u64 residual = hc_word(words, i) ^ hc_word(words, i - distance);

	return bid(tables, residual, HC_PREDICT_NEW, cpu) + (bits << PRICE_SHIFT) + distance;
}

static __always_inline u64 cheaper(u64 a, u64 b)
{
	return hc_select_below(a, b, a, b);
}

/* Leaves in each word's residual its best bid that does not depend on the distance in force. */
static __always_inline void bid_ahead(const struct hc_encoder *enc, bool large_tables,
				      unsigned int cpu)
{
	unsigned int bits = HC_WORD_HASH_BITS(large_tables);
	long base = large_tables ? enc->start / 8 : 0, i;
	const struct hc_tables *tables = enc->tables;
	struct hc_encode_space *space = enc->space;
	u16 *slots = hc_word_table(space, HC_SAME_LOW);
	u64 *bids = space->word_choices.residuals;
	const u8 *words = hc_words(enc);

	for (i = base; i < base + HC_WORDS; i++) {
		u64 word = hc_word(words, i), best = bid(tables, word, HC_PREDICT_ZERO, cpu);
		long found = space->word_choices.candidates[i - base];
		long low = hc_word_enter(slots, hc_word_slot(words + 8 * i, bits), i);

		best = cheaper(best, bid_move(tables, words, i, 1, ADJACENT_BITS, cpu));
		best = cheaper(best, bid_move(tables, words, i, i - found, FOUND_BITS, cpu));
		best = cheaper(best, bid_move(tables, words, i, i - low, FOUND_BITS, cpu));
		bids[i - base] = best;
	}
	/* The block's first word has found itself. */
	if (!base)
		bids[0] = bid(tables, hc_word(words, 0), HC_PREDICT_ZERO, cpu);
}

/*
 * An array goes on where the last segment ended, but no hash finds the stride of counters. The
 * bid is free, because it is the words after the move that gain.
 */
static __always_inline void bid_to_resume(const struct hc_encoder *enc, unsigned int cpu)
{
	const u8 *words = hc_words(enc) + enc->start;
	u64 *bids = enc->space->word_choices.residuals;
	long i, distance = enc->last_distance;

	for (i = 0; i < HC_LINE_WORDS; i++)
		bids[i] = cheaper(bids[i], bid_move(enc->tables, words, i, distance, 0, cpu));
}

static __always_inline void choose(const struct hc_encoder *enc, unsigned int cpu)
{
	long i, distance = HC_FIRST_DISTANCE, previous = HC_FIRST_PREVIOUS;
	struct hc_word_choices *choices = &enc->space->word_choices;
	const u8 *words = hc_words(enc) + enc->start;
	const struct hc_tables *tables = enc->tables;

	for (i = 0; i < HC_WORDS; i++) {
		u64 word = hc_word(words, i), near = hc_word(words, i - distance);
		u64 far = hc_word(words, i - distance - hc_linear_step(distance));
		u64 linear = word ^ (2 * near - far);
		u64 best = choices->residuals[i], residual, linear_bid;
		unsigned long predictor;

		best = cheaper(best, bid_move(tables, words, i, previous, PREVIOUS_BITS, cpu));
		best = cheaper(best, bid(tables, word ^ near, HC_PREDICT_SAME, cpu));
		linear_bid = bid(tables, linear, HC_PREDICT_LINEAR, cpu);
		linear_bid = hc_select_below(HC_LINEAR_LIMIT, distance, HC_NEVER, linear_bid);
		best = cheaper(best, linear_bid);
		previous = hc_select_equal((u16)best, 0, previous, distance);
		distance = hc_select_equal((u16)best, 0, distance, (u16)best);

		predictor = best >> PREDICTOR_SHIFT & 3;
		residual = word ^ hc_word(words, i - distance);
		residual = hc_select_equal(predictor, HC_PREDICT_LINEAR, linear, residual);
		residual = hc_select_equal(predictor, HC_PREDICT_ZERO, word, residual);
		choices->residuals[i] = residual;
		choices->keys[i] = hc_word_key(tables, residual, HC_PLANE(predictor), cpu);
		choices->distances[i] = distance;
	}
}

static __always_inline void search(const struct hc_encoder *enc, unsigned int cpu)
{
	if (enc->level->large_tables)
		bid_ahead(enc, true, cpu);
	else
		bid_ahead(enc, false, cpu);
	if (enc->last_distance)
		bid_to_resume(enc, cpu);
	choose(enc, cpu);
}

HC_CPU_VARIANTS(void, search, (const struct hc_encoder *enc), enc)

/**
 * hc_word_search() - choose residuals, keys and distances, by their prices
 * @enc: the encoder
 */
void hc_word_search(struct hc_encoder *enc)
{
	HC_CPU_CALL(enc->cpu, search, enc);
	enc->last_distance = enc->space->word_choices.distances[HC_WORDS - 1];
}
