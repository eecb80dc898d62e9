// SPDX-License-Identifier: GPL-2.0
/*
 * The word model's fast parser in AVX2. It makes the same choices as word/guess.c.
 *
 * The distance changes at about one word in six, and until it does the
 * predictions are consecutive words. So a step tries the distance on eight words
 * at once, and the next step starts at the first word that wants another.
 */
#include "../../codec/word/word.h"

#ifdef ARCH_HAS_AVX2
#include "avx2.h"

/* AVX2 compares only signed words, so residuals carry this until they are chosen. */
#define BIAS		BIT_ULL(63)
/* A bar that no residual passes. */
#define NEVER		avx2_all64(BIAS - 1)
/* How much further on a part's results lie. The first part, too, needs a word before it. */
#define GAP(part)	(8 + (part) * HC_PART_GAP)

/* Copies the segment and hashes its words. Returns a bit for each line of zeros. */
static __hc_avx2 u64 scan(const u8 *segment, struct hc_word_choices *choices)
{
	u64 *copy = hc_word_copy(choices), zero_lines = 0;
	long i;

	for (i = HC_WORDS - 8; i >= 0; i -= 8) {
		u64x4 a = avx2_at64(segment + 8 * i), b = avx2_at64(segment + 8 * i + 32);
		u32x8 middles = avx2_low_halves(a >> 16, b >> 16) * HC_HASH_FACTOR;
		u32x8 lows = avx2_low_halves(a, b) * HC_HASH_FACTOR;

		avx2_at64(copy + i) = a;
		avx2_at64(copy + i + 4) = b;
		avx2_at64(choices->window + i) = avx2_all64(0);
		avx2_at64(choices->window + i + 4) = avx2_all64(0);
		avx2_at32(&choices->slots[HC_SAME_MIDDLE][i]) = middles >> HC_WORD_HASH_SHIFT;
		avx2_at32(&choices->slots[HC_SAME_LOW][i]) = lows >> HC_WORD_HASH_SHIFT;
		zero_lines = 2 * zero_lines + (avx2_signs64((u64x4)((a | b) == 0)) + 1) / 16;
	}
	return zero_lines;
}

/* The bar that a word's other residuals must pass for its candidate to win. */
static __always_inline __hc_avx2 u64x4 bars(u64x4 words, u64x4 candidates, unsigned int move_bits)
{
	u64x4 other = words ^ candidates;
	u64x4 beats_zero = (u64x4)((s64x4)(words >> move_bits) > (s64x4)other) & ~other;

	return avx2_select(beats_zero, (other << move_bits) + (BIAS + BIT(move_bits) - 1), NEVER);
}

/* Returns word @i's candidate. Its slots are at @at. */
static __always_inline u64 find_one(struct hc_encode_space *space, unsigned long i,
				    unsigned long at, bool twins)
{
	struct hc_word_choices *choices = &space->word_choices;
	const u64 *copy = hc_word_copy(choices);
	unsigned long found, twin;

	found = hc_word_exchange(space, HC_SAME_MIDDLE, choices->slots[HC_SAME_MIDDLE][at], i);
	if (!twins)
		return found;
	twin = hc_word_exchange(space, HC_SAME_LOW, choices->slots[HC_SAME_LOW][at], i);
	return arch_select_equal(copy[i], copy[twin], twin, found);
}

/* The slots are in the order of avx2_low_halves(). */
static __always_inline __hc_avx2 void find_four(struct hc_encode_space *space, unsigned long i,
						unsigned long at, bool twins)
{
	struct hc_word_choices *choices = &space->word_choices;
	u64 a = find_one(space, i, at, twins), b = find_one(space, i + 1, at + 1, twins);
	u64 c = find_one(space, i + 2, at + 4, twins), d = find_one(space, i + 3, at + 5, twins);
	const u64 *copy = hc_word_copy(choices);
	u64x4 values = {};

	avx2_insert64(values, copy[a], 0);
	avx2_insert64(values, copy[b], 1);
	avx2_insert64(values, copy[c], 2);
	avx2_insert64(values, copy[d], 3);
	put_unaligned_le64(a | b << 16 | c << 32 | d << 48, &choices->candidates[i]);
	avx2_at64(&choices->residuals[i]) = bars(avx2_at64(copy + i), values, HC_MOVE_BITS(twins));
}

/* Leaves each word's candidate in @candidates, as an index, and its bar in @residuals. */
static __always_inline __hc_avx2 void find_candidates(struct hc_encode_space *space, bool twins)
{
	struct hc_word_choices *choices = &space->word_choices;
	unsigned long i;

	for (i = 0; i < HC_WORDS; i += 8) {
		find_four(space, i, i, twins);
		find_four(space, i + 4, i + 2, twins);
	}
	/* The first word has found itself, and a step reads a little past the last. */
	choices->residuals[0] = BIAS - 1;
	avx2_at64(&choices->residuals[HC_WORDS]) = NEVER;
	avx2_at64(&choices->residuals[HC_WORDS + 4]) = NEVER;
}

/* Predicts four words from word @near on. Returns a bit for each that would rather move. */
static __always_inline __hc_avx2 unsigned long try_four(struct hc_word_choices *choices, long i,
							long gap, long near)
{
	const u64 *copy = hc_word_copy(choices);
	u64x4 word = avx2_at64(copy + i) ^ BIAS, earlier = avx2_at64(copy + near);
	u64x4 linear = word ^ (earlier + earlier - avx2_at64(copy + (2 * near - i)));
	s64x4 bar = (s64x4)avx2_at64(&choices->residuals[i]);
	u64x4 same = word ^ earlier;

	avx2_at64(&choices->same[i + gap]) = same;
	avx2_at64(&choices->linear[i + gap]) = linear;
	return avx2_signs64((u64x4)(((s64x4)same > bar) & ((s64x4)linear > bar)));
}

struct cursor {
	long index;
	long near;
};

/* A word that has moved is predicted from its candidate, which never passes its own bar. */
static __always_inline __hc_avx2 void step(struct hc_word_choices *choices, struct cursor *at,
					   long gap)
{
	long i = at->index;
	unsigned long moves = try_four(choices, i, gap, at->near) |
			      try_four(choices, i + 4, gap, at->near + 4) << 4;

	avx2_at32(&choices->distances[i + gap]) = avx2_all32(i - at->near);
	at->index = i + __ffs64(moves | BIT(8));
	at->near = arch_select_equal(moves, 0, at->near + 8, choices->candidates[at->index]);
}

static __hc_avx2 void walk(struct hc_word_choices *choices)
{
	struct cursor at[HC_PARTS];
	unsigned int k;
	bool busy;

#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++) {
		at[k].index = k ? k * HC_PART_WORDS - HC_RUN_UP : 0;
		at[k].near = at[k].index - HC_FIRST_DISTANCE;
	}
	do {
		busy = false;
#pragma GCC unroll 16
		for (k = 0; k < HC_PARTS; k++) {
			if (at[k].index < (k + 1) * HC_PART_WORDS) {
				step(choices, &at[k], GAP(k));
				busy = true;
			}
		}
	} while (busy);
}

/* The sign and exponent that each 32-bit half has as a float. */
static __always_inline __hc_avx2 u32x8 exponents(u64x4 words)
{
	u32x8 halves = (u32x8)words;

	/* With the second bit clear, rounding cannot reach the next power of two. */
	return avx2_to_float(halves & ~(halves >> 1)) >> 23;
}

/* hc_word_key() without the plane, in the order of avx2_low_halves(). */
static __always_inline __hc_avx2 u32x8 shape_keys(u64x4 a, u64x4 b)
{
	const u32x8 each16 = avx2_all32(0x10001);
	const u32x8 weights = avx2_all32(HC_SHAPE(1, 0) << 16 | HC_SHAPE(0, 1));
	u32x8 aligned = (u32x8)((avx2_low_halves(a, b) & 7) == 0);
	u32x8 zeros = avx2_narrow(exponents(a), exponents(b));

	/* A sign gives no leading zeros, and the exponent of 0 gives too many. */
	zeros = avx2_subtract_floor16(each16 * (127 + 31), zeros);
	zeros = avx2_min16(zeros, each16 * 32);
	return avx2_dot16(zeros, weights) + (aligned & HC_SHAPES);
}

struct four {
	u64x4 residuals;
	u64x4 planes;
};

static __always_inline __hc_avx2 struct four settle_four(struct hc_word_choices *choices, long i,
							 long gap, u64x4 moved)
{
	u64x4 word = avx2_at64(hc_word_copy(choices) + i) ^ BIAS;
	u64x4 same = avx2_at64(&choices->same[i + gap]);
	u64x4 linear = avx2_at64(&choices->linear[i + gap]);
	u64x4 better = (u64x4)((s64x4)same > (s64x4)word), best = avx2_select(better, word, same);
	struct four four;

	four.planes = HC_PLANE(HC_PREDICT_SAME) +
		      (better & HC_PLANE(HC_PREDICT_ZERO - HC_PREDICT_SAME));
	better = (u64x4)((s64x4)best > (s64x4)linear);
	best = avx2_select(better, linear, best);
	four.planes = avx2_select(better, avx2_all64(HC_PLANE(HC_PREDICT_LINEAR)), four.planes);
	four.residuals = avx2_select(moved, same, best) ^ BIAS;
	avx2_at64(&choices->residuals[i]) = four.residuals;
	return four;
}

/* Picks each word's predictor, and closes the gaps between the parts. */
static __always_inline __hc_avx2 void settle_line(struct hc_word_choices *choices, long i, long gap)
{
	u32x8 distances = avx2_at32(&choices->distances[i + gap]);
	u32x8 moved = (u32x8)(distances != avx2_at32(&choices->distances[i + gap - 1]));
	u32x8 mixed = avx2_reorder(moved);
	struct four a = settle_four(choices, i, gap, (u64x4)avx2_weave_low(mixed, mixed));
	struct four b = settle_four(choices, i + 4, gap, (u64x4)avx2_weave_high(mixed, mixed));
	u32x8 planes = avx2_low_halves(a.planes, b.planes) & ~mixed;

	static_assert(HC_PLANE(HC_PREDICT_NEW) == 0, "a move clears the plane");
	avx2_at32(&choices->keys[i]) = avx2_reorder(shape_keys(a.residuals, b.residuals) + planes);
	avx2_at32(&choices->distances[i]) = distances;
	choices->moved[i / 8] = avx2_signs32(moved);
}

static __hc_avx2 void settle(struct hc_word_choices *choices)
{
	u32 before = HC_FIRST_DISTANCE;
	long i = 0, k;

	for (k = 0; k < HC_PARTS; k++) {
		choices->distances[i + GAP(k) - 1] = before;
		for (; i < (k + 1) * HC_PART_WORDS; i += 8)
			settle_line(choices, i, GAP(k));
		before = choices->distances[i - 1];
	}
}

/**
 * hc_word_guess_avx2() - fill in the word choices, for levels 1 and 2
 * @enc: the encoder, for which hc_use_avx2() has said yes
 *
 * Return: a bit for each line of zeros.
 */
__hc_avx2 u64 hc_word_guess_avx2(const struct hc_encoder *enc)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	u64 zero_lines = scan(enc->block, choices);

	if (enc->level > 1)
		find_candidates(enc->space, true);
	else
		find_candidates(enc->space, false);
	walk(choices);
	settle(choices);
	return zero_lines;
}
#endif
