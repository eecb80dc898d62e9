/* SPDX-License-Identifier: GPL-2.0 */
/* What a model makes of a segment, and what the models' parsers have in common. */
#ifndef HUFFCOMP_PARSE_H
#define HUFFCOMP_PARSE_H

#include "format.h"

/* Each step of a parser waits for the one before, so parts of a segment take turns. */
#define HC_PARTS		4U
#define HC_PART_BYTES		(HC_SEGMENT / HC_PARTS)
#define HC_PART_WORDS		(HC_WORDS / HC_PARTS)

/**
 * struct hc_stream - symbols, and the code that they are to be sent in
 * @symbols: the symbols
 * @count: how many
 * @bits: an estimate of their size in the shared code
 * @family: the &enum hc_family of codes that suit them
 * @code: the index of a shared code, or HC_OWN_CODE
 * @own: the lengths of the stream's own code, two to a byte
 */
struct hc_stream {
	const u8 *symbols;
	u16 count;
	u16 bits;
	u8 family;
	u8 code;
	u8 own[HC_OWN_SYMBOLS];
};

/**
 * struct hc_parse - what a model made of a segment
 * @mode: which model
 * @nr_streams: how many @streams it has
 * @zero_lines: for the word model, a bit for each line that it left out
 * @deltas: for the match model, the literals as differences, if that may be smaller
 * @extra: the bits that are sent as they are
 * @extra_size: their size in bytes
 * @size: an estimate of the coded size, from hc_choose_codes()
 * @streams: the symbols that are Huffman coded; see HC_TOKENS
 */
struct hc_parse {
	enum hc_mode mode;
	unsigned int nr_streams;
	u64 zero_lines;
	const u8 *deltas;
	const u8 *extra;
	unsigned int extra_size;
	unsigned int size;
	struct hc_stream streams[HC_MAX_STREAMS];
};

#endif /* HUFFCOMP_PARSE_H */
