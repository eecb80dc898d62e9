/* SPDX-License-Identifier: GPL-2.0 */
/* The optimal canonical code for an alphabet, with its figures, and the ways to show it. */
#ifndef HUFFCTL_CODEBOOK_H
#define HUFFCTL_CODEBOOK_H

#include "alphabet.h"

#define CODE_DIGITS	"0123456789abcdefghijklmnopqrstuvwxyz"
#define MAX_RADIX	(sizeof(CODE_DIGITS) - 1)
#define MAX_LIMIT	255U
/* Beyond this, even two symbols make more than MAX_SYMBOLS groups. */
#define MAX_GROUP	16U

/* How many digits the code has, its longest codeword, and the symbols in a codeword. */
struct code_shape {
	unsigned int radix, limit, group;
};

/**
 * struct code_entry - one symbol, or one group of them
 * @weight: a symbol's weight, or a group's probability
 * @units: the weight as the integer that the code is built from
 * @length: of the codeword; 0, with no codeword, if the weight is 0
 * @codeword: its digits, or NULL
 */
struct code_entry {
	double weight;
	u64 units;
	unsigned int length;
	char *codeword;
};

/**
 * struct codebook - a code. Lengths and figures are in its own digits.
 * @alphabet: what it codes
 * @shape: what was asked for
 * @label_flags: how to show its symbols, for symbol_label()
 * @entries: in the alphabet's order; groups count up with the last symbol fastest
 * @size: how many there are
 * @coded: the entries that have a codeword, in the codewords' order
 * @used: how many those are
 * @total: @average times the sum of the alphabet's weights
 * @average: the mean length for one symbol of the alphabet
 * @entropy: the bound on @average
 * @variance: of a codeword's length
 * @longest: the length of the longest codeword
 * @average_by_group: @average for each group size up to the shape's, from 1
 */
struct codebook {
	const struct alphabet *alphabet;
	struct code_shape shape;
	unsigned int label_flags;
	struct code_entry *entries;
	unsigned int size;
	struct code_entry **coded;
	unsigned int used;
	double total, average, entropy, variance;
	unsigned int longest;
	double average_by_group[MAX_GROUP];
};

int codebook_build(struct codebook *book, const struct alphabet *alphabet,
		   struct code_shape shape);
void codebook_free(struct codebook *book);

void codebook_print_table(const struct codebook *book);
void codebook_print_json(const struct codebook *book);
void codebook_print_tree(const struct codebook *book);
void codebook_print_dot(const struct codebook *book);

#endif /* HUFFCTL_CODEBOOK_H */
