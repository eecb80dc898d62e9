// SPDX-License-Identifier: GPL-2.0
/* Packing a draft into bits, with random codes, field widths and padding. */
#include "draft.h"

void write_field(struct writer *out, u64 value, unsigned int bits)
{
	assert(out->bits + bits <= 8 * sizeof(out->data));
	for (; bits--; value >>= 1, out->bits++) {
		u8 *byte = &out->data[out->bits / 8];

		*byte = (out->bits % 8 ? *byte : 0) | (value & 1) << out->bits % 8;
	}
}

static void pad(struct writer *out)
{
	write_field(out, roll(), -out->bits % 8);
}

static void append_padded(struct writer *out, struct writer *part)
{
	pad(part);
	assert(out->bits + part->bits <= 8 * sizeof(out->data));
	memcpy(out->data + out->bits / 8, part->data, part->bits / 8);
	out->bits += part->bits;
}

/* Grows a complete code by splitting leaves: the newest for a deep tree, or any. */
static void roll_depths(u8 *depths, unsigned int leaves, unsigned int limit)
{
	bool deep = one_in(2);

	depths[0] = leaves == 1;
	for (unsigned int n = 1; n < leaves; n++) {
		unsigned int leaf = deep ? n - 1 : below(n);

		while (depths[leaf] == limit)
			leaf = below(n);
		depths[n] = ++depths[leaf];
	}
}

/* Gives a length to every symbol of @stream, and perhaps to others. */
static void roll_code(u8 lengths[SYMBOLS], const struct draft_stream *stream, unsigned int limit)
{
	unsigned int leaves = 0, spares = one_in(2) ? pick(1, 4 * SYMBOLS) : !stream->count;
	u8 depths[SYMBOLS];

	memset(lengths, 0, SYMBOLS);
	for (unsigned int i = 0; i < stream->count + spares; i++) {
		u8 symbol = i < stream->count ? stream->symbols[i] : below(SYMBOLS);

		leaves += !lengths[symbol];
		lengths[symbol] = 1;
	}
	roll_depths(depths, leaves, limit);
	for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++) {
		if (lengths[symbol]) {
			unsigned int leaf = below(leaves--);

			lengths[symbol] = depths[leaf];
			depths[leaf] = depths[leaves];
		}
	}
}

static void spoil_code(u8 lengths[SYMBOLS], const struct draft_stream *stream, struct draft *draft)
{
	u8 *unused = memchr(lengths, 0, SYMBOLS), *longest = lengths;
	u8 *any = &lengths[below(SYMBOLS)];

	for (u8 *length = lengths; length < lengths + SYMBOLS; length++)
		if (*length > *longest)
			longest = length;

	if (slip(draft, CODE_TOO_LONG)) {
		roll_code(lengths, stream, LONGEST_CODE + 1);
		if (!memchr(lengths, LONGEST_CODE + 1, SYMBOLS))
			*any = pick(LONGEST_CODE + 1, 15);
	} else if (unused && *longest > 1 && slip(draft, CODE_OVERFULL)) {
		*unused = pick(1, LONGEST_CODE);
	} else if (slip(draft, CODE_INCOMPLETE)) {
		if (*longest == LONGEST_CODE)
			*longest = 0;
		else if (stream->count)
			++*longest;
		else
			memset(lengths, 0, SYMBOLS);
	}
}

static void write_symbols(struct writer lanes[LANES], const u8 lengths[SYMBOLS],
			  const u8 *symbols, unsigned int count)
{
	unsigned int codewords[SYMBOLS] = {}, used = 0;

	spec_codewords(lengths, codewords);
	for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++)
		used += !!lengths[symbol];
	for (unsigned int i = 0; i < count; i++) {
		unsigned int codeword = used == 1 ? below(2) : codewords[symbols[i]];

		for (unsigned int bit = lengths[symbols[i]]; bit--;)
			write_field(&lanes[i % LANES], codeword >> bit, 1);
	}
}

static void write_stream(struct writer *out, struct writer lanes[LANES],
			 const struct draft_stream *stream, struct draft *draft)
{
	unsigned int bits = spec_family_bits(stream->family);
	unsigned int size = spec_family_size(stream->family), number = below(size);
	const u8 *lengths = spec_shared_lengths(stream->family, number);
	u8 own[SYMBOLS], pairs[SYMBOLS / 2];

	if (one_in(2)) {
		write_field(out, 0, 1);
		if (size < BIT(bits) && slip(draft, UNKNOWN_CODE))
			number = size + below(BIT(bits) - size);
		write_field(out, number, bits);
	} else {
		write_field(out, 1, 1);
		roll_code(own, stream, LONGEST_CODE);
		spoil_code(own, stream, draft);
		for (unsigned int i = 0; i < sizeof(pairs); i++)
			pairs[i] = own[2 * i] + 16 * own[2 * i + 1];
		write_symbols(lanes, spec_shared_lengths(F_LENGTHS, 0), pairs, sizeof(pairs));
		lengths = own;
	}
	write_symbols(lanes, lengths, stream->symbols, stream->count);
}

static void write_streams(struct writer *out, struct draft *draft)
{
	static struct writer lanes[LANES];
	unsigned int width = 4;

	for (unsigned int i = 0; i < LANES; i++)
		lanes[i].bits = 0;
	for (unsigned int i = 0; i < draft->nr_streams; i++)
		write_stream(out, lanes, &draft->streams[i], draft);
	if (slip(draft, LANE_NOT_USED_UP))
		write_field(&lanes[below(LANES - 1)], roll(), 8);

	for (unsigned int i = 0; i < LANES - 1; i++) {
		pad(&lanes[i]);
		width = max_t(unsigned int, width, fls(lanes[i].bits / 8));
	}
	width = pick(width, 11);
	write_field(out, width - 4, 3);
	for (unsigned int i = 0; i < LANES - 1; i++)
		write_field(out, lanes[i].bits / 8, width);
	pad(out);
	for (unsigned int i = 0; i < LANES; i++)
		append_padded(out, &lanes[i]);
}

static void write_counts(struct writer *out, const struct draft *draft)
{
	if (draft->mode == MATCH) {
		write_field(out, draft->streams[1].count, 11);
		write_field(out, draft->streams[0].count, 13);
		write_field(out, draft->streams[0].family == F_DELTA, 1);
	} else if (draft->mode == WORD) {
		bool has_lines = draft->zero_lines || one_in(4);

		write_field(out, has_lines, 1);
		write_field(out, draft->zero_lines, has_lines ? 64 : 0);
		write_field(out, draft->streams[2].count, 10);
	}
}

/* For any mode but the stored one. */
void pack_segment(struct writer *out, struct draft *draft)
{
	bool is_short = draft->size < SEGMENT;

	out->bits = 0;
	write_field(out, slip(draft, UNKNOWN_MODE) ? MODES + below(8 - MODES) : draft->mode, 3);
	write_field(out, draft->more, 1);
	write_field(out, is_short, 1);
	write_field(out, draft->size, is_short ? 12 : 0);
	if (draft->mode == REPEAT) {
		pad(out);
		write_field(out, roll(), 64);
	} else {
		write_counts(out, draft);
		write_streams(out, draft);
		append_padded(out, &draft->extra);
	}
}
