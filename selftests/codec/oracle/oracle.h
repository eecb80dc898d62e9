/* SPDX-License-Identifier: GPL-2.0 */
/* A second decoder, slow and plain, that follows Documentation/format.rst line by line. */
#ifndef HUFFCOMP_ORACLE_H
#define HUFFCOMP_ORACLE_H

#include "spec.h"

/* One for each rule of the format that a block can break. */
enum verdict {
	VALID,
	OUT_OF_BITS,
	TRAILING_BYTES,
	OUTPUT_TOO_LONG,
	UNKNOWN_MODE,
	STORED_BITS_SET,
	SEGMENT_TOO_LONG,
	SIZE_ZERO,
	SHORT_WITH_MORE,
	SHORT_WORDS,
	TOO_MANY_MATCHES,
	TOO_MANY_LITERALS,
	TOO_MANY_MOVES,
	WRONG_TOKEN_COUNT,
	UNKNOWN_CODE,
	CODE_TOO_LONG,
	CODE_OVERFULL,
	CODE_INCOMPLETE,
	LANE_NOT_USED_UP,
	UNKNOWN_TOKEN,
	OUT_OF_LITERALS,
	OFFSET_BEFORE_BLOCK,
	SIZE_EXCEEDED,
	SIZE_NOT_REACHED,
	OUT_OF_MOVES,
	MOVES_LEFT_OVER,
	VERDICTS
};

/**
 * oracle_decode() - decode a block in spec_layout, with the shared codes in spec_lengths
 * @block: any bytes
 * @size: how many
 * @output: receives the output
 * @length: receives its length, which means nothing unless the block is valid
 *
 * Return: VALID, or the first rule that the block breaks.
 */
enum verdict oracle_decode(const u8 *block, size_t size, u8 output[MAX_OUTPUT], size_t *length);

#endif /* HUFFCOMP_ORACLE_H */
