/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Interleaved coding. Symbol i of a stream goes to bit stream, or lane,
 * i % HUFF_LANES, so that the CPU has several independent lookups in flight.
 * Any number of streams can follow each other in one set of lanes.
 */
#ifndef HUFFCOMP_LANES_H
#define HUFFCOMP_LANES_H

#include "bits.h"
#include "table.h"

#define HUFF_LANES		6U
/* The longest codeword in a lane, and the width of its decode tables. */
#define HUFF_LANE_BITS		11U

/* The most bytes that @symbols symbols in @streams streams add to one lane. */
#define HUFF_LANE_SIZE(symbols, streams) \
	DIV_ROUND_UP(((symbols) / HUFF_LANES + (streams)) * HUFF_LANE_BITS, 8)

void huff_encode_lanes(struct huff_writer lanes[HUFF_LANES], const u32 table[HUFF_SYMBOLS],
		       const u8 *symbols, unsigned int count, unsigned int cpu);

/* Lane k goes on at bit @pos[k] of @data. */
struct huff_lane_reader {
	const u8 *data;
	unsigned long pos[HUFF_LANES];
};

void huff_decode_lanes(struct huff_lane_reader *lanes, const u16 *table, u8 *symbols,
		       unsigned int count, unsigned int cpu);

#endif /* HUFFCOMP_LANES_H */
