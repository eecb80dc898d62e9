// SPDX-License-Identifier: GPL-2.0
/* The parser of weights files, and the codes and output made from what it accepts. */
#include <math.h>

#include "cli/error.h"
#include "cli/text.h"
#include "show_code/codebook.h"
#include "show_code/label.h"
#include "../../lib/fuzz/fuzz.h"

static void check_code(const struct codebook *book)
{
	assert(isfinite(book->total) && isfinite(book->variance));
	assert(book->longest <= book->shape.limit);
	assert(book->average > book->entropy - 1e-9);
	assert(book->shape.limit < MAX_LIMIT || book->average < book->entropy + 1 + 1e-9);

	/* Among sorted words, a prefix would come right before a word that it starts. */
	for (size_t i = 1; i < book->used; i++) {
		const struct code_entry *before = book->coded[i - 1];

		assert(strncmp(before->codeword, book->coded[i]->codeword, before->length) < 0);
	}
}

static void show_code(const struct alphabet *alphabet, size_t choice)
{
	struct code_shape shape = {
		.radix = 2 + choice % 3,
		.limit = choice % 2 ? MAX_LIMIT : 1 + choice % 7,
		.group = alphabet->size < 6 && choice % 5 < 2 ? 2 + choice % 5 : 1,
	};
	struct codebook book;

	if (codebook_build(&book, alphabet, shape))
		return;
	check_code(&book);
	codebook_print_table(&book);
	codebook_print_json(&book);
	codebook_print_tree(&book);
	codebook_print_dot(&book);
	codebook_free(&book);
}

/* No label can command a terminal, and none is the same as the one before. */
static void check_labels(const struct alphabet *alphabet)
{
	char label[LABEL_SIZE], before[LABEL_SIZE] = "";

	for (size_t i = 0; i < alphabet->size; i++) {
		symbol_label(label, alphabet->symbols[i].name, 0);
		assert(strcmp(label, before));
		strcpy(before, label);
		assert(!strcmp(make_printable(label), before));
	}
}

static void read_file(const u8 *data, size_t size, struct weights_format format)
{
	FILE *in = memory_input(data, size);
	struct alphabet alphabet = {};
	int ret = alphabet_from_weights_file(&alphabet, in, "input", format);

	assert(!ret || ret == EXIT_INPUT || (ret == EXIT_USAGE && format.symbol));
	if (!ret) {
		check_labels(&alphabet);
		show_code(&alphabet, size);
	}
	alphabet_free(&alphabet);
	fclose(in);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const struct weights_format options[] = {
		{ "2", "1" }, { "1", "3", .point = ',' }, { "word", "2" },
		{ .separator = ' ' }, { .separator = ',', .point = '.' },
		{ .separator = '|' }, { .point = ',' },
	};

	read_file(data, size, (struct weights_format){});
	read_file(data, size, options[size % ARRAY_SIZE(options)]);
	return 0;
}
