// SPDX-License-Identifier: GPL-2.0
/* What samples of a full segment's bytes say about it, whatever the models would find. */
#include "common/encoder.h"

/* A sample is runs of four bytes, at steps that are prime and so miss no field of most records. */
#define RUN		4U
#define GLANCE_STEP	251U
#define SAMPLE_STEP	37U
#define RUNS(step)	((HC_SEGMENT - RUN) / (step) + 1)

/* Counts the bytes of a sample. Returns how many pairs of them are equal. */
static __always_inline unsigned int count_sample(const u8 *segment, unsigned long step,
						 u16 counts[HUFF_SYMBOLS], unsigned int *used)
{
	unsigned long i, k, pairs = 0;

	hc_clear(counts, HUFF_SYMBOLS * sizeof(*counts));
	for (i = 0; i < RUNS(step); i++, segment += step) {
#pragma GCC unroll 4
		for (k = 0; k < RUN; k++) {
			unsigned long earlier = counts[segment[k]]++;

			pairs += earlier;
			*used += !earlier;
		}
	}
	return pairs;
}

/* About how many bytes the segment would take in a Huffman code of its own, lengths aside. */
static __always_inline unsigned int sampled_size(const struct hc_encoder *enc, unsigned long step)
{
	unsigned int count = RUNS(step) * RUN, logs = 0, used = 0, bits;
	const u8 *segment = enc->block + enc->start;
	u16 *counts = enc->space->own.counts[0];
	unsigned long i, k;

	count_sample(segment, step, counts, &used);
	for (i = 0; i < RUNS(step); i++, segment += step) {
		u64 product = 1;

		/* A byte that is nearly all of the sample still takes a bit. */
#pragma GCC unroll 4
		for (k = 0; k < RUN; k++)
			product *= min_t(u32, counts[segment[k]], count * 5 / 8);
		logs += hc_log2_roughly(min_t(u64, product, U32_MAX), 0);
	}
	/* A sample flatters by 0.72 bits for each symbol that it has (Miller and Madow). */
	bits = count * hc_log2_roughly(count, 0) - logs + used * 185;
	return bits * (HC_SEGMENT / 8) / (256 * count);
}

/* Less than this is not worth counting every byte for. */
#define PLAIN_MARGIN	64

/**
 * hc_plain_is_smaller() - tell whether the segment is best coded as it is
 * @enc: the encoder, at a full segment
 * @size: what it takes in a model
 *
 * That is so where bytes are skewed but independent, and matches only chance.
 *
 * Return: true if Huffman coding alone takes clearly less.
 */
bool hc_plain_is_smaller(const struct hc_encoder *enc, unsigned int size)
{
	struct hc_stream all = { enc->block + enc->start, HC_SEGMENT, .family = HC_LITERALS };

	if (size <= HC_SEGMENT / 8 + PLAIN_MARGIN ||
	    sampled_size(enc, GLANCE_STEP) + 2 * PLAIN_MARGIN >= size ||
	    sampled_size(enc, SAMPLE_STEP) + PLAIN_MARGIN >= size)
		return false;
	all.code = hc_families[HC_LITERALS].first;
	return hc_try_own_code(enc, &all, 0) / 8 < size;
}

/*
 * Pointers and counts leave the top two bytes of a word zero, and text the top bit of each
 * byte. Floats and counters have about their neighbour's top byte.
 */
static bool starts_like_noise(const u8 *segment)
{
	unsigned int i, steady = 0;
	u64 tops = 0;

	for (i = 0; i < HC_LINE_WORDS; i++) {
		u64 word = hc_word(segment, i);

		if (word < BIT_ULL(48))
			return false;
		tops |= (word & HC_EACH_BYTE(0x80)) >> i;
		steady += !((word ^ hc_word(segment, i + 1)) >> 58);
	}
	return hweight64(tops) >= 16 && steady < HC_LINE_WORDS / 2;
}

/* Uniform bytes make 384 equal pairs, give or take 20. This many mean 7.6 bits a byte. */
#define MAX_PAIRS	512

static bool is_uniform(const u8 *segment, u16 counts[HUFF_SYMBOLS])
{
	unsigned int used = 0;

	return count_sample(segment, SAMPLE_STEP, counts, &used) < MAX_PAIRS;
}

#define WINDOW_STEP	(HC_SEGMENT / 8)

/* Returns the bits of both segments if the grid has the bytes at @pos, elsewhere. */
static __always_inline u32 look_up(const u8 *block, unsigned long pos, u16 *grid,
				   unsigned int bits, bool enter)
{
	u32 bytes = get_unaligned_le32(block + pos);
	u16 *slot = &grid[bytes * HC_HASH_FACTOR >> (32 - bits) % 32];
	unsigned long other = *slot * HC_GRID;

	if (enter)
		*slot = pos / HC_GRID;
	if (likely(get_unaligned_le32(block + other) != bytes))
		return 0;
	return BIT(pos / HC_SEGMENT) | BIT(other / HC_SEGMENT);
}

/*
 * Returns a bit for each segment that shares a long string with itself or another. If a
 * window lies in such a string, one of its positions is a copy of one on the grid.
 */
static u32 find_repeats(const struct hc_encoder *enc)
{
	unsigned long size = enc->block_size / HC_GRID * HC_GRID, pos, k;
	unsigned int bits = fls(size / HC_GRID - 1) + 1;
	u16 *grid = enc->space->grid;
	u32 repeats = 0;

	memset(grid, 0, sizeof(*grid) << bits);
	for (pos = HC_GRID; pos < size; pos += HC_GRID)
		repeats |= look_up(enc->block, pos, grid, bits, true);
	for (pos = WINDOW_STEP / 2; pos + HC_GRID < size; pos += WINDOW_STEP) {
		for (k = 1; k < HC_GRID; k++)
			repeats |= look_up(enc->block, pos + k, grid, bits, false);
	}
	return repeats;
}

/**
 * hc_is_noise() - tell whether a segment looks like random bytes
 * @enc: the encoder, at a full segment on which no model has started
 *
 * Return: true if samples show no common bytes, and no string that the block has twice.
 */
bool hc_is_noise(struct hc_encoder *enc)
{
	const u8 *segment = enc->block + enc->start;

	if (!starts_like_noise(segment) || !is_uniform(segment, enc->space->own.counts[0]))
		return false;
	if (!enc->repeats_known)
		enc->repeats = find_repeats(enc);
	enc->repeats_known = true;
	return !(enc->repeats & BIT(enc->start / HC_SEGMENT));
}
