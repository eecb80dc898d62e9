// SPDX-License-Identifier: GPL-2.0
/*
 * The adaptive method (Faller, Gallager and Knuth): both sides keep a Huffman
 * tree of the bytes so far, so that no table is stored.
 *
 * The nodes lie in an array by descending weight, the root first and siblings
 * side by side. A tree that can be listed so is a Huffman tree, and every step
 * here keeps it so. All of this is part of the file format.
 */
#include "bitio.h"
#include "method.h"

/* The leaf that announces a new byte. Its weight stays 1. */
#define ESCAPE		256U
#define LEAVES		(ESCAPE + 1)
#define ROOT		0U
#define ABSENT		U16_MAX
/* Halving here lets old bytes fade, and keeps codewords under 20 bits. */
#define RESCALE_WEIGHT	8192U

/* @child is the index of the first of two, or 0 in a leaf, which has a @symbol. */
struct node {
	u16 weight;
	u16 child;
	u16 symbol;
};

struct tree {
	struct node nodes[2 * LEAVES - 1];
	u16 parent[2 * LEAVES - 1];
	u16 leaf[LEAVES];
	unsigned int size;
};

static void place(struct tree *tree, unsigned int at, struct node node)
{
	tree->nodes[at] = node;
	if (node.child) {
		tree->parent[node.child] = at;
		tree->parent[node.child + 1] = at;
	} else {
		tree->leaf[node.symbol] = at;
	}
}

static void tree_init(struct tree *tree)
{
	memset(tree->leaf, 0xff, sizeof(tree->leaf));
	tree->size = 1;
	place(tree, ROOT, (struct node){ .weight = 1, .symbol = ESCAPE });
}

/* The last node is a lightest leaf. It moves down a level, beside the new one. */
static void add_leaf(struct tree *tree, u8 symbol)
{
	unsigned int last = tree->size - 1;
	struct node lightest = tree->nodes[last];

	place(tree, last + 1, lightest);
	place(tree, last + 2, (struct node){ .symbol = symbol });
	place(tree, last, (struct node){ .weight = lightest.weight, .child = last + 1 });
	tree->size += 2;
}

/* Halves the leaves, which keeps their order, and builds the tree again from its end. */
static void rescale(struct tree *tree)
{
	struct node leaves[LEAVES], joined[LEAVES];
	unsigned int nr_leaves = 0, nr_joined = 0, leaf = 0, join = 0, at;

	for (at = tree->size; at--;) {
		struct node node = tree->nodes[at];

		node.weight = DIV_ROUND_UP(node.weight, 2);
		if (!node.child)
			leaves[nr_leaves++] = node;
	}
	for (at = tree->size; at--;) {
		bool take_leaf = leaf < nr_leaves &&
				 (join == nr_joined || leaves[leaf].weight <= joined[join].weight);

		place(tree, at, take_leaf ? leaves[leaf++] : joined[join++]);
		if (at % 2)
			joined[nr_joined++] = (struct node){
				.weight = tree->nodes[at].weight + tree->nodes[at + 1].weight,
				.child = at,
			};
	}
}

static void count_symbol(struct tree *tree, u8 symbol)
{
	if (tree->leaf[symbol] == ABSENT)
		add_leaf(tree, symbol);

	for (unsigned int at = tree->leaf[symbol]; at != ROOT; at = tree->parent[at]) {
		struct node node = tree->nodes[at];
		unsigned int first = at;

		/* Only the first of equals can grow and stay in order. The root is heavier. */
		while (tree->nodes[first - 1].weight == node.weight)
			first--;
		if (first != at) {
			place(tree, at, tree->nodes[first]);
			place(tree, first, node);
			at = first;
		}
		tree->nodes[at].weight++;
	}
	if (++tree->nodes[ROOT].weight == RESCALE_WEIGHT)
		rescale(tree);
}

/* First children have odd indexes, and are reached by a 0. */
static void put_path(struct bit_sink *sink, const struct tree *tree, unsigned int symbol)
{
	u32 path = 0, bits = 0;

	for (unsigned int at = tree->leaf[symbol]; at != ROOT; at = tree->parent[at], bits++)
		path = path << 1 | (at - 1) % 2;
	sink_put(sink, path, bits);
}

static unsigned int get_path(struct bit_source *source, const struct tree *tree)
{
	const struct node *node = &tree->nodes[ROOT];

	for (u64 window = source_peek(source); node->child; window >>= 1, source->bit++)
		node = &tree->nodes[node->child + (window & 1)];
	return node->symbol;
}

static size_t adaptive_encode(u8 *payload, const u8 *data, size_t size)
{
	struct bit_sink sink = { payload };
	struct tree tree;

	tree_init(&tree);
	for (size_t i = 0; i < size && sink.next < payload + size; i++) {
		if (tree.leaf[data[i]] == ABSENT) {
			put_path(&sink, &tree, ESCAPE);
			sink_put(&sink, data[i], 8);
		} else {
			put_path(&sink, &tree, data[i]);
		}
		count_symbol(&tree, data[i]);
	}
	return sink_align(&sink) - payload;
}

static bool adaptive_decode(u8 *data, size_t size, const u8 *payload, size_t payload_size)
{
	struct bit_source source = { payload, payload_size };
	struct tree tree;

	tree_init(&tree);
	for (size_t i = 0; i < size; i++) {
		unsigned int symbol = get_path(&source, &tree);

		if (symbol == ESCAPE) {
			symbol = source_get(&source, 8);
			if (tree.leaf[symbol] != ABSENT)
				return false;
		}
		data[i] = symbol;
		count_symbol(&tree, symbol);
	}
	return source_bytes_used(&source) == payload_size;
}

const struct method adaptive_method = { "adaptive", adaptive_encode, adaptive_decode };
