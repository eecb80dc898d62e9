/* SPDX-License-Identifier: GPL-2.0 */
/* Random blocks, which depend only on dice_state and on the layout and codes in force. */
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

/* Whether a block in spec_layout can have @flaw. */
bool can_generate(enum verdict flaw);

/**
 * generate_block() - make a block from any of the format, not just what the encoder uses
 * @block: receives the block
 * @flaw: VALID, or a rule to break by as little as possible; see can_generate()
 *
 * Return: its size.
 */
size_t generate_block(u8 block[MAX_GENERATED], enum verdict flaw);

#endif /* HUFFCOMP_ORACLE_GENERATE_H */
