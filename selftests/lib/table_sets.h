/* SPDX-License-Identifier: GPL-2.0 */
/* Code lengths to build the shared tables from. They depend on random() alone. */
#ifndef HUFFCOMP_TABLE_SETS_H
#define HUFFCOMP_TABLE_SETS_H

#include <stdlib.h>

#include "huffcomp_codec.h"
#include "huffman/code.h"
#include "kinds.h"

enum table_set { BUILTIN_TABLES, RANDOM_TABLES, LONGEST_CODEWORDS, NR_TABLE_SETS };

/* The layout that TEST_LAYOUT names, or lanes. */
static inline enum hc_layout test_layout(void)
{
	return strcmp(getenv("TEST_LAYOUT") ?: "", hc_layout_name(HC_LAYOUT_PLANES)) ?
	       HC_LAYOUT_LANES : HC_LAYOUT_PLANES;
}

static inline void make_code(u8 lengths[HC_CODE_SYMBOLS], enum table_set set)
{
	static struct huff_scratch scratch;
	unsigned int first = below(HC_CODE_SYMBOLS), spread = 1 + below(16);
	u32 counts[HC_CODE_SYMBOLS];

	for (unsigned int i = 0; i < HC_CODE_SYMBOLS; i++)
		counts[i] = set == RANDOM_TABLES ? 1 << below(spread) : 1;
	/* Three symbols take seven eighths of the code, which leaves 11 bits for nearly all. */
	for (unsigned int i = 0; set == LONGEST_CODEWORDS && i < 3; i++)
		counts[(first + i) % HC_CODE_SYMBOLS] = 1024 << i;
	huff_lengths_from_counts(lengths, counts, HC_CODE_MAX_BITS, &scratch);
}

static inline void make_lengths(struct hc_lengths *lengths, enum table_set set)
{
	*lengths = hc_builtin_lengths;
	for (unsigned int i = 0; set != BUILTIN_TABLES && i < HC_NR_CODES; i++)
		make_code(lengths->code[i], set);
}

#endif /* HUFFCOMP_TABLE_SETS_H */
