// SPDX-License-Identifier: GPL-2.0
/* Each page and its settings, as a function of the plan and the page's index. */
#include "soak.h"

/* generate() is slower than the codec, so a batch cuts its pages from this much. */
static u8 generated_bytes[3 * LARGEST_PAGE];
static const struct material generated = { generated_bytes, sizeof(generated_bytes) };

/* SplitMix64. Unlike random(), it costs nothing to seed for each page. */
static u64 roll(u64 *dice)
{
	u64 value = *dice += 0x9e3779b97f4a7c15ULL;

	value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9ULL;
	value = (value ^ value >> 27) * 0x94d049bb133111ebULL;
	return value ^ value >> 31;
}

static u64 first_dice(const struct plan *plan, u32 number)
{
	u64 dice = (u64)plan->seed << 32 | number;

	return roll(&dice);
}

static u32 roll_below(u64 *dice, u32 limit)
{
	return (roll(dice) >> 32) * limit >> 32;
}

/* From 1 to @limit, and often far below it. */
static u32 roll_length(u64 *dice, u32 limit)
{
	u32 shift = roll_below(dice, fls(limit));

	return 1 + roll_below(dice, limit >> shift);
}

/**
 * begin_batch() - seed random() for a batch, and generate its material
 * @plan: the plan
 * @batch: its number
 */
void begin_batch(const struct plan *plan, u32 batch)
{
	srandom(first_dice(plan, ~batch));
	for (size_t at = 0, size; at < generated.size; at += size) {
		size = min_t(size_t, 4096 << below(5), generated.size - at);
		generate(generated_bytes + at, size, below(NR_KINDS));
	}
}

/* The slow levels get few pages, or they would take most of the time. */
static unsigned int level_weight(unsigned int level)
{
	static const u8 weights[] = { 10, 40, 38, 10 };

	return level < ARRAY_SIZE(weights) ? weights[level] : 2;
}

static unsigned int roll_level(u64 *dice)
{
	unsigned int total = 0, level, left;

	for (level = 0; level <= HC_LEVEL_MAX; level++)
		total += level_weight(level);
	left = roll_below(dice, total);
	for (level = 0; left >= level_weight(level); level++)
		left -= level_weight(level);
	return level;
}

/**
 * choose_trial() - decide on a page's settings
 * @trial: the result
 * @plan: the plan
 * @index: the page's number
 */
void choose_trial(struct trial *trial, const struct plan *plan, u32 index)
{
	static const u8 tables[] = {
		BUILTIN_TABLES, RANDOM_TABLES, BUILTIN_TABLES, LONGEST_CODEWORDS,
		BUILTIN_TABLES, RANDOM_TABLES,
	};
	static const u8 sources[] = {
		CAPTURED, SPLICED, SPLICED, MUTATED, MUTATED, MUTATED, GENERATED, GENERATED,
	};
	unsigned int variants = hc_last_variant() + 1, size;
	u64 *dice = &trial->dice;

	*dice = first_dice(plan, index);
	trial->index = index;
	trial->tables = tables[index / BATCH_PAGES % ARRAY_SIZE(tables)];
	/* The period is prime to that of the tables. */
	trial->layout = index / BATCH_PAGES % 5 < 2 ? HC_LAYOUT_LANES : HC_LAYOUT_PLANES;
	size = roll_below(dice, 400);
	trial->size = (size < 5) + (size < 1);
	trial->source = sources[roll_below(dice, ARRAY_SIZE(sources))];
	trial->level = roll_level(dice);
	trial->writer = roll_below(dice, variants);
	trial->reader = (trial->writer + 1 + roll_below(dice, variants - 1)) % variants;
	/* In planes only the last variant has much code of its own, so it mostly takes part. */
	if (trial->layout == HC_LAYOUT_PLANES && roll_below(dice, 4)) {
		trial->reader = variants - 1;
		trial->writer = roll_below(dice, max(variants - 1, 1U));
		if (roll_below(dice, 2))
			swap(trial->reader, trial->writer);
	}
	trial->compared = !roll_below(dice, plan->compare);
}

/* Mostly at a word, since the word model finds little in what has slipped by a byte. */
static void cut(u8 *piece, u32 size, const struct material *material, u64 *dice)
{
	static const u16 alignments[] = { 1, 8, 8, 8, 8, 8, 64, 4096 };
	u32 alignment = alignments[roll_below(dice, ARRAY_SIZE(alignments))];
	u32 start = roll_below(dice, material->size - size + 1) & -alignment;

	memcpy(piece, material->data + start, size);
}

static void cut_any(u8 *piece, u32 size, const struct plan *plan, u64 *dice)
{
	cut(piece, size, roll_below(dice, 4) ? &plan->corpus : &generated, dice);
}

static void splice_pieces(u8 *page, u32 size, const struct plan *plan, u64 *dice)
{
	u32 grain = roll_below(dice, 4) ? 8 : 1;

	for (u32 at = 0, length; at < size; at += length) {
		length = min(grain * roll_length(dice, size / grain - 1), size - at);
		cut_any(page + at, length, plan, dice);
	}
}

enum edit { FLIP_BIT, FILL, COPY, INSERT, ADD_TO_FIELD, SCRAMBLE_FIELD, NR_EDITS };

/* In each of a row of records. */
static void edit_field(u8 *start, u32 length, enum edit edit, u64 *dice)
{
	u32 stride = 8 * roll_length(dice, 16);
	u64 bits = U64_MAX >> roll_below(dice, 64), step = roll(dice) & bits;

	for (u32 at = 0; at + 8 <= length; at += stride) {
		u64 word = get_unaligned_le64(start + at);

		word += edit == ADD_TO_FIELD ? step * (at / stride) : roll(dice) & bits;
		put_unaligned_le64(word, start + at);
	}
}

static void mutate(u8 *page, u32 size, u64 *dice)
{
	u32 at = roll_below(dice, size), length = roll_length(dice, size - at);
	enum edit edit = roll_below(dice, NR_EDITS);

	switch (edit) {
	case FLIP_BIT:
		page[at] ^= BIT(roll_below(dice, 8));
		break;
	case FILL:
		memset(page + at, roll_below(dice, 2) ? 0 : page[at], length);
		break;
	case COPY:
		memmove(page + at, page + roll_below(dice, size - length + 1), length);
		break;
	case INSERT:
		memmove(page + at + length, page + at, size - at - length);
		break;
	default:
		edit_field(page + (at & ~7), length, edit, dice);
	}
}

static void flip_bits(u8 *word, u32 bits)
{
	put_unaligned_le32(get_unaligned_le32(word) ^ bits, word);
}

/*
 * Makes the low halves of all words but the first XOR to @index, so that no two
 * pages are equal. Changing any one of them does that. So does changing all, as
 * they are odd in number, and that lets a page of one repeated word remain one.
 */
static void make_unique(u8 *page, u32 size, u32 index, u64 *dice)
{
	u32 change = index;

	for (u32 at = 8; at < size; at += 8)
		change ^= get_unaligned_le32(page + at);
	if (memcmp(page, page + 8, size - 8))
		flip_bits(page + 8 + 8 * roll_below(dice, size / 8 - 1), change);
	else
		for (u32 at = 0; at < size; at += 8)
			flip_bits(page + at, change);
}

/**
 * make_page() - make a page, after begin_batch() for its batch
 * @page: the result
 * @trial: from choose_trial()
 * @plan: the plan
 */
void make_page(u8 *page, struct trial *trial, const struct plan *plan)
{
	u32 size = SIZE_BYTES(trial->size);
	u64 *dice = &trial->dice;

	switch (trial->source) {
	case CAPTURED:
		cut(page, size, &plan->corpus, dice);
		break;
	case SPLICED:
		splice_pieces(page, size, plan, dice);
		break;
	case MUTATED:
		cut_any(page, size, plan, dice);
		for (u32 edits = roll_length(dice, 32); edits--;)
			mutate(page, size, dice);
		break;
	default:
		cut(page, size, &generated, dice);
	}
	make_unique(page, size, trial->index, dice);
}
