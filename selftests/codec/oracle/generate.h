/* SPDX-License-Identifier: GPL-2.0 */
/* Random blocks, which depend only on dice_state. */
#ifndef HUFFCOMP_ORACLE_GENERATE_H
#define HUFFCOMP_ORACLE_GENERATE_H

#include "dice.h"
#include "oracle.h"

#define MAX_GENERATED	(MAX_OUTPUT + 2 * SEGMENT)

/* What the valid blocks generated so far have held. */
struct census {
	bool symbols[FAMILIES][SYMBOLS];
	bool longest_segment, most_matches, most_moves;
};

extern struct census census;

/**
 * generate_block() - make a block from any of the format, not just what the encoder uses
 * @block: receives the block
 * @flaw: VALID, or a rule to break by as little as possible
 *
 * Return: its size.
 */
size_t generate_block(u8 block[MAX_GENERATED], enum verdict flaw);

#endif /* HUFFCOMP_ORACLE_GENERATE_H */
