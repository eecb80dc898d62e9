// SPDX-License-Identifier: GPL-2.0
/* huffctl code: show the Huffman code for a file or for some weights. */
#include "cli/command.h"
#include "codebook.h"
#include "row.h"

enum {
	OPTION_WEIGHTS_FILE = OPTION_LONG_ONLY,
	OPTION_COLUMNS,
	OPTION_SEPARATOR,
	OPTION_POINT,
	OPTION_TREE,
	OPTION_DOT,
};

struct request {
	const char *list, *path;
	bool path_has_weights;
	struct weights_format format;
	struct code_shape shape;
	void (*print)(const struct codebook *book);
};

static void set_source(struct request *request, const char **source, const char *value)
{
	if (request->list || request->path)
		usage_error("give only one of FILE, --weights and --weights-file");
	*source = value;
}

static void set_output(struct request *request, void (*print)(const struct codebook *book))
{
	if (request->print != codebook_print_table && request->print != print)
		usage_error("give only one of --json, --tree and --dot");
	request->print = print;
}

static void set_columns(struct weights_format *format, char *pair)
{
	char *comma = strchr(pair, ',');

	if (!comma || comma == pair || !comma[1])
		usage_error("--columns takes two headings or numbers, such as 2,3, not '%s'", pair);
	*comma = '\0';
	format->symbol = pair;
	format->weight = comma + 1;
}

static char separator_argument(const char *text)
{
	if (!strcmp(text, "tab") || !strcmp(text, "\\t"))
		return '\t';
	if (!strcmp(text, "space"))
		return ' ';
	if (strlen(text) != 1 || !strchr(SEPARATORS, *text))
		usage_error("--separator must be tab, space or one of , ; | : =, not '%s'", text);
	return *text;
}

static void apply_option(struct request *request, int key)
{
	switch (key) {
	case 'w':
		set_source(request, &request->list, optarg);
		break;
	case OPTION_WEIGHTS_FILE:
		set_source(request, &request->path, optarg);
		request->path_has_weights = true;
		break;
	case OPTION_COLUMNS:
		set_columns(&request->format, optarg);
		break;
	case OPTION_SEPARATOR:
		request->format.separator = separator_argument(optarg);
		break;
	case OPTION_POINT:
		if (strcmp(optarg, ".") && strcmp(optarg, ","))
			usage_error("--point must be '.' or ',', not '%s'", optarg);
		request->format.point = *optarg;
		break;
	case 'l':
		request->shape.limit = number_argument("--limit", optarg, 1, MAX_LIMIT);
		break;
	case 'r':
		request->shape.radix = number_argument("--radix", optarg, 2, MAX_RADIX);
		break;
	case 'g':
		request->shape.group = number_argument("--group", optarg, 1, MAX_GROUP);
		break;
	case 'j':
		set_output(request, codebook_print_json);
		break;
	case OPTION_TREE:
		set_output(request, codebook_print_tree);
		break;
	case OPTION_DOT:
		set_output(request, codebook_print_dot);
		break;
	}
}

static int read_alphabet(struct alphabet *alphabet, const struct request *request)
{
	bool is_stdin = !request->path || !strcmp(request->path, "-");
	const char *name = is_stdin ? "standard input" : request->path;
	FILE *in;
	int ret;

	if (request->list) {
		alphabet_from_list(alphabet, request->list);
		return 0;
	}
	in = is_stdin ? stdin : fopen(name, "re");
	if (!in)
		return fail_errno(errno, "%s: cannot open", name);
	if (request->path_has_weights)
		ret = alphabet_from_weights_file(alphabet, in, name, request->format);
	else
		ret = alphabet_from_bytes(alphabet, in, name);
	if (!is_stdin)
		fclose(in);
	return ret;
}

static int run_code(int argc, char **argv)
{
	struct request request = {
		.shape = { .radix = 2, .limit = MAX_LIMIT, .group = 1 },
		.print = codebook_print_table,
	};
	struct alphabet alphabet = {};
	struct codebook book;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1)
		apply_option(&request, key);
	expect_operands(argc, argv, 0, 1);
	if (optind < argc)
		set_source(&request, &request.path, argv[optind]);
	if (!request.path_has_weights &&
	    (request.format.symbol || request.format.separator || request.format.point))
		usage_error("--columns, --separator and --point need --weights-file");

	ret = read_alphabet(&alphabet, &request) ?: codebook_build(&book, &alphabet, request.shape);
	if (!ret) {
		request.print(&book);
		codebook_free(&book);
	}
	alphabet_free(&alphabet);
	return ret;
}

static const struct command_option options[] = {
	{ 'w', "weights", "W,W,...", "code these weights, integers or decimals" },
	{ OPTION_WEIGHTS_FILE, "weights-file", "FILE", "read a table of symbols and weights" },
	{ OPTION_COLUMNS, "columns", "S,W", "its symbol and weight columns, by name or number" },
	{ OPTION_SEPARATOR, "separator", "CHAR", "its separator: tab, space or any of ,;|:=" },
	{ OPTION_POINT, "point", "MARK", "its decimal mark: a point or a comma" },
	{ 'l', "limit", "L", "allow no codeword longer than L" },
	{ 'r', "radix", "R", "use R digits, from 2 (the default) to 36" },
	{ 'g', "group", "N", "code N symbols at a time" },
	{ 'j', "json", NULL, "print one JSON object" },
	{ OPTION_TREE, "tree", NULL, "draw the tree as text" },
	{ OPTION_DOT, "dot", NULL, "print the tree for Graphviz" },
	{}
};

const struct command code_command = {
	.name = "code",
	.usage = "[OPTION]... [FILE]\n"
		 "[OPTION]... --weights W,W,...\n"
		 "[OPTION]... --weights-file FILE",
	.summary = "show the Huffman code for a file or for weights",
	.description =
		"Print the optimal canonical code for the bytes of FILE or of standard input, or\n"
		"for up to 65536 weights, and how close it comes to the entropy.",
	.options = options,
	.run = run_code,
};
