// SPDX-License-Identifier: GPL-2.0
/* Writes the body of kmod/lib/codec/word/shapes.c, and the table of word tokens in format.rst. */
#include <zlib.h>

#include "shape_text.h"

#define SOURCE_COLUMNS	96
#define TAB_COLUMNS	8
#define TOKENS_A_ROW	8
#define CELL_COLUMNS	9
/* Five digits leave room for the rest of a code's name. */
#define TAG_MASK	0xfffffUL

static const struct {
	const char *in_source, *in_table;
} predictor_names[] = {
	[HC_PREDICT_NEW]	= { "HC_PREDICT_NEW", "new" },
	[HC_PREDICT_SAME]	= { "HC_PREDICT_SAME", "same" },
	[HC_PREDICT_LINEAR]	= { "HC_PREDICT_LINEAR", "linear" },
	[HC_PREDICT_ZERO]	= { "HC_PREDICT_ZERO", "zero" },
};

static_assert(ARRAY_SIZE(predictor_names) == HC_NR_PREDICTORS, "every predictor has a name");

static unsigned int first_token(const struct alphabet *alphabet, unsigned int predictor)
{
	return predictor ? alphabet->ends[predictor - 1] : 0;
}

static void print_initializers(const struct hc_shape *shape, const struct hc_shape *end)
{
	int column = SOURCE_COLUMNS;

	for (; shape < end; shape++) {
		char text[sizeof("{ A | X | 255, X | 255 },")];
		int length = snprintf(text, sizeof(text), "{ %s%s%u, %s%u },",
				      shape->low & HC_SHAPE_ALIGNED ? "A | " : "",
				      shape->low & HC_SHAPE_EXACT ? "X | " : "",
				      half_width(shape->low),
				      shape->high & HC_SHAPE_EXACT ? "X | " : "",
				      half_width(shape->high));
		bool fits = column + 1 + length <= SOURCE_COLUMNS;

		printf("%s%s", fits ? " " : "\n\t", text);
		column = (fits ? column + 1 : TAB_COLUMNS) + length;
	}
}

/* The shapes alone say where each predictor's start, since only its first fits everything. */
static unsigned long tag_of(const struct alphabet *alphabet)
{
	return crc32(0, (const u8 *)alphabet->shapes, sizeof(alphabet->shapes)) & TAG_MASK;
}

/**
 * print_shapes_source() - print the definitions that shapes.h declares
 * @alphabet: the shapes
 */
void print_shapes_source(const struct alphabet *alphabet)
{
	fputs("#include \"shapes.h\"\n\n"
	      "#define X\tHC_SHAPE_EXACT\n"
	      "#define A\tHC_SHAPE_ALIGNED\n\n"
	      "const struct hc_shape hc_shapes[HUFF_SYMBOLS] = {", stdout);
	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		printf("\n\t/* %s */", predictor_names[predictor].in_source);
		print_initializers(alphabet->shapes + first_token(alphabet, predictor),
				   alphabet->shapes + alphabet->ends[predictor]);
	}
	fputs("\n};\n\nconst u16 hc_shape_ends[HC_NR_PREDICTORS] = {\n\tHC_NEW_TOKENS", stdout);
	for (unsigned int predictor = HC_PREDICT_NEW + 1; predictor < HC_NR_PREDICTORS; predictor++)
		printf(", %u", alphabet->ends[predictor]);
	printf("\n};\n\nconst char *const hc_shapes_tag = \"-%05lx\";\n", tag_of(alphabet));
}

/* Returns the number of columns printed. */
static int print_half(u8 half)
{
	return printf("%s%u%s", half & HC_SHAPE_EXACT ? "=" : "", half_width(half),
		      half & HC_SHAPE_ALIGNED ? "a" : "");
}

static void print_row(const struct hc_shape *shapes, unsigned int first, unsigned int end)
{
	int columns = CELL_COLUMNS - 1;

	printf("%6u:", first);
	for (unsigned int token = first; token < end; token++) {
		printf("%*s", max(CELL_COLUMNS - columns, 1), "");
		columns = print_half(shapes[token].low);
		columns += printf("/");
		columns += print_half(shapes[token].high);
	}
	putchar('\n');
}

/**
 * print_shapes_table() - print the shapes as format.rst lists them
 * @alphabet: the shapes
 */
void print_shapes_table(const struct alphabet *alphabet)
{
	for (unsigned int predictor = 0; predictor < HC_NR_PREDICTORS; predictor++) {
		unsigned int end = alphabet->ends[predictor];

		printf("   %s\n", predictor_names[predictor].in_table);
		for (unsigned int token = first_token(alphabet, predictor); token < end;
		     token += TOKENS_A_ROW)
			print_row(alphabet->shapes, token, min(token + TOKENS_A_ROW, end));
	}
}
