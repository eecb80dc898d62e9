// SPDX-License-Identifier: GPL-2.0
/* Quick looks at a full segment, to save running a model that would lose. */
#include "common/encoder.h"

#define EACH_BYTE(value)	(0x0101010101010101ULL * (value))

/* A step of 73 spreads over the segment, and over the fields of records of most sizes. */
static unsigned int sampled_word(unsigned int i)
{
	return i * 73 % HC_WORDS;
}

/**
 * hc_count_text() - count the words of a sample that are printable ASCII
 * @enc: the encoder, at a full segment
 *
 * Return: a count out of HC_SURVEY_WORDS.
 */
unsigned int hc_count_text(const struct hc_encoder *enc)
{
	const u8 *segment = enc->block + enc->start;
	unsigned int i, count = 0;

#pragma GCC unroll 64
	for (i = 0; i < HC_SURVEY_WORDS; i++) {
		u64 word = hc_word(segment, sampled_word(i));

		count += !((word | (word - EACH_BYTE(' '))) & EACH_BYTE(0x80));
	}
	return count;
}

/**
 * hc_count_smooth() - count the words of a sample that look like floats or samples
 * @enc: the encoder, at a full segment
 *
 * They are too large for a pointer, and have about a neighbour's top byte.
 *
 * Return: a count out of HC_SURVEY_WORDS.
 */
unsigned int hc_count_smooth(const struct hc_encoder *enc)
{
	const u8 *segment = enc->block + enc->start;
	unsigned int i, count = 0;

	for (i = 0; i < HC_SURVEY_WORDS; i++) {
		u64 word = hc_word(segment, sampled_word(i));
		u64 change = word ^ hc_word(segment, sampled_word(i) ^ 1);

		count += (word >> 48) && !((change >> 56) & 0x7e);
	}
	return count;
}

/* Most segments show a pointer or a count within a word or two. */
static bool is_all_large(const u8 *segment)
{
	unsigned int i;

	for (i = 0; i < HC_SURVEY_WORDS; i++) {
		if (!(hc_word(segment, sampled_word(i)) >> 47))
			return false;
	}
	return true;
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
 *
 * Return: true if a sample shows no numbers, common bytes or repeated strings.
 */
bool hc_is_noise(const struct hc_encoder *enc)
{
	const u8 *segment = enc->block + enc->start;

	return is_all_large(segment) && hc_count_smooth(enc) < HC_SURVEY_WORDS / 8 &&
	       is_uniform(segment, &enc->space->noise) && !has_repeat(segment, &enc->space->noise);
}
