// SPDX-License-Identifier: GPL-2.0
/* The named codes, and the shared tables that are built from their lengths. */
#include "tables.h"

/* Codes are priced in groups of eight. A family takes as few as it can, and never over two. */
const struct hc_family_info hc_families[HC_NR_FAMILIES] = {
	[HC_WORD_TOKENS]	= { "word",	 0,  8 },
	[HC_WORD_DISTANCES]	= { "distance",	 8,  2 },
	[HC_MATCH_TOKENS]	= { "match",	10,  6 },
	[HC_MATCH_OFFSETS]	= { "offset2",	16,  5 },
	[HC_DELTAS]		= { "delta",	21,  3 },
	[HC_LITERALS]		= { "literal",	24, 12 },
	[HC_WORD_MASKS]		= { "mask",	36,  3 },
	[HC_OWN_LENGTHS]	= { "lengths",	39,  1 },
};

static_assert(sizeof(struct hc_tables) <= 256 * 1024, "the promised size of the tables");
static_assert(HC_CODE_SYMBOLS == HUFF_SYMBOLS && HC_CODE_MAX_BITS == HUFF_LANE_BITS &&
	      HC_CODE_MAX_BITS == HUFF_PLANES,
	      "huffcomp_codec.h restates these for those who see no further");

/**
 * hc_tables_size() - how much memory hc_tables_build() fills
 *
 * Return: a size in bytes.
 */
size_t hc_tables_size(void)
{
	return sizeof(struct hc_tables);
}

/**
 * hc_code_name() - name a code, for table files and netlink
 * @index: below HC_NR_CODES
 * @name: receives the name of its stream, a dot and a number
 */
void hc_code_name(unsigned int index, char name[HC_CODE_NAME_SIZE])
{
	const struct hc_family_info *family = hc_families;
	unsigned int number;

	while (index >= family->first + family->count)
		family++;
	number = (index - family->first) % HC_FAMILY_MAX;
	if (family == &hc_families[HC_WORD_TOKENS])
		snprintf(name, HC_CODE_NAME_SIZE, "%.6s%.6s.%u", family->name, hc_shapes_tag,
			 number);
	else
		snprintf(name, HC_CODE_NAME_SIZE, "%.12s.%u", family->name, number);
}

/**
 * hc_code_find() - look a code up by name
 * @name: as from hc_code_name()
 *
 * Return: its index, or -ENOENT.
 */
int hc_code_find(const char *name)
{
	char candidate[HC_CODE_NAME_SIZE];
	unsigned int i;

	for (i = 0; i < HC_NR_CODES; i++) {
		hc_code_name(i, candidate);
		if (!strcmp(name, candidate))
			return i;
	}
	return -ENOENT;
}

/**
 * hc_code_check() - validate the lengths of a shared code
 * @lengths: one for each symbol
 *
 * Return: 0 if every symbol has a codeword of at most HC_CODE_MAX_BITS and the
 * code is complete, otherwise -EINVAL.
 */
int hc_code_check(const u8 lengths[HC_CODE_SYMBOLS])
{
	if (memchr(lengths, 0, HC_CODE_SYMBOLS) ||
	    huff_check_lengths(lengths, HC_CODE_MAX_BITS) != HUFF_VALID)
		return -EINVAL;
	return 0;
}

static noinline void build_code(struct hc_tables *tables, unsigned int index, const u8 *lengths)
{
	struct huff_code code;
	unsigned int i;

	huff_code_init(&code, lengths, HC_CODE_MAX_BITS);
	huff_fill_encode(tables->encode[index], &code);
	if (tables->layout == HC_LAYOUT_PLANES) {
		huff_fill_plane_encoder(&tables->planes.encoders[index], &code);
		huff_fill_plane_decoder(&tables->planes.decoders[index], &code);
	} else {
		huff_fill_decode(tables->decode[index], HUFF_LANE_BITS, &code);
	}
	for (i = 0; i < HUFF_SYMBOLS; i++)
		HC_CODE_LENGTH(tables, index, i) = lengths[i];
}

static void pair_lengths(u8 (*paired)[HUFF_SYMBOLS], const struct hc_family_info *family,
			 const struct hc_lengths *lengths)
{
	unsigned int number, i;

	for (number = 0; number < family->count; number += 2) {
		const u8 *first = lengths->code[family->first + number];

		for (i = 0; i < HUFF_SYMBOLS; i++) {
			u8 second = number + 1 < family->count ?
				    lengths->code[family->first + number + 1][i] : 15;

			paired[number / 2][i] = second << 4 | first[i];
		}
	}
}

static void build_for_planes(struct hc_plane_tables *planes, const struct hc_lengths *lengths)
{
	unsigned int family, offset, i;

	for (family = 0; family < HC_NR_FAMILIES; family++)
		pair_lengths(planes->paired_lengths[family], &hc_families[family], lengths);
	for (offset = 1; offset <= HC_PIECE; offset++) {
		for (i = 0; i < HC_PIECE; i++)
			planes->periods[offset][i] = i % offset;
	}
}

/**
 * hc_tables_build() - build all shared tables
 * @tables: hc_tables_size() bytes, untouched on failure
 * @lengths: the codes
 * @layout: the one that blocks are to have; see hc_best_layout()
 *
 * Return: 0, or -EINVAL if a code fails hc_code_check().
 */
int hc_tables_build(struct hc_tables *tables, const struct hc_lengths *lengths,
		    enum hc_layout layout)
{
	unsigned int i;

	for (i = 0; i < HC_NR_CODES; i++) {
		if (hc_code_check(lengths->code[i]))
			return -EINVAL;
	}
	memset(tables, 0, sizeof(*tables));
	tables->layout = layout;
	for (i = 0; i < HC_NR_CODES; i++)
		build_code(tables, i, lengths->code[i]);
	if (layout == HC_LAYOUT_PLANES)
		build_for_planes(&tables->planes, lengths);
	hc_build_word_tokens(tables);
	hc_build_line_masks(&tables->line);
	hc_build_match_tokens(tables);
	return 0;
}
