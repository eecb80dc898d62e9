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

/* A stream as it is sent. */
struct coded_stream {
	unsigned int count;
	struct codeword {
		u16 bits, length;
	} codewords[SEGMENT + 1];
};

/* The streams of a segment, and their own codes, which are empty where a shared one is used. */
struct coded_segment {
	unsigned int nr_streams;
	struct coded_stream codes[MAX_STREAMS], streams[MAX_STREAMS];
};

static void encode(struct coded_stream *coded, const u8 lengths[SYMBOLS], const u8 *symbols,
		   unsigned int count)
{
	unsigned int codewords[SYMBOLS] = {}, used = 0;

	spec_codewords(lengths, codewords);
	for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++)
		used += !!lengths[symbol];
	coded->count = count;
	for (unsigned int i = 0; i < count; i++) {
		coded->codewords[i].bits = used == 1 ? below(2) : codewords[symbols[i]];
		coded->codewords[i].length = lengths[symbols[i]];
	}
}

/* Writes the choice of code for stream @index, and encodes the stream with that code. */
static void choose_code(struct writer *out, struct coded_segment *coded, struct draft *draft,
			unsigned int index)
{
	const struct draft_stream *stream = &draft->streams[index];
	unsigned int bits = spec_family_bits(stream->family);
	unsigned int size = spec_family_size(stream->family), number = below(size);
	const u8 *lengths = spec_shared_lengths(stream->family, number);
	u8 own[SYMBOLS], pairs[SYMBOLS / 2];

	if (one_in(2)) {
		write_field(out, 0, 1);
		if (size < BIT(bits) && slip(draft, UNKNOWN_CODE))
			number = size + below(BIT(bits) - size);
		write_field(out, number, bits);
		coded->codes[index].count = 0;
	} else {
		write_field(out, 1, 1);
		roll_code(own, stream, LONGEST_CODE);
		spoil_code(own, stream, draft);
		for (unsigned int i = 0; i < sizeof(pairs); i++)
			pairs[i] = own[2 * i] + 16 * own[2 * i + 1];
		encode(&coded->codes[index], spec_shared_lengths(F_LENGTHS, 0), pairs,
		       sizeof(pairs));
		lengths = own;
	}
	encode(&coded->streams[index], lengths, stream->symbols, stream->count);
}

/* Bit 1 is the most significant. */
static void write_bit(struct writer *out, struct codeword codeword, unsigned int bit)
{
	write_field(out, codeword.bits >> (codeword.length - bit), 1);
}

static void write_to_lanes(struct writer lanes[LANES], const struct coded_stream *stream)
{
	for (unsigned int i = 0; i < stream->count; i++)
		for (unsigned int bit = 1; bit <= stream->codewords[i].length; bit++)
			write_bit(&lanes[i % LANES], stream->codewords[i], bit);
}

static void write_lanes(struct writer *out, const struct coded_segment *coded, struct draft *draft)
{
	static struct writer lanes[LANES];
	unsigned int width = 4;

	for (unsigned int i = 0; i < LANES; i++)
		lanes[i].bits = 0;
	for (unsigned int i = 0; i < coded->nr_streams; i++) {
		write_to_lanes(lanes, &coded->codes[i]);
		write_to_lanes(lanes, &coded->streams[i]);
	}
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

/* A plane of a group is that of its batches in turn, so the batches need no borders here. */
static void write_group(struct writer *out, const struct codeword *group, unsigned int count)
{
	/* One plane too many, for a code that is too long. */
	for (unsigned int plane = 1; plane <= LONGEST_CODE + 1; plane++)
		for (unsigned int i = 0; i < count; i++)
			if (group[i].length >= plane)
				write_bit(out, group[i], plane);
}

static void write_list(struct writer *out, const struct coded_stream *list, unsigned int count)
{
	struct codeword group[GROUP * BATCH];
	unsigned int batches = 0, filled = 0;

	for (const struct coded_stream *stream = list; stream < list + count; stream++) {
		for (unsigned int i = 0; i < stream->count; i++) {
			if (i % BATCH == 0 && batches++ % GROUP == 0) {
				write_group(out, group, filled);
				filled = 0;
			}
			group[filled++] = stream->codewords[i];
		}
	}
	write_group(out, group, filled);
}

static void write_planes(struct writer *out, const struct coded_segment *coded)
{
	write_list(out, coded->codes, coded->nr_streams);
	write_list(out, coded->streams, coded->nr_streams);
	pad(out);
}

static void write_streams(struct writer *out, struct draft *draft)
{
	static struct coded_segment coded;

	coded.nr_streams = draft->nr_streams;
	for (unsigned int i = 0; i < draft->nr_streams; i++)
		choose_code(out, &coded, draft, i);
	if (spec_layout == HC_LAYOUT_PLANES)
		write_planes(out, &coded);
	else
		write_lanes(out, &coded, draft);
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
		if (spec_layout == HC_LAYOUT_PLANES)
			write_field(out, draft->streams[1].count, TOKENS_BITS);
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
