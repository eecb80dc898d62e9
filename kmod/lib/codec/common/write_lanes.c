// SPDX-License-Identifier: GPL-2.0
/* Coding a segment's streams into lanes. */
#include "encoder.h"

static_assert(!(HC_LANE_SIZE >> (HC_LANE_WIDTH_MIN + BIT(HC_LANE_WIDTH_BITS) - 1)),
	      "a lane's size fits its field");

/* Sends the lengths of the stream's own code, and returns its table. */
static const u32 *send_own_code(const struct hc_encoder *enc, const struct hc_stream *stream)
{
	struct hc_output *out = &enc->space->out;

	huff_encode_lanes(out->writers, enc->tables->encode[hc_families[HC_OWN_LENGTHS].first],
			  stream->own, HC_OWN_SYMBOLS, enc->cpu);
	hc_unpack_lengths(out->lengths, stream->own);
	huff_code_init(&out->code, out->lengths, HUFF_LANE_BITS);
	huff_fill_encode(out->encode, &out->code);
	return out->encode;
}

static void fill_lanes(const struct hc_encoder *enc, const struct hc_parse *parse)
{
	struct hc_output *out = &enc->space->out;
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

/* The last lane needs no size: the extra bits start where it runs out. */
static void put_lane_sizes(struct huff_writer *header, const struct hc_piece *lanes)
{
	unsigned int i, width, all = BIT(HC_LANE_WIDTH_MIN - 1);

	for (i = 0; i < HUFF_LANES - 1; i++)
		all |= lanes[i].size;
	width = fls(all);
	huff_put(header, width - HC_LANE_WIDTH_MIN, HC_LANE_WIDTH_BITS);
	for (i = 0; i < HUFF_LANES - 1; i++)
		huff_put(header, lanes[i].size, width);
}

/**
 * hc_write_lanes() - code the streams of a parse
 * @enc: the encoder
 * @parse: with its codes chosen
 * @header: just past the choices of code; it gets the sizes of the lanes
 * @lanes: receives where they lie in the workspace
 */
void hc_write_lanes(const struct hc_encoder *enc, const struct hc_parse *parse,
		    struct huff_writer *header, struct hc_piece lanes[HUFF_LANES])
{
	const struct hc_output *out = &enc->space->out;
	unsigned int i;

	fill_lanes(enc, parse);
	for (i = 0; i < HUFF_LANES; i++)
		lanes[i] = hc_piece_of(out->lanes[i], &out->writers[i]);
	put_lane_sizes(header, lanes);
}
