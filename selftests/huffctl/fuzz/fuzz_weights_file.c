// SPDX-License-Identifier: GPL-2.0
/* The parser of weights files, and the codes and output made from what it accepts. */
#include <math.h>

#include "cli/error.h"
#include "show_code/codebook.h"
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

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	FILE *in = memory_input(data, size);
	struct alphabet alphabet = {};
	int ret = alphabet_from_weights_file(&alphabet, in, "input");

	assert(!ret || ret == EXIT_INPUT);
	if (!ret)
		show_code(&alphabet, size);
	alphabet_free(&alphabet);
	fclose(in);
	return 0;
}
