// SPDX-License-Identifier: GPL-2.0
/* Writing a parsed segment: its header, its lanes and its extra bits. */
#include "encoder.h"

static_assert(!(HC_LANE_SIZE >> (HC_LANE_WIDTH_MIN + BIT(HC_LANE_WIDTH_BITS) - 1)),
	      "a lane's size fits its field");

/* Sends the lengths of the stream's own code, and returns its table. */
static const u32 *send_own_code(const struct hc_encoder *enc, const struct hc_stream *stream)
{
	struct hc_lane_buffers *out = &enc->space->out;

	huff_encode_lanes(out->writers, enc->tables->encode[hc_families[HC_OWN_LENGTHS].first],
			  stream->own, HC_OWN_SYMBOLS, enc->cpu);
	hc_unpack_lengths(out->lengths, stream->own);
	huff_code_init(&out->code, out->lengths, HUFF_LANE_BITS);
	huff_fill_encode(out->encode, &out->code);
	return out->encode;
}

static void fill_lanes(const struct hc_encoder *enc, const struct hc_parse *parse)
{
	struct hc_lane_buffers *out = &enc->space->out;
	unsigned int i;

	for (i = 0; i < HUFF_LANES; i++)
		out->writers[i] = (struct huff_writer){ out->lanes[i] };
	for (i = 0; i < parse->nr_streams; i++) {
		const struct hc_stream *stream = &parse->streams[i];
		const u32 *table = stream->code == HC_OWN_CODE ? send_own_code(enc, stream) :
								 enc->tables->encode[stream->code];

		huff_encode_lanes(out->writers, table, stream->symbols, stream->count, enc->cpu);
	}
}

static void put_counts(struct huff_writer *header, const struct hc_parse *parse)
{
	if (parse->mode == HC_MODE_MATCH) {
		huff_put(header, parse->streams[HC_TOKENS].count, HC_MATCHES_BITS);
		huff_put(header, parse->streams[HC_LITERAL_BYTES].count, HC_LITERALS_BITS);
		huff_put(header, parse->streams[HC_LITERAL_BYTES].family == HC_DELTAS, 1);
	} else if (parse->mode == HC_MODE_WORD) {
		huff_put(header, !!parse->zero_lines, 1);
		if (parse->zero_lines) {
			huff_put(header, (u32)parse->zero_lines, 32);
			huff_put(header, parse->zero_lines >> 32, 32);
		}
		huff_put(header, parse->streams[HC_REACHES].count, HC_DISTANCES_BITS);
	}
}

static void put_codes(struct huff_writer *header, const struct hc_parse *parse)
{
	unsigned int i;

	for (i = 0; i < parse->nr_streams; i++) {
		const struct hc_stream *stream = &parse->streams[i];
		const struct hc_family_info *family = &hc_families[stream->family];

		huff_put(header, stream->code == HC_OWN_CODE, 1);
		if (stream->code != HC_OWN_CODE)
			huff_put(header, stream->code - family->first, fls(family->count - 1));
	}
}

/* The last lane needs no size: the extra bits start where it runs out. */
static void put_lane_sizes(struct huff_writer *header, const unsigned int *sizes)
{
	unsigned int i, width, all = BIT(HC_LANE_WIDTH_MIN - 1);

	for (i = 0; i < HUFF_LANES - 1; i++)
		all |= sizes[i];
	width = fls(all);
	huff_put(header, width - HC_LANE_WIDTH_MIN, HC_LANE_WIDTH_BITS);
	for (i = 0; i < HUFF_LANES - 1; i++)
		huff_put(header, sizes[i], width);
}

/* Most pieces are copied before a string instruction has started. Returns where this ends. */
static __always_inline u8 *put_piece(u8 *to, const u8 *from, unsigned int size, const u8 *end)
{
	if (likely(size + HC_COPY_SLACK <= end - to))
		hc_copy_wide(to, from, size);
	else
		memcpy(to, from, size);
	return to + size;
}

/**
 * hc_write_segment() - write out a parse
 * @enc: the encoder
 * @parse: with its codes chosen
 * @more: whether another segment follows
 * @dst: where to write
 * @room: how many bytes may be written
 *
 * Return: the size of the coded segment. It was written only if it fits @room.
 */
unsigned int hc_write_segment(const struct hc_encoder *enc, const struct hc_parse *parse,
			      bool more, u8 *dst, unsigned int room)
{
	struct hc_lane_buffers *out = &enc->space->out;
	unsigned int sizes[HUFF_LANES], header_size, total = parse->extra_size, i;
	struct huff_writer header = { out->header };
	const u8 *end;

	hc_prefetch(dst, min(room, parse->size));
	fill_lanes(enc, parse);
	for (i = 0; i < HUFF_LANES; i++) {
		sizes[i] = huff_end(&out->writers[i]) - out->lanes[i];
		total += sizes[i];
	}
	hc_put_lead(&header, parse->mode, more, enc->size);
	put_counts(&header, parse);
	put_codes(&header, parse);
	put_lane_sizes(&header, sizes);
	header_size = huff_end(&header) - out->header;
	total += header_size;
	if (total > room)
		return total;

	end = dst + total;
	dst = put_piece(dst, out->header, header_size, end);
	for (i = 0; i < HUFF_LANES; i++)
		dst = put_piece(dst, out->lanes[i], sizes[i], end);
	put_piece(dst, parse->extra, parse->extra_size, end);
	return total;
}
