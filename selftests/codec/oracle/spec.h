/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The numbers and tables of Documentation/format.rst. They are taken from that
 * page and never from kmod/, which supplies only the shared codes' lengths.
 */
#ifndef HUFFCOMP_ORACLE_SPEC_H
#define HUFFCOMP_ORACLE_SPEC_H

#include "huffcomp_codec.h"

#define MAX_OUTPUT	131072U
#define SEGMENT		4096U
#define LANES		6U
#define BATCH		64U
#define GROUP		8U
#define MAX_STREAMS	3U
#define SYMBOLS		256U
#define LONGEST_CODE	11U
#define MAX_MATCHES	1024U
#define MATCH_TOKENS	252U
#define LITERAL_CLASSES	12U
#define SAME_OFFSET	224U
#define LINES		64U
#define LINE_WORDS	8U
#define MAX_MOVES	512U
#define TOKENS_BITS	10U

enum mode { STORED, REPEAT, HUFFMAN, MATCH, WORD, MODES };
enum family {
	F_MASK, F_WORD, F_DISTANCE, F_MATCH, F_OFFSET, F_LITERAL, F_DELTA, F_LENGTHS, FAMILIES
};
enum predictor { PREDICT_NEW, PREDICT_SAME, PREDICT_LINEAR, PREDICT_ZERO };

/* Stands for @base plus @step times a field of @bits extra bits. */
struct number {
	u32 base;
	unsigned int bits;
	unsigned int step;
};

struct word_token {
	enum predictor predictor;
	const char *low, *high;
};

extern const struct word_token spec_word_tokens[SYMBOLS];
/* The shared codes in force: at first the built-in ones. */
extern const struct hc_lengths *spec_lengths;
/* The layout in force: at first lanes. */
extern enum hc_layout spec_layout;

unsigned int spec_family_size(enum family family);
unsigned int spec_family_bits(enum family family);
const u8 *spec_shared_lengths(enum family family, unsigned int number);
void spec_codewords(const u8 lengths[SYMBOLS], unsigned int codewords[SYMBOLS]);
struct number spec_reach(u8 symbol);
struct number spec_literal_count(u8 token);
struct number spec_match_length(u8 token);
struct number spec_shape(const char *shape);

#endif /* HUFFCOMP_ORACLE_SPEC_H */
