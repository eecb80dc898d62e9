/* SPDX-License-Identifier: GPL-2.0 */
/* Repeatable random numbers, the same on every machine. */
#ifndef HUFFCOMP_ORACLE_DICE_H
#define HUFFCOMP_ORACLE_DICE_H

#include "spec.h"

/* Set this to seed the generator; any value will do. */
extern u64 dice_state;

u64 roll(void);
unsigned int below(unsigned int limit);
bool one_in(unsigned int n);
unsigned int pick(unsigned int low, unsigned int high);
void roll_symbols(u8 *symbols, size_t count);

#endif /* HUFFCOMP_ORACLE_DICE_H */
