// SPDX-License-Identifier: GPL-2.0
/* Writes kmod/lib/codec/builtin.c. */
#include <stdlib.h>

#include "c_source.h"
#include "cli/text.h"

#define COMMAND_COLUMNS		76
#define LENGTHS_PER_LINE	16

/* Adds to the command in the head comment, in which @column is how far the line has come. */
static __printf(3, 4) void add_word(FILE *stream, int *column, const char *format, ...)
{
	char word[300];
	va_list args;

	va_start(args, format);
	vsnprintf(word, sizeof(word), format, args);
	va_end(args);
	if (*column + 1 + strlen(word) > COMMAND_COLUMNS) {
		fputs(" \\\n", stream);
		*column = fprintf(stream, " *      ");
	}
	*column += fprintf(stream, " %s", make_printable(word));
}

/* Base names keep the result the same wherever it is made, and cannot end the comment. */
static void write_command(FILE *stream, const struct input *input, unsigned int hold_out)
{
	int column = fprintf(stream, " *   huffctl train --c-source --output builtin.c");

	add_word(stream, &column, "--hold-out %u", hold_out);
	if (input->page_size)
		add_word(stream, &column, "--page-size %zu", input->page_size);
	if (input->sample_size)
		add_word(stream, &column, "--sample %zu", input->sample_size);
	if (input->all)
		add_word(stream, &column, "--all");
	for (size_t i = 0; i < input->pids.count; i++)
		add_word(stream, &column, "--pid %d", input->pids.pids[i]);
	if (input->unit || input->cgroup)
		add_word(stream, &column, input->unit ? "--unit UNIT" : "--cgroup PATH");
	for (size_t i = 0; i < input->nr_files; i++)
		add_word(stream, &column, "%s", basename(input->files[i]));
}

static void write_code(FILE *stream, unsigned int index, const u8 lengths[HC_CODE_SYMBOLS])
{
	char name[HC_CODE_NAME_SIZE];

	hc_code_name(index, name);
	fprintf(stream, "\t{ /* %s */", name);
	for (size_t symbol = 0; symbol < HC_CODE_SYMBOLS; symbol++)
		fprintf(stream, "%s%2u,", symbol % LENGTHS_PER_LINE ? " " : "\n\t\t",
			lengths[symbol]);
	fputs("\n\t},\n", stream);
}

/**
 * write_c_licence() - write the first line of a generated source file
 * @stream: where to
 */
void write_c_licence(FILE *stream)
{
	/* In two pieces, or licence scanners would take it for a second tag of this file. */
	fprintf(stream, "// %s-License-Identifier: GPL-2.0\n", "SPDX");
}

/**
 * write_c_lengths() - write the definition of hc_builtin_lengths
 * @stream: where to
 * @lengths: the code lengths
 */
void write_c_lengths(FILE *stream, const struct hc_lengths *lengths)
{
	fputs("#include \"../huffcomp_codec.h\"\n\n"
	      "const struct hc_lengths hc_builtin_lengths = { .code = {\n", stream);
	for (unsigned int i = 0; i < HC_NR_CODES; i++)
		write_code(stream, i, lengths->code[i]);
	fputs("} };\n", stream);
}

/**
 * write_c_source() - write a whole builtin.c, headed by the command that made it
 * @stream: where to; the caller checks it for errors
 * @lengths: the code lengths
 * @input: what they were trained on, for the head comment
 * @hold_out: the percentage of it that was held out, likewise
 */
void write_c_source(FILE *stream, const struct hc_lengths *lengths, const struct input *input,
		    unsigned int hold_out)
{
	write_c_licence(stream);
	fputs("/*\n"
	      " * The code lengths of the built-in tables. Do not edit; they were made by:\n"
	      " *\n",
	      stream);
	write_command(stream, input, hold_out);
	fputs("\n */\n", stream);
	write_c_lengths(stream, lengths);
}
