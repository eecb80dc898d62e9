// SPDX-License-Identifier: GPL-2.0
/*
 * The word model's fast parser. It has no branch that depends on the data, and
 * takes the smaller residual for the cheaper one, which is nearly always so.
 */
#include "word.h"

/* Gives each word the distance to one that is equal, or else has the same middle. */
static __always_inline void find_candidates(const struct hc_encoder *enc, bool twins, bool later)
{
	unsigned long base = later ? enc->start / 8 : 0, i;
	struct hc_encode_space *space = enc->space;
	const u8 *words = hc_words(enc);

	for (i = base; i < base + HC_WORDS; i++) {
		u64 word = hc_word(words, i);
		unsigned long found = hc_word_enter(space, HC_SAME_MIDDLE, word, i);

		if (twins) {
			unsigned long twin = hc_word_enter(space, HC_SAME_LOW, word, i);

			found = arch_select_equal(word, hc_word(words, twin), twin, found);
		}
		if (later)
			found = arch_select_below(2 * found, i, i - 1, found);
		space->word_choices.candidates[i - base] = i - found;
	}
	/* The block's first word has found itself. */
	if (!later)
		space->word_choices.candidates[0] = 1;
}

struct guess {
	u64 residual;
	u32 plane;
};

static __always_inline void consider(struct guess *best, u64 residual, u64 bar,
				     enum hc_predictor predictor)
{
	best->plane = arch_select_below(residual, bar, HC_PLANE(predictor), best->plane);
	best->residual = arch_select_below(residual, bar, residual, best->residual);
}

/* Predicts word @i, and moves @distance to its candidate if that is far better. */
static __always_inline struct guess guess(const u8 *words, const u16 *candidates, long i,
					  long *distance, unsigned int move_bits)
{
	u64 word = hc_word(words, i), near = hc_word(words, i - *distance);
	u64 linear = word ^ (2 * near - hc_word(words, i - 2 * *distance));
	u64 other = word ^ hc_word(words, i - candidates[i]), bar;
	struct guess best = { word ^ near, HC_PLANE(HC_PREDICT_SAME) };

	consider(&best, word, best.residual, HC_PREDICT_ZERO);
	consider(&best, linear, best.residual, HC_PREDICT_LINEAR);
	bar = best.residual >> move_bits;
	*distance = arch_select_below(other, bar, candidates[i], *distance);
	consider(&best, other, bar, HC_PREDICT_NEW);
	return best;
}

/* The parts do not take turns here, but are still cut so that every variant agrees. */
static __always_inline void choose_part(const struct hc_encoder *enc, long first, unsigned int cpu)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	unsigned int move_bits = HC_MOVE_BITS(enc->level > 1);
	long i, distance = HC_FIRST_DISTANCE, before;
	const u8 *words = hc_words(enc) + enc->start;
	const struct hc_tables *tables = enc->tables;

	for (i = first ? first - HC_RUN_UP : 0; i <= first; i++)
		guess(words, choices->candidates, i, &distance, move_bits);
	before = first ? choices->distances[first - 1] : HC_FIRST_DISTANCE;
	for (i = first; i < first + HC_PART_WORDS; i++) {
		struct guess best = guess(words, choices->candidates, i, &distance, move_bits);

		choices->residuals[i] = best.residual;
		choices->keys[i] = hc_word_key(tables, best.residual, best.plane, cpu);
		choices->distances[i] = distance;
	}
	if (choices->distances[first] == before)
		return;
	choices->residuals[first] = hc_word(words, first) ^
				    hc_word(words, first - choices->distances[first]);
	choices->keys[first] = hc_word_key(tables, choices->residuals[first],
					   HC_PLANE(HC_PREDICT_NEW), cpu);
}

ARCH_VARIANTS(void, choose_part, (const struct hc_encoder *enc, long first), enc, first)

/**
 * hc_word_guess() - choose residuals, keys and distances, for levels 1 and 2
 * @enc: the encoder
 */
void hc_word_guess(const struct hc_encoder *enc)
{
	unsigned int first;

	if (enc->start)
		find_candidates(enc, enc->level > 1, true);
	else if (enc->level > 1)
		find_candidates(enc, true, false);
	else
		find_candidates(enc, false, false);
	for (first = 0; first < HC_WORDS; first += HC_PART_WORDS)
		ARCH_CALL(enc->cpu, choose_part, enc, first);
}
