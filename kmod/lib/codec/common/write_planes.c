// SPDX-License-Identifier: GPL-2.0
/* Coding a segment's streams into bit planes. */
#include "encoder.h"

static __always_inline struct huff_batch *add_batches(struct huff_batch *next,
						      const struct huff_plane_encoder *encoder,
						      const u8 *symbols, unsigned int count)
{
	const struct huff_batch first = { .encoder = encoder, .symbols = (u8 *)symbols };

	return huff_add_batches(next, first, count);
}

static void encode_batches(const struct hc_encoder *enc, struct huff_writer *planes,
			   struct huff_batch *end)
{
	if (hc_is_wide(enc->cpu))
		huff_encode_planes_wide(planes, enc->space->out.batches, end);
	else
		huff_encode_planes(planes, enc->space->out.batches, end);
}

static const struct huff_plane_encoder *encoder_of(const struct hc_encoder *enc,
						   const struct hc_parse *parse, unsigned int i)
{
	const struct hc_stream *stream = &parse->streams[i];
	struct hc_output *out = &enc->space->out;

	if (stream->code != HC_OWN_CODE)
		return &enc->tables->planes.encoders[stream->code];
	hc_unpack_lengths(out->lengths, stream->own);
	if (hc_is_wide(enc->cpu)) {
		huff_make_plane_encoder_wide(&out->encoders[i], out->lengths);
	} else {
		huff_code_init(&out->code, out->lengths, HUFF_PLANES);
		huff_fill_plane_encoder(&out->encoders[i], &out->code);
	}
	return &out->encoders[i];
}

/**
 * hc_write_planes() - code the streams of a parse
 * @enc: the encoder
 * @parse: with its codes chosen, and its streams in buffers that hold whole batches
 * @header: just past the choices of code; it gets the planes
 */
void hc_write_planes(const struct hc_encoder *enc, const struct hc_parse *parse,
		     struct huff_writer *header)
{
	const struct huff_plane_encoder *of_lengths =
		&enc->tables->planes.encoders[hc_families[HC_OWN_LENGTHS].first];
	const struct hc_stream *streams = parse->streams;
	struct huff_batch *end = enc->space->out.batches;
	unsigned int i;

	for (i = 0; i < parse->nr_streams; i++) {
		if (streams[i].code == HC_OWN_CODE)
			end = add_batches(end, of_lengths, streams[i].own, HC_OWN_SYMBOLS);
	}
	encode_batches(enc, header, end);
	end = enc->space->out.batches;
	for (i = 0; i < parse->nr_streams; i++)
		end = add_batches(end, encoder_of(enc, parse, i), streams[i].symbols,
				  streams[i].count);
	encode_batches(enc, header, end);
}
