/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lookup tables for a canonical code. Streams are packed from the least
 * significant bit up, so the tables hold each codeword reversed.
 */
#ifndef HUFFCOMP_TABLE_H
#define HUFFCOMP_TABLE_H

#include "code.h"

void huff_fill_encode(u32 table[HUFF_SYMBOLS], const struct huff_code *code);
void huff_fill_decode(u16 *table, unsigned int width, const struct huff_code *code);

#endif /* HUFFCOMP_TABLE_H */
