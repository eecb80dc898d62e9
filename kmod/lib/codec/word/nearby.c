// SPDX-License-Identifier: GPL-2.0
/* The parser of nearby.h, without vectors. It is there to give the same choices, not for speed. */
#include "nearby.h"

static unsigned int merit(u64 residual)
{
	return hc_leading_zeros(residual, 0) + hc_leading_zeros(residual >> 32, 0);
}

static u32 fingerprint(u64 word)
{
	return HC_FINGERPRINT((u32)word, (u32)(word >> 32));
}

static long most_alike(const u8 *words, long i)
{
	u32 own = fingerprint(hc_word(words, i)), best = U32_MAX, back;

	for (back = 0; back < HC_NEARBY; back++)
		best = min(best, (own ^ fingerprint(hc_word(words, i - 1 - back))) | back);
	return best % HC_NEARBY + 1;
}

/* Turns each word's candidate into a distance, and that one's residual into its bar. */
static void set_bars(struct hc_word_choices *choices, const u8 *words, long base)
{
	long i;

	for (i = 0; i < HC_WORDS; i++) {
		long distance = base + i - choices->candidates[i], near = most_alike(words, i);
		u64 word = hc_word(words, i);
		int bar = merit(choices->others[i]), rival = merit(word ^ hc_word(words, i - near));

		if (rival >= bar) {
			bar = rival;
			distance = near;
		}
		/* A move costs nothing if the next word would make it anyway. */
		if (i == HC_WORDS - 1 || distance != base + i + 1 - choices->candidates[i + 1])
			bar = max(bar - HC_MOVE_BITS, 0);
		choices->others[i] = bar + HC_ZERO_HANDICAP > merit(word) ? bar : 0;
		choices->candidates[i] = distance;
	}
}

static u64 same_residual(const u8 *words, long i, long distance)
{
	return hc_word(words, i) ^ hc_word(words, i - distance);
}

static u64 linear_residual(const u8 *words, long i, long distance)
{
	return hc_word(words, i) ^ (2 * hc_word(words, i - distance) -
				    hc_word(words, i - distance - hc_linear_step(distance)));
}

/* The parts do not take turns here, but are still cut so that every variant agrees. */
static void walk_part(struct hc_word_choices *choices, const u8 *words, long first)
{
	long i, distance = HC_FIRST_DISTANCE;

	for (i = first ? first - HC_RUN_UP : 0; i < first + HC_PART_WORDS; i++) {
		if (choices->others[i] > max(merit(same_residual(words, i, distance)),
					     merit(linear_residual(words, i, distance))))
			distance = choices->candidates[i];
		if (i >= first)
			choices->distances[i] = distance;
	}
}

static void settle(const struct hc_encoder *enc, const u8 *words, long i, bool moved)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	u64 best = same_residual(words, i, choices->distances[i]), word = hc_word(words, i);
	u64 linear = linear_residual(words, i, choices->distances[i]);
	enum hc_predictor predictor = moved ? HC_PREDICT_NEW : HC_PREDICT_SAME;

	if (!moved && merit(word) > merit(best)) {
		best = word;
		predictor = HC_PREDICT_ZERO;
	}
	if (!moved && merit(linear) > merit(best)) {
		best = linear;
		predictor = HC_PREDICT_LINEAR;
	}
	choices->residuals[i] = best;
	choices->keys[i] = hc_word_key(enc->tables, best, HC_PLANE(predictor), 0);
}

/**
 * hc_word_nearby() - choose residuals, keys and distances
 * @enc: the encoder
 */
void hc_word_nearby(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const u8 *words = hc_words(enc) + enc->start;
	u32 before = HC_FIRST_DISTANCE;
	long i;

	set_bars(choices, words, enc->start / 8);
	for (i = 0; i < HC_WORDS; i += HC_PART_WORDS)
		walk_part(choices, words, i);
	for (i = 0; i < HC_WORDS; before = choices->distances[i++])
		settle(enc, words, i, choices->distances[i] != before);
}
