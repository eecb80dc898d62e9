/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The word model's fast parser over arch/vector.h, for each instruction set to
 * include. It makes the same choices as guess.c.
 *
 * The distance changes at about one word in six, and until it does the predictions
 * are consecutive words. So a step tries the distance on a group of words at once,
 * and the next step starts at the first word that wants another. Steps store their
 * residuals as they go, and later steps overwrite those that came out wrong. A last
 * pass picks each word's predictor.
 */
#include "word.h"

/* A step stores results beyond its part's end, so each part's results lie this much further on. */
#define GAP(part)	(VEC_GROUP + (part) * HC_PART_GAP)

/* Puts before the copy what lies before the segment. */
static __always_inline __vec void fill_window(const struct hc_encoder *enc)
{
	u64 *copy = hc_word_copy(&enc->space->word_choices);
	long i;

#pragma GCC unroll 8
	for (i = 0; i < HC_LINEAR_LIMIT; i += VEC_WORDS)
		vec_at64(copy - HC_LINEAR_LIMIT + i) = vec_all64(0);
	for (i = -2 * VEC_GROUP; enc->start && i < 0; i += VEC_WORDS)
		vec_at64(copy + i) = vec_at64(enc->block + enc->start + 8 * i);
}

static __always_inline __vec u64 find_zero_lines(const u64 *copy)
{
	u64 zero_lines = 0;
	long i, k;

#pragma GCC unroll 4
	for (i = HC_WORDS - HC_LINE_WORDS; i >= 0; i -= HC_LINE_WORDS) {
		vec_u64 any = {};

#pragma GCC unroll 4
		for (k = 0; k < HC_LINE_WORDS; k += VEC_WORDS)
			any |= vec_at64(copy + i + k);
		zero_lines = 2 * zero_lines + vec_is_zero(any);
	}
	return zero_lines;
}

/* What all steps share. @words is the segment, and @base the index of its first word. */
struct walk {
	struct hc_word_choices *choices;
	const u8 *words;
	long base;
};

/* Predicts one vector of words. The top bit of the result is set for each that would move. */
static __always_inline __vec vec_u64 try_words(const struct walk *walk, long i, long gap,
					       const u8 *near, const u8 *far)
{
	struct hc_word_choices *choices = walk->choices;
	vec_u64 word = vec_at64(hc_word_copy(choices) + i), earlier = vec_at64(near);
	vec_u64 same = word ^ earlier, linear = word ^ (earlier + earlier - vec_at64(far));
	vec_s64 other = (vec_s64)vec_at64(&choices->others[i]);

	vec_at64(&choices->same[i + gap]) = same;
	vec_at64(&choices->linear[i + gap]) = linear;
	/* Signed comparisons are cheaper, and are wrong only where @other has its top bit. */
	return (vec_u64)(((vec_s64)(same >> HC_MOVE_BITS) > other) &
			 ((vec_s64)(linear >> HC_MOVE_BITS) > other) &
			 ((vec_s64)(word >> HC_MOVE_BITS) > other) & ~other);
}

/* @movable has a bit for each word of the next step that may move. */
struct cursor {
	long index;
	long distance;
	unsigned long movable;
};

/*
 * A step that follows a move starts at the word that moved. That word is now
 * predicted from its own candidate, and so has no reason to move again.
 *
 * After the first segment, predictions come from the source itself. If that changes,
 * the word could want to move for ever, so it is told not to. And a short distance
 * could read past the source's end, so it takes its words from the copy.
 */
static __always_inline __vec void step(const struct walk *walk, struct cursor *at, long gap,
				       bool later)
{
	const u8 *near = (const u8 *)hc_word_copy(walk->choices), *far;
	long i = at->index, distance = at->distance, candidate;
	unsigned long moves;

	if (later && distance >= VEC_GROUP)
		near = walk->words;
	near += 8 * (i - distance);
	far = near - 8 * hc_linear_step(distance);
	moves = vec_signs64(try_words(walk, i, gap, near, far),
			    try_words(walk, i + VEC_WORDS, gap, near + VEC_BYTES, far + VEC_BYTES));
	if (later) {
		moves &= at->movable;
		at->movable = ~0UL - !!moves;
	}
	vec_at32(&walk->choices->distances[i + gap]) = vec_all32(distance);
	at->index = i + __ffs64(moves | BIT(VEC_GROUP));
	candidate = walk->choices->candidates[at->index] - (later ? walk->base : 0);
	at->distance = hc_select_equal(moves, 0, distance, at->index - candidate);
}

static __always_inline __vec void walk_parts(const struct hc_encoder *enc, bool later)
{
	const struct walk walk = {
		&enc->space->word_choices, enc->block + enc->start, enc->start / 8
	};
	struct cursor at[HC_PARTS];
	unsigned int k;
	bool busy;

#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++)
		at[k] = (struct cursor){
			k ? k * HC_PART_WORDS - HC_RUN_UP : 0, HC_FIRST_DISTANCE, ~0UL
		};
	do {
		busy = false;
#pragma GCC unroll 16
		for (k = 0; k < HC_PARTS; k++) {
			if (at[k].index < (k + 1) * HC_PART_WORDS) {
				step(&walk, &at[k], GAP(k), later);
				busy = true;
			}
		}
	} while (busy);
}

static noinline __vec void walk_first(const struct hc_encoder *enc)
{
	walk_parts(enc, false);
}

static noinline __vec void walk_later(const struct hc_encoder *enc)
{
	walk_parts(enc, true);
}

struct settled {
	vec_u64 residuals;
	vec_u64 planes;
};

static __always_inline __vec struct settled settle_words(struct hc_word_choices *choices, long i,
							 long gap, vec_u64 moved)
{
	vec_u64 word = vec_at64(hc_word_copy(choices) + i);
	vec_u64 same = vec_at64(&choices->same[i + gap]);
	vec_u64 linear = vec_at64(&choices->linear[i + gap]);
	vec_u64 better = (vec_u64)(word < same), best = vec_select(better, word, same);
	struct settled result;

	result.planes = HC_PLANE(HC_PREDICT_SAME) +
			(better & HC_PLANE(HC_PREDICT_ZERO - HC_PREDICT_SAME));
	better = (vec_u64)(linear < best);
	best = vec_select(better, linear, best);
	result.planes = vec_select(better, vec_all64(HC_PLANE(HC_PREDICT_LINEAR)), result.planes);
	result.residuals = vec_select(moved, same, best);
	vec_at64(&choices->residuals[i]) = result.residuals;
	return result;
}

/* A bit for each word. */
struct marks {
	unsigned long moved;
	unsigned long unchanged;
};

/* Picks each word's predictor, and closes the gap. */
static __always_inline __vec struct marks settle_group(struct hc_word_choices *choices, long i,
						       long gap)
{
	vec_u32 distances = vec_at32(&choices->distances[i + gap]);
	vec_u32 moved = (vec_u32)(distances != vec_at32(&choices->distances[i + gap - 1]));
	vec_u32 packed = vec_reorder(moved);
	struct settled a = settle_words(choices, i, gap, vec_first_masks(packed));
	struct settled b = settle_words(choices, i + VEC_WORDS, gap, vec_second_masks(packed));
	vec_u32 aligned = (vec_u32)((vec_low_halves(a.residuals, b.residuals) & 7) == 0);
	vec_u32 keys = vec_weigh_zeros(a.residuals, b.residuals, HC_SHAPE(1, 0));

	static_assert(HC_PLANE(HC_PREDICT_NEW) == 0, "a move clears the plane");
	keys += (aligned & HC_SHAPES) + (vec_low_halves(a.planes, b.planes) & ~packed);
	keys = vec_reorder(keys);
	vec_at32(&choices->keys[i]) = keys;
	vec_at32(&choices->distances[i]) = distances;
	return (struct marks){
		vec_signs32(moved), vec_signs32((vec_u32)(keys == HC_UNCHANGED_KEY))
	};
}

static __always_inline __vec void settle_line(struct hc_word_choices *choices, long i, long gap)
{
	struct marks line = {};
	long k;

#pragma GCC unroll 2
	for (k = 0; k < HC_LINE_WORDS; k += VEC_GROUP) {
		struct marks group = settle_group(choices, i + k, gap);

		line.moved |= group.moved << k;
		line.unchanged |= group.unchanged << k;
	}
	choices->moved[i / HC_LINE_WORDS] = line.moved;
	choices->changed[i / HC_LINE_WORDS] = ~line.unchanged;
}

static noinline __vec void settle(struct hc_word_choices *choices)
{
	u32 before = HC_FIRST_DISTANCE;
	long i = 0, part;

	for (part = 0; part < HC_PARTS; part++) {
		choices->distances[i + GAP(part) - 1] = before;
		for (; i < (part + 1) * HC_PART_WORDS; i += HC_LINE_WORDS)
			settle_line(choices, i, GAP(part));
		before = choices->distances[i - 1];
	}
}

/* Fills in the word choices. Returns a bit for each line of zeros. */
__vec u64 VEC_NAME(hc_word_guess)(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;

	fill_window(enc);
	/* A step can look a group past the segment's end. */
	vec_at64(&choices->others[HC_WORDS]) = vec_all64(HC_NEVER);
	vec_at64(&choices->others[HC_WORDS + VEC_WORDS]) = vec_all64(HC_NEVER);
	if (enc->start)
		walk_later(enc);
	else
		walk_first(enc);
	settle(choices);
	return find_zero_lines(hc_word_copy(choices));
}
