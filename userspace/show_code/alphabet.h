/* SPDX-License-Identifier: GPL-2.0 */
/* Named symbols with weights, and the three places that huffctl code gets them from. */
#ifndef HUFFCTL_ALPHABET_H
#define HUFFCTL_ALPHABET_H

#include "shim.h"

#define DIGITS		"0123456789"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define MAX_SYMBOLS	65536U
#define MAX_NAME_BYTES	255U

/* @name is UTF-8, and @weight finite and not negative. */
struct symbol {
	char *name;
	double weight;
};

/**
 * struct alphabet - symbols in the order given; start from a cleared one
 * @symbols: the symbols
 * @size: how many, at most MAX_SYMBOLS
 * @of_bytes: the names stand for bytes, so a group needs no spaces between them
 */
struct alphabet {
	struct symbol *symbols;
	unsigned int size;
	bool of_bytes;
};

/**
 * struct weights_format - what options say about a weights file; 0 leaves it to the file
 * @symbol: the symbols' column, as a heading or a number from 1
 * @weight: the weights' column, likewise; given together with @symbol
 * @separator: what is between fields
 * @point: the decimal mark
 */
struct weights_format {
	const char *symbol, *weight;
	char separator, point;
};

void alphabet_add(struct alphabet *alphabet, char *name, double weight);
double alphabet_total(const struct alphabet *alphabet);
void alphabet_free(struct alphabet *alphabet);
const char *parse_weight(const char *text, double *weight);
const char *parse_local_weight(const char *text, char point, double *weight);

void alphabet_from_list(struct alphabet *alphabet, const char *list);
int alphabet_from_bytes(struct alphabet *alphabet, FILE *in, const char *name);
int alphabet_from_weights_file(struct alphabet *alphabet, FILE *in, const char *name,
			       struct weights_format format);

#endif /* HUFFCTL_ALPHABET_H */
