/* SPDX-License-Identifier: GPL-2.0 */
/* Generated input. It depends on random() alone, and is the same on every machine. */
#ifndef HUFFCOMP_KINDS_H
#define HUFFCOMP_KINDS_H

#include <stdlib.h>

#include "shim.h"

enum kind {
	/* Like the memory of programs. */
	LATIN, CYRILLIC, CHINESE, LATIN_UTF16, CHINESE_UTF16, HEX, BASE64, DOUBLES, FLOATS,
	HEAP, HEAP_32, PACKED_RECORDS, NEARLY_ZERO, ZERO_LINES, COUNTERS, PATTERN, REPEAT, NOISE,
	NUMBER_LINES, LOG_LINES, CSV, JSON, TABLE_ROWS,
	/* Simple data, on which a wrong guess of the model costs many times the right one. */
	FIRST_CLIFF,
	INTEGERS = FIRST_CLIFF, RAMP_16, FLOAT_RAMP, COLUMNS, ZEROS_AND_ONES, FEW_LETTERS,
	INT8_WEIGHTS, PERIOD_4096, PERIOD_5000, ODD_PERIOD,
	/* Made to strain a buffer or a loop of the codec. */
	FIRST_HOSTILE,
	SHORT_MATCHES = FIRST_HOSTILE, TWO_LETTERS, COPIES, WIDE_WORDS, RESTLESS_WORDS,
	ANY_SHAPE, SKEWED, PATCHWORK,
	NR_KINDS
};

const char *kind_name(enum kind kind);
void generate(u8 *data, size_t size, enum kind kind);

static inline unsigned int below(unsigned int limit)
{
	return random() % limit;
}

#endif /* HUFFCOMP_KINDS_H */
