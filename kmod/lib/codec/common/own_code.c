// SPDX-License-Identifier: GPL-2.0
/* Giving a stream a code of its own, where that pays for its lengths and its time. */
#include "encoder.h"

/* Several counters a symbol keep a run of one symbol from waiting on one counter. */
static void count_symbols(struct hc_own_scratch *own, const struct hc_stream *stream)
{
	const u8 *symbol = stream->symbols, *end = symbol + stream->count;
	unsigned int i, k;

	memset(own->counts, 0, sizeof(own->counts));
	for (; end - symbol >= 8; symbol += 8) {
#pragma GCC unroll 16
		for (k = 0; k < 8; k++)
			own->counts[k][symbol[k]]++;
	}
	while (symbol < end)
		own->counts[0][*symbol++]++;
	for (i = 0; i < HUFF_SYMBOLS / 4; i++) {
#pragma GCC unroll 16
		for (k = 1; k < 8; k++)
			own->fours[0][i] += own->fours[k][i];
	}
}

#define SAMPLE			64
/* The shared code counts for as much as 2 to this power symbols of the sample. */
#define PRIOR_BITS		5

/*
 * Guesses from a sample whether a stream's shared code suits it. One that fits well
 * gives less than 50 bits.
 *
 * Think of a code that starts as the shared one, and learns from each symbol of the
 * sample. It gains whenever a symbol comes back sooner than the shared code expects.
 * This adds up those gains, at a twentieth of the cost of hc_try_own_code().
 */
static __always_inline unsigned int misfit(const struct hc_encoder *enc,
					   const struct hc_stream *stream, unsigned int cpu)
{
	/* An odd step does not fall in with the fields of records. */
	unsigned long i, step = (stream->count / SAMPLE - 1) | 1, zeros = 0;
	const u32 *table = enc->tables->encode[stream->code];
	u16 *seen = enc->space->own.counts[0];

	hc_clear(seen, sizeof(enc->space->own.counts[0]));
#pragma GCC unroll 4
	for (i = 0; i < SAMPLE; i++) {
		unsigned long symbol = stream->symbols[i * step];
		u32 odds = (seen[symbol]++ << table[symbol] % 32) + BIT(PRIOR_BITS);

		zeros += hc_leading_zeros(odds, cpu);
	}
	return SAMPLE * (31 - PRIOR_BITS) - zeros;
}

HC_CPU_VARIANTS(unsigned int, misfit,
		(const struct hc_encoder *enc, const struct hc_stream *stream), enc, stream)

/* What the lengths of a code tend to cost: this, and this for each symbol that it has. */
#define LENGTHS_BITS		200
#define LENGTHS_SYMBOL_BITS	2

/* Gives the stream's size in @shared. Returns about how many bits its own code would save. */
static __always_inline int estimate_saving(const struct hc_encoder *enc,
					   const struct hc_stream *stream, u32 *shared,
					   unsigned int cpu)
{
	const u32 *table = enc->tables->encode[stream->code];
	const struct hc_own_scratch *own = &enc->space->own;
	u32 i, bits = 0, logs = 0, used = 0, entropy;

	for (i = 0; i < HUFF_SYMBOLS; i++) {
		u32 count = own->sums[i];

		bits += count * (u8)table[i];
		logs += count * hc_log2_roughly(count, cpu);
		used += !!count;
	}
	*shared = bits;
	entropy = (stream->count * hc_log2_roughly(stream->count, cpu) - logs) / 256;
	/* No codeword is shorter than a bit. */
	entropy = max_t(u32, entropy, stream->count);
	return bits - entropy - LENGTHS_BITS - LENGTHS_SYMBOL_BITS * used;
}

HC_CPU_VARIANTS(int, estimate_saving,
		(const struct hc_encoder *enc, const struct hc_stream *stream, u32 *shared),
		enc, stream, shared)

/* Returns the stream's size in bits, the code's lengths included. */
static u32 make_code(const struct hc_encoder *enc, struct hc_stream *stream)
{
	const u32 *table = enc->tables->encode[hc_families[HC_OWN_LENGTHS].first];
	struct hc_own_scratch *own = &enc->space->own;
	const u16 *counts = own->sums;
	u32 i, bits = 0, least = stream->count / 1000;

	/* Rare symbols seem commoner, so that the length limit, which is slow, seldom applies. */
	for (i = 0; i < HUFF_SYMBOLS; i++)
		own->weights[i] = hc_select_below(counts[i] - 1U, least, least, counts[i]);
	huff_lengths_from_counts(own->lengths, own->weights, HUFF_LANE_BITS, &own->huff);
	for (i = 0; i < HC_OWN_SYMBOLS; i++) {
		u8 even = own->lengths[2 * i], odd = own->lengths[2 * i + 1];

		stream->own[i] = even | odd << 4;
		bits += counts[2 * i] * even + counts[2 * i + 1] * odd + (u8)table[stream->own[i]];
	}
	return bits;
}

/**
 * hc_try_own_code() - give a stream its own code if that is enough smaller
 * @enc: the encoder
 * @stream: not empty, with a shared code chosen
 * @margin: the bytes that it must save
 *
 * Return: the stream's size in bits, in the code that it now has.
 */
u32 hc_try_own_code(const struct hc_encoder *enc, struct hc_stream *stream, unsigned int margin)
{
	u32 shared, own;

	count_symbols(&enc->space->own, stream);
	if (HC_CPU_CALL(enc->cpu, estimate_saving, enc, stream, &shared) <= (int)(8 * margin))
		return shared;
	own = make_code(enc, stream);
	if (own + 8 * margin >= shared)
		return shared;
	stream->code = HC_OWN_CODE;
	return own;
}

/* In this many symbols, even a misfit too small for a sample to show is worth a code. */
#define LONG_STREAM		1600

static bool deserves_own_code(const struct hc_encoder *enc, const struct hc_parse *parse,
			      const struct hc_stream *stream)
{
	const struct hc_level *level = enc->level;
	unsigned int least = parse->deltas ? level->own_in_records : level->own_count;

	if (!(level->own_families & BIT(stream->family)) || stream->count < least)
		return false;
	if (!level->own_doubt || stream->count >= LONG_STREAM)
		return true;
	return HC_CPU_CALL(enc->cpu, misfit, enc, stream) > level->own_doubt;
}

/**
 * hc_choose_own_codes() - give their own codes to the streams that the level allows one
 * @enc: the encoder
 * @parse: after hc_choose_codes(); its size is corrected
 */
void hc_choose_own_codes(const struct hc_encoder *enc, struct hc_parse *parse)
{
	struct hc_stream *stream;

	for (stream = parse->streams; stream < parse->streams + parse->nr_streams; stream++) {
		if (!deserves_own_code(enc, parse, stream))
			continue;
		parse->size -= stream->bits / 8;
		parse->size += hc_try_own_code(enc, stream, enc->level->own_margin) / 8;
	}
}
