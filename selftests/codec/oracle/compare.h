/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Holding the codec to the second decoder. Every variant that this machine has
 * is run, in guarded buffers of the exact size and with a dirty workspace. The
 * comparisons return NULL, or what went wrong.
 */
#ifndef HUFFCOMP_ORACLE_COMPARE_H
#define HUFFCOMP_ORACLE_COMPARE_H

#include "oracle.h"

/* Says which variants are compared. The coverage suite reads this. */
void print_variants(void);

/* Call this before comparing. Scrambled codes stand for a table file that suits no data. */
void use_tables(enum hc_layout layout, bool scrambled);

/* @verdict receives the second decoder's. */
const char *compare_decoders(const u8 *block, size_t size, enum verdict *verdict);

struct block {
	unsigned int size;
	u8 bytes[HC_MAX_INPUT + HC_MAX_OVERHEAD];
};

/* @room is one more output limit to try. @block receives the compressed input. */
const char *compare_round_trip(const u8 *input, size_t size, unsigned int level,
			       unsigned int room, struct block *block);

#endif /* HUFFCOMP_ORACLE_COMPARE_H */
