/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the proved parts need from each other, and promise each other.
 *
 * A function's own proof assumes what it needs and checks what it promises. Its
 * callers' proofs do the reverse, in a stand-in. Both take the conditions from here.
 */
#ifndef HUFFCOMP_CONTRACTS_H
#define HUFFCOMP_CONTRACTS_H

#include "proof.h"
#include "codec/common/tables.h"

/*
 * huff_code_init() promises these with HUFF_VALID, and filling a table needs them.
 * For each length from 1, @taken says how many strings of that many bits start with
 * a codeword, and it is no more than there are.
 */
#define CODE_IS_SOUND(code, taken) \
	(!(code)->end[0] && !(taken)[0] && (code)->max_bits <= HUFF_MAX_BITS)
#define LENGTH_IS_SOUND(code, taken, bits)						\
	((code)->end[(bits) - 1] <= (code)->end[bits] && (code)->end[bits] <= HUFF_SYMBOLS && \
	 (taken)[bits] == 2 * (taken)[(bits) - 1] + (u16)((code)->end[bits] -		\
							  (code)->end[(bits) - 1]) &&	\
	 (taken)[(bits) - 1] <= BIT((bits) - 1) && (taken)[bits] <= BIT(bits))

/* huff_fill_decode() promises this of each entry, and huff_decode_lanes() needs it. */
#define ENTRY_IS_SOUND(entry, width)	(((entry) & 0xff) <= (width))

/* hc_tables_build() promises these for each symbol, and the models need them. */
#define REACH_BITS	11U
#define WORD_BITS	64U
#define MATCH_BITS	24U

#define WORD_IS_SOUND(tables, i) \
	((tables)->word.bits[i] <= WORD_BITS && \
	 ((tables)->word.linear[i] == 0 || (tables)->word.linear[i] == -1))
#define MASK_IS_SOUND(line, i)		((line)->count[i] <= HC_LINE_WORDS)
#define MATCH_IS_SOUND(tables, i)	((tables)->match.bits[i] <= MATCH_BITS)
#define REACH_IS_SOUND(tables, i)	((tables)->reach.bits[i] <= REACH_BITS)

/* At least the bits that @count symbols take from a lane. 59 / 32 is just over 11 / 6. */
#define LANE_BITS(count)	((u16)(((u16)(count) * 59U >> 5) + HUFF_LANE_BITS))
#define LANE_REACH(pos, count)	((u32)(pos) + LANE_BITS(count))

/* huff_decode_lanes() needs this of each lane, and promises to stay within LANE_REACH(). */
#define LANE_HAS_ROOM(pos, count, size) \
	((size) >= 8 && (pos) <= 8 * (size) && (count) <= HC_SEGMENT && \
	 LANE_REACH(pos, count) <= 8 * ((size) - 8))

/*
 * huff_add_batches() needs this of a list, since it writes one batch more than it may keep.
 * It promises BATCHES_OF() more, which follow each other in the stream's buffer.
 */
#define LIST_HAS_ROOM(listed, count, room) \
	((count) <= HC_SEGMENT && (listed) + (count) / HUFF_BATCH < (room))
#define BATCHES_OF(count)	DIV_ROUND_UP(count, HUFF_BATCH)

/*
 * huff_decode_planes() needs this, and for each batch a decoder with any contents and a whole
 * batch of bytes to write. It promises to stay within PLANES_REACH().
 */
#define PLANES_HAVE_ROOM(pos, batches, size) \
	((pos) <= 8U * (size) && (batches) <= U8_MAX && \
	 PLANES_REACH(pos, batches) + 8 * HUFF_SLACK <= 8U * (size))
#define PLANES_REACH(pos, batches)	((u32)(pos) + HUFF_PLANES * HUFF_BATCH * (u8)(batches))

#endif /* HUFFCOMP_CONTRACTS_H */
