// SPDX-License-Identifier: GPL-2.0
/* A code as a table, as JSON, as a tree of text and as a Graphviz graph. */
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <wchar.h>

#include "cli/json.h"
#include "codebook.h"
#include "label.h"

#define ENTRY_SIZE	(MAX_GROUP * LABEL_SIZE)
#define WEIGHT		"%.15g"
#define INDENT		"|   "

/* Joins the names of an entry's symbols: as they are, or if @shown, as labels. */
static char *entry_text(char *text, const struct codebook *book, const struct code_entry *entry,
			bool shown)
{
	const struct alphabet *alphabet = book->alphabet;
	unsigned int index = entry - book->entries, place = book->size;
	char *end = text;

	for (size_t i = 0; i < book->shape.group; i++) {
		const char *name;

		if (i && !alphabet->of_bytes)
			*end++ = ' ';
		place /= alphabet->size;
		name = alphabet->symbols[index / place % alphabet->size].name;
		if (shown && !alphabet->of_bytes)
			end += strlen(symbol_label(end, name, book->label_flags));
		else
			end = stpcpy(end, name);
	}
	return text;
}

static char *entry_label(char label[ENTRY_SIZE], const struct codebook *book,
			 const struct code_entry *entry)
{
	return entry_text(label, book, entry, true);
}

/* Wide and combining characters do not take one column each. */
static int count_columns(const char *label)
{
	static wchar_t wide[ENTRY_SIZE];
	size_t length = mbstowcs(wide, label, ENTRY_SIZE);
	int columns = length == (size_t)-1 ? -1 : wcswidth(wide, length);

	return columns < 0 ? strlen(label) : columns;
}

/* Rounding must not make an exact code look better than the entropy. */
static double redundancy(const struct codebook *book)
{
	return fmax(book->average - book->entropy, 0);
}

static void print_figures(const struct codebook *book)
{
	const char *unit = book->shape.radix == 2 ? "bits" : "digits";

	printf("\ntotal       " WEIGHT " %s\n", book->total, unit);
	printf("average     %.7g %s a symbol\n", book->average, unit);
	printf("entropy     %.7g %s a symbol\n", book->entropy, unit);
	printf("redundancy  %.7g %s a symbol\n", redundancy(book), unit);
	printf("variance    %.7g\n", book->variance);
	printf("longest     %u %s\n", book->longest, unit);
	if (book->shape.group == 1)
		return;

	puts("\nGROUP   AVERAGE  REDUNDANCY");
	for (unsigned int i = 0; i < book->shape.group; i++)
		printf("%5u %9.6f %11.6f\n", i + 1, book->average_by_group[i],
		       fmax(book->average_by_group[i] - book->entropy, 0));
}

/**
 * codebook_print_table() - print a line for each symbol, then the figures
 * @book: the code
 */
void codebook_print_table(const struct codebook *book)
{
	int label_width = strlen("SYMBOL"), weight_width = strlen("WEIGHT");
	const struct code_entry *entry, *end = book->entries + book->size;
	int digits = book->shape.group == 1 ? 15 : 6;
	char label[ENTRY_SIZE];

	setlocale(LC_CTYPE, "C.UTF-8");
	for (entry = book->entries; entry < end; entry++) {
		label_width = max(label_width, count_columns(entry_label(label, book, entry)));
		weight_width = max(weight_width, snprintf(NULL, 0, "%.*g", digits, entry->weight));
	}
	printf("%-*s  %*s  LENGTH  CODE\n", label_width, "SYMBOL", weight_width, "WEIGHT");
	for (entry = book->entries; entry < end; entry++) {
		entry_label(label, book, entry);
		printf("%s%*s  %*.*g  %6u  %s\n", label, label_width - count_columns(label), "",
		       weight_width, digits, entry->weight, entry->length, entry->codeword ?: "-");
	}
	print_figures(book);
}

/**
 * codebook_print_json() - print the code and its figures as one object
 * @book: the code
 */
void codebook_print_json(const struct codebook *book)
{
	const struct code_entry *entry, *end = book->entries + book->size;
	struct json json = {};
	char name[ENTRY_SIZE];

	json_object(&json, NULL);
	json_u64(&json, "radix", book->shape.radix);
	json_u64(&json, "group", book->shape.group);
	json_array(&json, "symbols");
	for (entry = book->entries; entry < end; entry++) {
		json_object(&json, NULL);
		json_string(&json, "symbol", entry_text(name, book, entry, false));
		json_double(&json, "weight", entry->weight);
		json_u64(&json, "length", entry->length);
		json_string(&json, "code", entry->codeword);
		json_end(&json);
	}
	json_end(&json);
	json_array(&json, "lengths");
	for (entry = book->entries; entry < end; entry++)
		json_u64(&json, NULL, entry->length);
	json_end(&json);

	json_double(&json, "total_bits", book->total);
	json_double(&json, "average", book->average);
	json_double(&json, "entropy", book->entropy);
	json_double(&json, "redundancy", redundancy(book));
	json_double(&json, "variance", book->variance);
	json_u64(&json, "longest", book->longest);
	json_array(&json, "average_by_group");
	for (size_t i = 0; i < book->shape.group; i++)
		json_double(&json, NULL, book->average_by_group[i]);
	json_end(&json);
	json_end(&json);
}

/* The tree is implicit: a node is a run of codewords that share their first @depth digits. */
struct node {
	struct code_entry *const *first, *const *end;
	int depth;
};

static bool is_leaf(struct node node)
{
	return (*node.first)->length == node.depth;
}

static double node_weight(struct node node)
{
	long double weight = 0;

	while (node.first < node.end)
		weight += (*node.first++)->weight;
	return weight;
}

/* Steps @child, cleared at first, to the next child of @node if there is one. */
static bool next_child(struct node node, struct node *child)
{
	struct code_entry *const *first = child->end ?: node.first;

	if (is_leaf(node) || first == node.end)
		return false;
	*child = (struct node){ first, first, node.depth + 1 };
	while (child->end < node.end &&
	       (*child->end)->codeword[node.depth] == (*first)->codeword[node.depth])
		child->end++;
	return true;
}

static void print_branch(const struct codebook *book, struct node node, char *indent)
{
	static char label[ENTRY_SIZE];
	int margin = node.depth * strlen(INDENT);
	struct node child = {};

	printf("(" WEIGHT ")", node_weight(node));
	if (is_leaf(node))
		printf(" %s", entry_label(label, book, *node.first));
	putchar('\n');

	while (next_child(node, &child)) {
		bool last = child.end == node.end;

		printf("%.*s%s %.*s ", margin, indent, last ? "`--" : "|--", child.depth,
		       (*child.first)->codeword);
		strcpy(indent + margin, last ? "    " : INDENT);
		print_branch(book, child, indent);
	}
}

/**
 * codebook_print_tree() - draw the tree as text, then print the figures
 * @book: the code
 */
void codebook_print_tree(const struct codebook *book)
{
	char indent[MAX_LIMIT * sizeof(INDENT)] = "";

	print_branch(book, (struct node){ book->coded, book->coded + book->used }, indent);
	print_figures(book);
}

static void print_dot_text(const char *text)
{
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			putchar('\\');
		/* Graphviz expands entities even in plain labels. */
		if (*text == '&')
			fputs("&amp;", stdout);
		else
			putchar(*text);
	}
}

/* A node is named by its path, so that no symbol gets into an identifier. */
static void print_dot_node(const struct codebook *book, struct node node)
{
	static char label[ENTRY_SIZE];
	const char *path = (*node.first)->codeword;
	struct node child = {};

	printf("\tn%.*s [%slabel=\"", node.depth, path, is_leaf(node) ? "shape=box, " : "");
	if (is_leaf(node)) {
		print_dot_text(entry_label(label, book, *node.first));
		fputs("\\n", stdout);
	}
	printf(WEIGHT "\"];\n", node_weight(node));

	while (next_child(node, &child)) {
		path = (*child.first)->codeword;
		printf("\tn%.*s -> n%.*s [label=\"%c\"];\n", node.depth, path, child.depth, path,
		       path[node.depth]);
		print_dot_node(book, child);
	}
}

/**
 * codebook_print_dot() - print the tree for Graphviz
 * @book: the code
 */
void codebook_print_dot(const struct codebook *book)
{
	puts("digraph code {\n\tordering=out;");
	print_dot_node(book, (struct node){ book->coded, book->coded + book->used });
	puts("}");
}
