// SPDX-License-Identifier: GPL-2.0
/*
 * The word model's fast parser. It has no branch that depends on the data, and
 * takes the smaller residual for the cheaper one, which is nearly always so.
 */
#include "word.h"

struct guess {
	u64 residual;
	u32 plane;
};

static __always_inline void consider(struct guess *best, u64 residual, u64 bar,
				     enum hc_predictor predictor)
{
	best->plane = hc_select_below(residual, bar, HC_PLANE(predictor), best->plane);
	best->residual = hc_select_below(residual, bar, residual, best->residual);
}

/* Predicts word @i, and moves @distance to its candidate if that is far better. */
static __always_inline struct guess guess(const struct hc_word_choices *choices, const u8 *words,
					  long base, long i, long *distance)
{
	u64 word = hc_word(words, i), near = hc_word(words, i - *distance);
	u64 far = hc_word(words, i - *distance - hc_linear_step(*distance));
	struct guess best = { word ^ near, HC_PLANE(HC_PREDICT_SAME) };
	u64 other = choices->others[i], bar;

	consider(&best, word, best.residual, HC_PREDICT_ZERO);
	consider(&best, word ^ (2 * near - far), best.residual, HC_PREDICT_LINEAR);
	bar = best.residual >> HC_MOVE_BITS;
	*distance = hc_select_below(other, bar, base + i - choices->candidates[i], *distance);
	consider(&best, other, bar, HC_PREDICT_NEW);
	return best;
}

/* The parts do not take turns here, but are still cut so that every variant agrees. */
static __always_inline void choose_part(const struct hc_encoder *enc, long first, unsigned int cpu)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	long base = enc->start / 8, i, distance = HC_FIRST_DISTANCE, before;
	const u8 *words = hc_words(enc) + enc->start;
	const struct hc_tables *tables = enc->tables;

	for (i = first ? first - HC_RUN_UP : 0; i <= first; i++)
		guess(choices, words, base, i, &distance);
	before = first ? choices->distances[first - 1] : HC_FIRST_DISTANCE;
	for (i = first; i < first + HC_PART_WORDS; i++) {
		struct guess best = guess(choices, words, base, i, &distance);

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

HC_CPU_VARIANTS(void, choose_part, (const struct hc_encoder *enc, long first), enc, first)

/**
 * hc_word_guess() - choose residuals, keys and distances, quickly
 * @enc: the encoder
 */
void hc_word_guess(const struct hc_encoder *enc)
{
	unsigned int first;

	for (first = 0; first < HC_WORDS; first += HC_PART_WORDS)
		HC_CPU_CALL(enc->cpu, choose_part, enc, first);
}
