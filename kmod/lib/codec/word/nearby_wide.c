// SPDX-License-Identifier: GPL-2.0
/*
 * The first pass and the walk of nearby.c in vectors. The walk goes as that of guess_vector.h,
 * a line of words at a step.
 */
#include "nearby.h"

#if HC_WIDE_CODE
#include "word_wide.h"

#define GROUP	(2L * HC_LINE_WORDS)

static_assert(HC_NEARBY == GROUP, "a group's nearby words are in itself and the one before");

/* Puts before the copy what lies before the segment. */
static __wide_inline void fill_window(const struct hc_encoder *enc)
{
	u64 *copy = hc_word_copy(&enc->space->word_choices);
	long i;

#pragma GCC unroll 24
	for (i = -HC_LINEAR_LIMIT; i < 0; i += HC_LINE_WORDS)
		wide_at64(copy + i) = wide_all64(0);
	for (i = -GROUP; enc->start && i < 0; i += HC_LINE_WORDS)
		wide_at64(copy + i) = wide_at64(enc->block + enc->start + 8 * i);
}

static __wide_inline wide_u32 merits_of(wide_u32 low, wide_u32 high)
{
	return wide_leading_zeros32(low) + wide_leading_zeros32(high);
}

#define RIVAL(back) \
	wide_xor_or32(wide_slide32(before, own, (back) + 1), own, wide_all32(back))
#define BEST_OF_FOUR(back) \
	wide_min32(wide_min32(RIVAL(back), RIVAL((back) + 1)), \
		   wide_min32(RIVAL((back) + 2), RIVAL((back) + 3)))

/* The arguments are fingerprints. */
static __wide_inline wide_u32 most_alike(wide_u32 before, wide_u32 own)
{
	return wide_min32(wide_min32(BEST_OF_FOUR(0), BEST_OF_FOUR(4)),
			  wide_min32(BEST_OF_FOUR(8), BEST_OF_FOUR(12))) % HC_NEARBY + 1;
}

/* @here has the indices, in the block, of the group at @i. */
static __wide_inline void set_group_bars(struct hc_word_choices *choices, long i, wide_u32 here,
					 struct hc_halves before, struct hc_halves words)
{
	wide_u32 near = most_alike(HC_FINGERPRINT(before.low, before.high),
				   HC_FINGERPRINT(words.low, words.high));
	wide_u32 source = WIDE_INDEX32 + HC_NEARBY - near;
	wide_u32 rivals = merits_of(words.low ^ wide_pick2_32(source, before.low, words.low),
				    words.high ^ wide_pick2_32(source, before.high, words.high));
	struct hc_halves others = hc_halves_at(choices->others + i);
	wide_u32 bars = merits_of(others.low, others.high);
	wide_u32 distances = here - wide_32_from_16(half_at(choices->candidates + i));
	wide_u32 next = here + 1 - wide_32_from_16(half_at(choices->candidates + i + 1));

	distances = wide_replace32(wide_at_least32(rivals, bars), distances, near);
	bars = wide_max32(bars, rivals);
	bars = wide_replace32(wide_differ32(distances, next), bars,
			      (wide_u32)wide_excess8((wide_u8)bars,
						     (wide_u8)wide_all32(HC_MOVE_BITS)));
	bars = wide_keep32(wide_below32(merits_of(words.low, words.high), bars + HC_ZERO_HANDICAP),
			   bars);
	half_at(choices->wide.bars + i) = wide_32_to_16(bars);
	half_at(choices->candidates + i) = wide_32_to_16(distances);
	put_unaligned_le16(wide_overlap32(words.low | words.high, wide_all32(U32_MAX)),
			   choices->wide.nonzero + i / HC_LINE_WORDS);
}

static noinline __wide void set_bars(struct hc_word_choices *choices, u32 base)
{
	struct hc_halves before = hc_halves_at(hc_word_copy(choices) - GROUP), words;
	long i;

	/* The word after the last has a distance of 0, and none beyond the segment moves. */
	choices->candidates[HC_WORDS] = base + HC_WORDS;
	half_at(choices->wide.bars + HC_WORDS) = (half_u8) {};
	for (i = 0; i < HC_WORDS; i += GROUP, before = words) {
		words = hc_halves_at(hc_word_copy(choices) + i);
		set_group_bars(choices, i, WIDE_INDEX32 + (u32)(base + i), before, words);
	}
}

/* @movable has a bit for each word of the next step that may move. */
struct cursor {
	long index;
	long distance;
	u64 movable;
};

/*
 * Tries the distance in force on a line's worth of words, and goes on to the first that would
 * move. After the first segment, predictions come from @source itself. If that changes, the word
 * could want to move for ever, so it is told not to. And a short distance could read past the
 * source's end, so it takes its words from the copy.
 */
static __wide_inline void step(struct hc_word_choices *choices, const u8 *source,
			       struct cursor *at, long gap, bool later)
{
	const u8 *copy = (const u8 *)hc_word_copy(choices), *near;
	long i = at->index, distance = at->distance;
	wide_u64 words = wide_at64(copy + 8 * i), earlier, same, linear;
	u64 moves;

	near = (later && distance >= HC_LINE_WORDS ? source : copy) + 8 * (i - distance);
	earlier = wide_at64(near);
	same = words ^ earlier;
	linear = words ^ (earlier + earlier - wide_at64(near - 8 * hc_linear_step(distance)));
	/* No subscripts, since UBSAN's checks of them would spill the vectors. */
	wide_at64(choices->same + i + gap) = same;
	wide_at64(choices->linear + i + gap) = linear;
	quarter_at(choices->wide.in_force + i + gap) = quarter_all16(distance);
	moves = wide_below64(wide_max64(hc_merits(same), hc_merits(linear)),
			     wide_64_from_16(quarter_at(choices->wide.bars + i)));
	OPTIMIZER_HIDE_VAR(moves);
	if (later) {
		moves &= at->movable;
		at->movable = U64_MAX - !!moves;
	}
	at->index = i + __ffs64(moves | BIT(HC_LINE_WORDS));
	at->distance = hc_select_equal(moves, 0, distance, *(choices->candidates + at->index));
}

static __wide_inline void walk_parts(const struct hc_encoder *enc, bool later)
{
	struct hc_word_choices *choices = &enc->space->word_choices;
	const u8 *source = enc->block + enc->start;
	struct cursor at[HC_PARTS];
	unsigned int k;
	bool busy;

#pragma GCC unroll 16
	for (k = 0; k < HC_PARTS; k++)
		at[k] = (struct cursor){
			k ? k * HC_PART_WORDS - HC_RUN_UP : 0, HC_FIRST_DISTANCE, U64_MAX
		};
	do {
		busy = false;
#pragma GCC unroll 16
		for (k = 0; k < HC_PARTS; k++) {
			if (at[k].index < (k + 1) * HC_PART_WORDS) {
				step(choices, source, &at[k], HC_GAP(k), later);
				busy = true;
			}
		}
	} while (busy);
}

static noinline __wide void walk_first(const struct hc_encoder *enc)
{
	walk_parts(enc, false);
}

static noinline __wide void walk_later(const struct hc_encoder *enc)
{
	walk_parts(enc, true);
}

/**
 * hc_word_nearby_wide() - find each word's distance and residuals, for hc_word_pack_wide()
 * @enc: the encoder
 */
__wide void hc_word_nearby_wide(const struct hc_encoder *enc)
{
	fill_window(enc);
	set_bars(&enc->space->word_choices, enc->start / 8);
	if (enc->start)
		walk_later(enc);
	else
		walk_first(enc);
}
#endif
