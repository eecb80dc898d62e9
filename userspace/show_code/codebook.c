// SPDX-License-Identifier: GPL-2.0
/* The optimal canonical code for an alphabet, with its figures. */
#include <math.h>
#include <stdlib.h>

#include "cli/error.h"
#include "codebook.h"
#include "label.h"
#include "lengths.h"

/* A double holds this many decimal digits of a weight faithfully. */
#define WEIGHT_DIGITS	15

static u64 gcd(u64 a, u64 b)
{
	return b ? gcd(b, a % b) : a;
}

/*
 * Scales by a power of ten, so that 0.1 + 0.2 ties with 0.3, and then to lowest
 * terms, so that the products for groups are exact as far as possible.
 */
static void set_units(struct code_entry *entries, unsigned int size)
{
	long double total = 0, scale;
	u64 divisor = 0;

	for (size_t i = 0; i < size; i++)
		total += entries[i].weight;
	scale = powl(10, WEIGHT_DIGITS - ceill(log10l(total)));
	for (size_t i = 0; i < size; i++) {
		u64 units = llroundl(entries[i].weight * scale);

		entries[i].units = units ?: entries[i].weight > 0;
		divisor = gcd(entries[i].units, divisor);
	}
	for (size_t i = 0; i < size; i++)
		entries[i].units /= divisor;
}

static void list_symbols(struct codebook *book)
{
	book->size = book->alphabet->size;
	book->entries = xcalloc(book->size, sizeof(*book->entries));
	for (size_t i = 0; i < book->size; i++)
		book->entries[i].weight = book->alphabet->symbols[i].weight;
	set_units(book->entries, book->size);
}

/* Symbols are taken to be independent, so a group's weight is the product of theirs. */
static void list_groups(struct codebook *book)
{
	struct code_entry *symbols = book->entries;
	unsigned int base = book->size;
	long double total = 0;

	book->size = lround(pow(base, book->shape.group));
	book->entries = xcalloc(book->size, sizeof(*book->entries));
	for (size_t i = 0; i < book->size; i++) {
		long double product = 1;

		for (size_t n = 0, rest = i; n < book->shape.group; n++, rest /= base)
			product *= symbols[rest % base].units;
		book->entries[i].weight = product;
		total += product;
	}
	set_units(book->entries, book->size);
	for (size_t i = 0; i < book->size; i++)
		book->entries[i].weight /= total;
	free(symbols);
}

static int compare(u64 a, u64 b)
{
	return (a > b) - (a < b);
}

/* Both orders leave ties in the order of the input. */
static int by_units(const void *left, const void *right)
{
	const struct code_entry *const *a = left, *const *b = right;

	return compare((*a)->units, (*b)->units) ?: *a - *b;
}

static int by_length(const void *left, const void *right)
{
	const struct code_entry *const *a = left, *const *b = right;

	return compare((*a)->length, (*b)->length) ?: *a - *b;
}

static void sort_used(struct codebook *book)
{
	book->coded = xcalloc(book->size, sizeof(*book->coded));
	for (size_t i = 0; i < book->size; i++)
		if (book->entries[i].units)
			book->coded[book->used++] = &book->entries[i];
	qsort(book->coded, book->used, sizeof(*book->coded), by_units);
}

static void set_lengths(struct codebook *book)
{
	unsigned int radix = book->shape.radix, limit = book->shape.limit;
	/* Weightless leaves in front fill the one node that would lack children. */
	unsigned int n = round_up(book->used - 1, radix - 1) + 1, padding = n - book->used;
	u64 *weights = xcalloc(n, sizeof(*weights));
	unsigned int *lengths = xcalloc(n, sizeof(*lengths));

	for (size_t i = 0; i < book->used; i++)
		weights[padding + i] = book->coded[i]->units;
	optimal_lengths(lengths, weights, n, radix, limit);
	for (size_t i = 0; i < book->used; i++)
		book->coded[i]->length = lengths[padding + i];
	free(weights);
	free(lengths);
}

/* In digits rather than integers, since codewords can be longer than 64 bits. */
static void set_codewords(struct codebook *book)
{
	u8 digits[MAX_LIMIT] = {};

	qsort(book->coded, book->used, sizeof(*book->coded), by_length);
	for (size_t i = 0; i < book->used; i++) {
		struct code_entry *entry = book->coded[i];
		size_t at;

		entry->codeword = xcalloc(entry->length + 1, 1);
		for (at = 0; at < entry->length; at++)
			entry->codeword[at] = CODE_DIGITS[digits[at]];
		while (at-- && ++digits[at] == book->shape.radix)
			digits[at] = 0;
		book->longest = entry->length;
	}
}

static void set_figures(struct codebook *book)
{
	const struct alphabet *alphabet = book->alphabet;
	long double weight = 0, sum = 0, spread = 0, entropy = 0, mean;
	long double total = alphabet_total(alphabet);

	for (size_t i = 0; i < book->size; i++) {
		weight += book->entries[i].weight;
		sum += (long double)book->entries[i].weight * book->entries[i].length;
	}
	mean = sum / weight;
	for (size_t i = 0; i < book->size; i++) {
		long double deviation = book->entries[i].length - mean;

		spread += book->entries[i].weight * deviation * deviation;
	}
	for (size_t i = 0; i < alphabet->size; i++) {
		long double share = alphabet->symbols[i].weight / total;

		if (share)
			entropy -= share * log2l(share);
	}
	book->average = mean / book->shape.group;
	book->total = mean / book->shape.group * total;
	book->variance = spread / weight;
	book->entropy = entropy / log2l(book->shape.radix);
}

static void build_lengths(struct codebook *book, const struct alphabet *alphabet,
			  struct code_shape shape)
{
	*book = (struct codebook){ .alphabet = alphabet, .shape = shape };
	list_symbols(book);
	if (shape.group > 1)
		list_groups(book);
	sort_used(book);
	set_lengths(book);
	set_figures(book);
}

static int check_shape(const struct alphabet *alphabet, struct code_shape shape)
{
	unsigned int used = 0, needed = 1;

	for (size_t i = 0; i < alphabet->size; i++)
		used += alphabet->symbols[i].weight > 0;
	if (!used)
		return fail(EXIT_INPUT, "every weight is 0, so there is nothing to code");
	if (pow(alphabet->size, shape.group) > MAX_SYMBOLS + 0.5)
		return fail(EXIT_USAGE, "--group %u is too large: %u symbols make over %u groups",
			    shape.group, alphabet->size, MAX_SYMBOLS);

	used = lround(pow(used, shape.group));
	for (u64 room = shape.radix; room < used; room *= shape.radix)
		needed++;
	if (shape.limit < needed)
		return fail(EXIT_USAGE, "--limit %u is impossible: %u codewords need at least %u",
			    shape.limit, used, needed);
	return 0;
}

/**
 * codebook_build() - make the optimal code of a shape
 * @book: the result, for codebook_free(); untouched on failure
 * @alphabet: must outlive @book
 * @shape: within MAX_RADIX, MAX_LIMIT and MAX_GROUP
 *
 * Return: 0, or an exit code once the error is reported.
 */
int codebook_build(struct codebook *book, const struct alphabet *alphabet, struct code_shape shape)
{
	int ret = check_shape(alphabet, shape);

	if (ret)
		return ret;
	build_lengths(book, alphabet, shape);
	set_codewords(book);
	book->label_flags = label_flags(alphabet, shape.group);

	book->average_by_group[shape.group - 1] = book->average;
	while (--shape.group) {
		struct codebook smaller;

		build_lengths(&smaller, alphabet, shape);
		book->average_by_group[shape.group - 1] = smaller.average;
		codebook_free(&smaller);
	}
	return 0;
}

/**
 * codebook_free() - release a code
 * @book: from codebook_build()
 */
void codebook_free(struct codebook *book)
{
	for (size_t i = 0; i < book->size; i++)
		free(book->entries[i].codeword);
	free(book->entries);
	free(book->coded);
}
