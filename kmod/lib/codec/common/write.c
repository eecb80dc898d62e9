// SPDX-License-Identifier: GPL-2.0
/* Writing a parsed segment: its header, its streams and its extra bits. */
#include "encoder.h"

static void put_counts(struct huff_writer *header, const struct hc_parse *parse,
		       enum hc_layout layout)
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
		huff_put(header, parse->streams[HC_REACHES].count, HC_WORDS_BITS);
		if (layout == HC_LAYOUT_PLANES)
			huff_put(header, parse->streams[HC_TOKENS].count, HC_WORDS_BITS);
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

/* Most pieces are copied before a string instruction has started. Returns where this ends. */
static __always_inline u8 *put_piece(u8 *to, struct hc_piece piece, const u8 *end)
{
	if (likely(piece.size + HC_COPY_SLACK <= end - to))
		hc_copy_wide(to, piece.start, piece.size);
	else
		memcpy(to, piece.start, piece.size);
	return to + piece.size;
}

/* Makes the segment in the workspace. Returns how many of @pieces it has. */
static unsigned int make_pieces(const struct hc_encoder *enc, const struct hc_parse *parse,
				bool more, struct hc_piece pieces[HUFF_LANES + 2])
{
	enum hc_layout layout = enc->tables->layout;
	struct hc_output *out = &enc->space->out;
	u8 *start = layout == HC_LAYOUT_PLANES ? out->planes : out->header;
	struct huff_writer header = { start };
	unsigned int count = 1;

	hc_put_lead(&header, parse->mode, more, enc->size);
	put_counts(&header, parse, layout);
	put_codes(&header, parse);
	if (layout == HC_LAYOUT_PLANES) {
		hc_write_planes(enc, parse, &header);
	} else {
		hc_write_lanes(enc, parse, &header, &pieces[count]);
		count += HUFF_LANES;
	}
	pieces[0] = hc_piece_of(start, &header);
	pieces[count] = (struct hc_piece){ parse->extra, parse->extra_size };
	return count + 1;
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
	struct hc_piece pieces[HUFF_LANES + 2];
	unsigned int total = 0, count, i;
	const u8 *end;

	hc_prefetch(dst, min(room, parse->size));
	count = make_pieces(enc, parse, more, pieces);
	for (i = 0; i < count; i++)
		total += pieces[i].size;
	if (total > room)
		return total;

	end = dst + total;
	for (i = 0; i < count; i++)
		dst = put_piece(dst, pieces[i], end);
	return total;
}
