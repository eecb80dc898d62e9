// SPDX-License-Identifier: GPL-2.0
/* Quick looks at a full segment, to save running a model that would lose. */
#include "common/encoder.h"

/* A step of 73 spreads over the segment, and over the fields of records of most sizes. */
static unsigned int sampled_word(unsigned int i)
{
	return i * 73 % HC_WORDS;
}

/* Pointers and counts leave the top two bytes of a word zero. A word that does not is "wide". */
#define WIDE_SHIFT		48
/* The bits of the top byte in which neighbouring floats or samples seldom differ. */
#define STEADY_BITS		0x7e

/*
 * What each kind of word adds to a survey's score. They are the rounded weights of a
 * logistic regression for which model wins, over the memory of some thirty programs.
 */
#define WIDE_SCORE		5
#define ASCII_SCORE		3
#define SMOOTH_SCORE		(-4)

/**
 * hc_survey() - sample a segment's words, to tell which model will suit it
 * @enc: the encoder, at a full segment
 *
 * Wide words speak for the match model, and more so if they are ASCII. But those
 * that are "smooth", with about a neighbour's top byte, are probably numbers.
 *
 * Return: the result.
 */
struct hc_survey hc_survey(const struct hc_encoder *enc)
{
	const u8 *segment = enc->block + enc->start;
	unsigned int i, wide = 0, ascii = 0, smooth = 0;

#pragma GCC unroll 64
	for (i = 0; i < HC_SURVEY_WORDS; i++) {
		u64 word = hc_word(segment, sampled_word(i));
		u8 change = word >> 56 ^ segment[8 * (sampled_word(i) ^ 1) + 7];
		unsigned int is_wide = word >= BIT_ULL(WIDE_SHIFT);
		unsigned int is_ascii = !(word & HC_EACH_BYTE(0x80));
		unsigned int is_steady = !(change & STEADY_BITS);

		wide += is_wide;
		ascii += is_wide & is_ascii;
		smooth += is_wide & is_steady;
		/* Or gcc leaves the additions to the end, and keeps their terms on the stack. */
		OPTIMIZER_HIDE_VAR(wide);
		OPTIMIZER_HIDE_VAR(ascii);
		OPTIMIZER_HIDE_VAR(smooth);
	}
	return (struct hc_survey){
		.score = WIDE_SCORE * wide + ASCII_SCORE * ascii + SMOOTH_SCORE * (int)smooth,
		.wide = wide,
		.ascii = ascii,
		.smooth = smooth,
	};
}

#define SAMPLE_BYTES	(8 * HC_SURVEY_WORDS)
/* Uniform bytes make 511 equal pairs, give or take 23. This many mean 7.6 bits a byte. */
#define MAX_PAIRS	(SAMPLE_BYTES * 4 / 3)

static bool is_uniform(const u8 *segment, struct hc_noise_scratch *noise)
{
	unsigned int i, k, pairs = 0;

	memset(noise->counts, 0, sizeof(noise->counts));
	for (i = 0; i < HC_SURVEY_WORDS; i++) {
#pragma GCC unroll 16
		for (k = 0; k < 8; k++)
			pairs += noise->counts[segment[8 * sampled_word(i) + k]]++;
	}
	return pairs < MAX_PAIRS;
}

#define GRID		32U
#define WINDOWS		8U

static u32 *slot_of(struct hc_noise_scratch *noise, u32 bytes)
{
	return &noise->seen[bytes * HC_HASH_FACTOR / (U32_MAX / ARRAY_SIZE(noise->seen) + 1)];
}

/* If a window lies in a long repeat, one of its positions is a copy of one on the grid. */
static bool has_repeat(const u8 *segment, struct hc_noise_scratch *noise)
{
	unsigned int i, k, repeats = 0;

	memset(noise->seen, 0, sizeof(noise->seen));
	for (i = 0; i < HC_SEGMENT; i += GRID) {
		u32 bytes = get_unaligned_le32(segment + i);

		repeats += *slot_of(noise, bytes) == bytes;
		*slot_of(noise, bytes) = bytes;
	}
	for (i = HC_SEGMENT / WINDOWS / 2; i < HC_SEGMENT; i += HC_SEGMENT / WINDOWS) {
		for (k = 1; k < GRID; k++) {
			u32 bytes = get_unaligned_le32(segment + i + k);

			repeats += *slot_of(noise, bytes) == bytes;
		}
	}
	return repeats;
}

/**
 * hc_is_noise() - tell whether a segment looks like random bytes
 * @enc: the encoder, at a full segment
 * @survey: from hc_survey()
 *
 * Return: true if a sample shows no numbers, common bytes or repeated strings.
 */
bool hc_is_noise(const struct hc_encoder *enc, const struct hc_survey *survey)
{
	const u8 *segment = enc->block + enc->start;

	return survey->wide == HC_SURVEY_WORDS && survey->smooth < HC_SURVEY_WORDS / 8 &&
	       is_uniform(segment, &enc->space->noise) && !has_repeat(segment, &enc->space->noise);
}
