// SPDX-License-Identifier: GPL-2.0
/*
 * A local search for the shapes that send a census of residuals in the fewest bits.
 *
 * A residual goes to the token that fits it with the fewest extra bits. A narrow
 * shape thus saves extra bits, but splits a token's count, and rarer tokens have
 * longer codewords. The search starts with the one shape that fits everything, and
 * adds whichever saves most until the tokens run out. It then takes each shape out
 * in turn and puts the best one in, until that no longer helps.
 */
#include <math.h>
#include <stdlib.h>

#include "cli/error.h"
#include "cli/progress.h"
#include "shape_search.h"

#define HALF_BITS	32
#define ALIGNMENT_BITS	3
/* Each half has a width and may be exact, and the low one may be aligned. */
#define MAX_CANDIDATES	(8 * (HALF_BITS + 1) * (HALF_BITS + 1))
#define FITS_ALL	0
/* A round of exchanges that saves a smaller share of the bits is the last. */
#define LEAST_PROGRESS	1e-5

/**
 * struct predictor - the search among one predictor's tokens
 * @keys: its part of the census
 * @totals: for each key, the sum of its tally
 * @chosen: whether each candidate is a token
 * @tokens: those candidates, in order
 * @nr_tokens: how many
 * @holders: for each key, the index in @tokens of the one that it goes to
 * @tallies: for each token, the sum over its keys
 * @token_bits: for each token, the bits that its codewords take
 * @bits: all that its words take, in codewords and extra bits
 * @best: the candidate that would save most
 * @best_saving: how many bits
 */
struct predictor {
	const struct tally *keys;
	u32 totals[KEYS_A_PREDICTOR];
	bool chosen[MAX_CANDIDATES];
	u16 tokens[HUFF_SYMBOLS];
	unsigned int nr_tokens;
	u8 holders[KEYS_A_PREDICTOR];
	struct tally tallies[HUFF_SYMBOLS];
	double token_bits[HUFF_SYMBOLS];
	double bits;
	unsigned int best;
	double best_saving;
};

/**
 * struct search - a search under way
 * @candidates: every shape, in the order that tokens have
 * @extra_bits: how many each needs
 * @nr_candidates: how many there are
 * @all: the sum of the census
 * @predictors: the state of each
 */
struct search {
	struct hc_shape candidates[MAX_CANDIDATES];
	u8 extra_bits[MAX_CANDIDATES];
	unsigned int nr_candidates;
	struct tally all;
	struct predictor predictors[HC_NR_PREDICTORS];
};

static void add_candidate(struct search *search, u8 low, u8 high)
{
	int low_bits = half_width(low) - !!(low & HC_SHAPE_EXACT);
	int high_bits = half_width(high) - !!(high & HC_SHAPE_EXACT);

	if (low_bits < 0 || high_bits < 0)
		return;
	if (low & HC_SHAPE_ALIGNED) {
		if (half_width(low) <= ALIGNMENT_BITS)
			return;
		low_bits -= ALIGNMENT_BITS;
	}
	search->candidates[search->nr_candidates] = (struct hc_shape){ low, high };
	search->extra_bits[search->nr_candidates++] = low_bits + high_bits;
}

/* Numbers the halves: 0 bits, exactly 0, 1 bit, exactly 1, and so on. */
static u8 nth_half(unsigned int n)
{
	return n / 2 | (n % 2 ? HC_SHAPE_EXACT : 0);
}

static void list_candidates(struct search *search)
{
	const unsigned int nr_halves = 2 * (HALF_BITS + 1);

	add_candidate(search, HALF_BITS, HALF_BITS);
	for (unsigned int high = 0; high < nr_halves; high++) {
		for (unsigned int low = 0; low < nr_halves; low++)
			if (nth_half(low) != HALF_BITS || nth_half(high) != HALF_BITS)
				add_candidate(search, nth_half(low), nth_half(high));
		for (unsigned int low = 0; low < nr_halves; low++)
			add_candidate(search, nth_half(low) | HC_SHAPE_ALIGNED, nth_half(high));
	}
}

static unsigned int least_width(u8 half)
{
	return half & HC_SHAPE_EXACT ? half_width(half) : 0;
}

/* Lists the keys of the residuals that a shape fits, and returns how many there are. */
static unsigned int keys_of(struct hc_shape shape, u16 keys[KEYS_A_PREDICTOR])
{
	unsigned int high, low, count = 0;

	for (high = least_width(shape.high); high <= half_width(shape.high); high++) {
		for (low = least_width(shape.low); low <= half_width(shape.low); low++) {
			unsigned int key = HC_SHAPE(HALF_BITS - high, HALF_BITS - low);

			keys[count++] = key + HC_SHAPES;
			if (!(shape.low & HC_SHAPE_ALIGNED))
				keys[count++] = key;
		}
	}
	return count;
}

/* The codec's rule for two shapes that both fit a residual. */
static bool beats(const struct search *search, unsigned int candidate, unsigned int holder)
{
	return search->extra_bits[candidate] < search->extra_bits[holder] ||
	       (search->extra_bits[candidate] == search->extra_bits[holder] && candidate > holder);
}

static void add_tally(struct tally *sum, const struct tally *part)
{
	for (unsigned int code = 0; code < HC_FAMILY_MAX; code++)
		sum->in_code[code] += part->in_code[code];
}

/*
 * The bits that @count of a code's @total symbols take. Where the limits on a
 * codeword's length make it shorter or longer than is ideal, the room that it
 * takes from the other codewords, or leaves to them, is counted too.
 */
static double codeword_bits(double count, double total)
{
	double rarest = total / BIT(HC_CODE_MAX_BITS), commonest = total / 2;

	if (count < rarest)
		return count * HC_CODE_MAX_BITS + (rarest - count) / M_LN2;
	if (count > commonest)
		return count + (commonest - count) / M_LN2;
	return count * log2(total / count);
}

/* The bits of a token's codewords, once it has lost @less. */
static double token_bits(const struct search *search, const struct tally *tally,
			 const struct tally *less)
{
	double bits = 0;

	for (unsigned int code = 0; code < HC_FAMILY_MAX; code++)
		if (search->all.in_code[code])
			bits += codeword_bits(tally->in_code[code] - less->in_code[code],
					      search->all.in_code[code]);
	return bits;
}

/* The bits that one more token would save. */
static double saving(const struct search *search, const struct predictor *state,
		     unsigned int candidate)
{
	u16 keys[KEYS_A_PREDICTOR];
	unsigned int nr_keys = keys_of(search->candidates[candidate], keys);
	struct tally taken[HUFF_SYMBOLS], own = {};
	bool loses[HUFF_SYMBOLS] = {};
	double bits = 0;

	for (unsigned int i = 0; i < nr_keys; i++) {
		unsigned int key = keys[i], token = state->holders[key];
		unsigned int holder = state->tokens[token];

		if (!state->totals[key] || !beats(search, candidate, holder))
			continue;
		if (!loses[token])
			taken[token] = (struct tally){};
		loses[token] = true;
		add_tally(&taken[token], &state->keys[key]);
		bits += (double)state->totals[key] *
			(search->extra_bits[holder] - search->extra_bits[candidate]);
	}
	for (unsigned int token = 0; token < state->nr_tokens; token++) {
		if (!loses[token])
			continue;
		add_tally(&own, &taken[token]);
		bits += state->token_bits[token] -
			token_bits(search, &state->tallies[token], &taken[token]);
	}
	return bits - token_bits(search, &own, &(struct tally){});
}

static void assign_keys(const struct search *search, struct predictor *state)
{
	u16 keys[KEYS_A_PREDICTOR];

	memset(state->holders, 0, sizeof(state->holders));
	state->nr_tokens = 0;
	for (unsigned int candidate = 0; candidate < search->nr_candidates; candidate++) {
		if (!state->chosen[candidate])
			continue;
		state->tokens[state->nr_tokens] = candidate;
		for (unsigned int i = keys_of(search->candidates[candidate], keys); i--;)
			if (beats(search, candidate, state->tokens[state->holders[keys[i]]]))
				state->holders[keys[i]] = state->nr_tokens;
		state->nr_tokens++;
	}
}

static void count_bits(const struct search *search, struct predictor *state)
{
	memset(state->tallies, 0, sizeof(state->tallies));
	state->bits = 0;
	for (unsigned int key = 0; key < KEYS_A_PREDICTOR; key++) {
		unsigned int token = state->holders[key], holder = state->tokens[token];

		add_tally(&state->tallies[token], &state->keys[key]);
		state->bits += (double)state->totals[key] * search->extra_bits[holder];
	}
	for (unsigned int token = 0; token < state->nr_tokens; token++) {
		state->token_bits[token] = token_bits(search, &state->tallies[token],
						      &(struct tally){});
		state->bits += state->token_bits[token];
	}
}

static void find_best(const struct search *search, struct predictor *state)
{
	state->best_saving = -INFINITY;
	for (unsigned int candidate = 0; candidate < search->nr_candidates; candidate++) {
		double bits;

		if (state->chosen[candidate])
			continue;
		bits = saving(search, state, candidate);
		if (bits > state->best_saving) {
			state->best = candidate;
			state->best_saving = bits;
		}
	}
}

static void set_chosen(const struct search *search, struct predictor *state,
		       unsigned int candidate, bool chosen)
{
	state->chosen[candidate] = chosen;
	assign_keys(search, state);
	count_bits(search, state);
	find_best(search, state);
}

/* HC_PREDICT_NEW has a fixed number of tokens, and the other predictors share the rest. */
static struct predictor *best_predictor(struct search *search)
{
	struct predictor *new = &search->predictors[HC_PREDICT_NEW], *best = NULL;

	if (new->nr_tokens < HC_NEW_TOKENS)
		return new;
	for (struct predictor *state = search->predictors;
	     state < search->predictors + HC_NR_PREDICTORS; state++)
		if (state != new && (!best || state->best_saving > best->best_saving))
			best = state;
	return best;
}

static void exchange(struct search *search, struct predictor *state, unsigned int candidate)
{
	struct predictor before = *state, *gainer;

	set_chosen(search, state, candidate, false);
	gainer = best_predictor(search);
	if (gainer == state && state->best == candidate)
		*state = before;
	else
		set_chosen(search, gainer, gainer->best, true);
}

static double total_bits(const struct search *search)
{
	double bits = 0;

	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++)
		bits += search->predictors[predictor].bits;
	return bits;
}

/* Returns the share of the bits that was saved. */
static double exchange_each(struct search *search)
{
	double before = total_bits(search);

	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		struct predictor *state = &search->predictors[predictor];

		progress_update("Exchanging shapes", predictor, HC_NR_PREDICTORS);
		for (unsigned int candidate = FITS_ALL + 1; candidate < search->nr_candidates;
		     candidate++)
			if (state->chosen[candidate])
				exchange(search, state, candidate);
	}
	return 1 - total_bits(search) / before;
}

static void start(struct search *search, const struct census *census)
{
	list_candidates(search);
	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		struct predictor *state = &search->predictors[predictor];

		state->keys = census->keys[predictor];
		for (unsigned int key = 0; key < KEYS_A_PREDICTOR; key++) {
			add_tally(&search->all, &state->keys[key]);
			for (unsigned int code = 0; code < HC_FAMILY_MAX; code++)
				state->totals[key] += state->keys[key].in_code[code];
		}
	}
	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++)
		set_chosen(search, &search->predictors[predictor], FITS_ALL, true);
}

/**
 * search_shapes() - find the best shapes for a census
 * @census: of at least one word
 * @nr_tokens: how many tokens the predictors have between them
 * @found: receives the shapes
 */
void search_shapes(const struct census *census, unsigned int nr_tokens, struct alphabet *found)
{
	struct search *search = xcalloc(1, sizeof(*search));
	unsigned int token;

	start(search, census);
	for (token = HC_NR_PREDICTORS; token < nr_tokens; token++) {
		struct predictor *state = best_predictor(search);

		progress_update("Adding shapes", token, nr_tokens);
		set_chosen(search, state, state->best, true);
	}
	while (exchange_each(search) > LEAST_PROGRESS)
		;
	progress_end();

	*found = (struct alphabet){};
	token = 0;
	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		const struct predictor *state = &search->predictors[predictor];

		for (unsigned int i = 0; i < state->nr_tokens; i++)
			found->shapes[token++] = search->candidates[state->tokens[i]];
		found->ends[predictor] = token;
	}
	free(search);
}
