// SPDX-License-Identifier: GPL-2.0
/* The loops that code and decode interleaved lanes. */
#include "lanes.h"

/* A round moves as many symbols through each lane as one word is sure to hold. */
#define ROWS		(HUFF_WORD_BITS / HUFF_LANE_BITS)
#define ROUND		(ROWS * HUFF_LANES)

/* From the last row to the first, so that each codeword goes in at the bottom. */
static __always_inline void encode_column(struct huff_writer *lane, const u32 *table,
					  const u8 *symbols)
{
	unsigned int row = ROWS - 1;
	/* The low byte sums the lengths; the rest of the sum is of no use. */
	unsigned int sum = table[symbols[row * HUFF_LANES]];
	u64 word = sum >> 8;

#pragma GCC unroll 16
	while (row--) {
		unsigned long symbol = symbols[row * HUFF_LANES];
		u32 entry = table[symbol];

		word = hc_or_codeword(word << entry % 64, table, symbol);
		sum += entry;
	}
	huff_put(lane, word, (u8)sum);
}

/* One lane at a time keeps its writer in registers. */
static __always_inline void encode(struct huff_writer *lanes, const u32 *table,
				   const u8 *symbols, unsigned int count, unsigned int cpu)
{
	const u8 *rounds_end = symbols + count / ROUND * ROUND, *end = symbols + count;
	unsigned int k;

	for (k = 0; k < HUFF_LANES; k++) {
		struct huff_writer lane = lanes[k];
		const u8 *next = symbols + k;
		unsigned int sum = 0;
		u64 word = 0;

		for (; next < rounds_end; next += ROUND)
			encode_column(&lane, table, next);
		for (; next < end; next += HUFF_LANES) {
			word |= (u64)(table[*next] >> 8) << (sum & 63);
			sum += table[*next];
		}
		huff_put(&lane, word, (u8)sum);
		lanes[k] = lane;
	}
}

HC_CPU_VARIANTS(void, encode,
		(struct huff_writer *lanes, const u32 *table, const u8 *symbols,
		 unsigned int count),
		lanes, table, symbols, count)

/**
 * huff_encode_lanes() - append a stream to a set of lanes
 * @lanes: each with room for HUFF_LANE_SIZE() and HUFF_SLACK bytes
 * @table: from huff_fill_encode(), with no codeword above HUFF_LANE_BITS
 * @symbols: the stream
 * @count: its length
 * @cpu: the CPU_* features that may be used; the output is the same
 */
void huff_encode_lanes(struct huff_writer lanes[HUFF_LANES], const u32 table[HUFF_SYMBOLS],
		       const u8 *symbols, unsigned int count, unsigned int cpu)
{
	HC_CPU_CALL(cpu, encode, lanes, table, symbols, count);
}

/*
 * A marker above the bits sinks as they are shifted out, and so counts them.
 * That leaves each lane one register and no addition per symbol.
 */
static __always_inline u64 refill(const u8 *data, unsigned long pos)
{
	return huff_peek(data, pos) | BIT_ULL(63);
}

static __always_inline void decode_symbol(u64 *window, const u16 *table, u8 *symbol,
					  unsigned int cpu)
{
	*symbol = hc_look_up_and_shift(window, table, HUFF_LANE_BITS, cpu) >> 8;
}

static __always_inline void decode_row(u64 *windows, const u16 *table, u8 *symbols,
				       unsigned int cpu)
{
	unsigned int k;

#pragma GCC unroll 16
	for (k = 0; k < HUFF_LANES; k++)
		decode_symbol(&windows[k], table, symbols + k, cpu);
}

static __always_inline void decode(struct huff_lane_reader *lanes, const u16 *table,
				   u8 *symbols, unsigned int count, unsigned int cpu)
{
	const u8 *data = lanes->data;
	u64 windows[HUFF_LANES];
	unsigned int k, row;

#pragma GCC unroll 16
	for (k = 0; k < HUFF_LANES; k++)
		windows[k] = refill(data, lanes->pos[k]);
	for (; count >= ROUND; count -= ROUND, symbols += ROUND) {
#pragma GCC unroll 16
		for (row = 0; row < ROWS; row++)
			decode_row(windows, table, symbols + row * HUFF_LANES, cpu);
#pragma GCC unroll 16
		for (k = 0; k < HUFF_LANES; k++) {
			lanes->pos[k] += __builtin_clzll(windows[k]);
			windows[k] = refill(data, lanes->pos[k]);
		}
	}
	for (; count >= HUFF_LANES; count -= HUFF_LANES, symbols += HUFF_LANES)
		decode_row(windows, table, symbols, cpu);
#pragma GCC unroll 16
	for (k = 0; k < HUFF_LANES; k++) {
		if (k < count)
			decode_symbol(&windows[k], table, symbols + k, cpu);
		lanes->pos[k] += __builtin_clzll(windows[k]);
	}
}

HC_CPU_VARIANTS(void, decode,
		(struct huff_lane_reader *lanes, const u16 *table, u8 *symbols, unsigned int count),
		lanes, table, symbols, count)

/**
 * huff_decode_lanes() - take the next stream from a set of lanes
 * @lanes: each with HUFF_LANE_SIZE() and HUFF_SLACK readable bytes ahead. The
 *	caller checks where they ended, once, after the last stream.
 * @table: from huff_fill_decode(), HUFF_LANE_BITS wide and without holes
 * @symbols: receives the stream
 * @count: its length
 * @cpu: the CPU_* features that may be used
 */
void huff_decode_lanes(struct huff_lane_reader *lanes, const u16 *table, u8 *symbols,
		       unsigned int count, unsigned int cpu)
{
	HC_CPU_CALL(cpu, decode, lanes, table, symbols, count);
}
