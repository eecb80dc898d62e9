// SPDX-License-Identifier: GPL-2.0
/* Decoding a segment's streams from bit planes. */
#include "decoder.h"

static_assert(HC_HEADER_MAX + HUFF_PLANES_SIZE(HC_MOST_SYMBOLS) + HUFF_SLACK <= HC_INPUT_SIZE,
	      "even corrupt planes end inside the input buffer");

static __always_inline struct huff_batch *add_batches(struct huff_batch *next,
						      const struct huff_plane_decoder *decoder,
						      u8 *symbols, unsigned int count)
{
	const struct huff_batch first = { .decoder = decoder, .symbols = symbols };

	return huff_add_batches(next, first, count);
}

static void decode_batches(struct hc_decoder *dec, struct huff_batch *end)
{
	if (hc_is_wide(dec->cpu))
		huff_decode_planes_wide(&dec->in, dec->space->batches, end);
	else
		huff_decode_planes(&dec->in, dec->space->batches, end);
}

/* Returns false unless the lengths that @stream has brought make a code. */
static bool make_own_code(const struct hc_decoder *dec, unsigned int stream)
{
	struct hc_decode_space *space = dec->space;

	hc_unpack_lengths(space->lengths, space->own[stream]);
	if (hc_is_wide(dec->cpu))
		return huff_make_plane_decoder_wide(&space->decoders[stream], space->lengths);
	if (huff_code_init(&space->code, space->lengths, HUFF_PLANES) != HUFF_VALID ||
	    !space->code.used)
		return false;
	huff_fill_plane_decoder(&space->decoders[stream], &space->code);
	return true;
}

static noinline bool read_own_codes(struct hc_decoder *dec, const struct hc_plan *plan)
{
	const struct huff_plane_decoder *decoder =
		&dec->tables->planes.decoders[hc_families[HC_OWN_LENGTHS].first];
	struct huff_batch *end = dec->space->batches;
	unsigned int i;

	for (i = 0; i < plan->nr_streams; i++) {
		if (plan->codes[i] == HC_OWN_CODE)
			end = add_batches(end, decoder, dec->space->own[i], HC_OWN_SYMBOLS);
	}
	decode_batches(dec, end);
	for (i = 0; i < plan->nr_streams; i++) {
		if (plan->codes[i] == HC_OWN_CODE && !make_own_code(dec, i))
			return false;
	}
	return true;
}

/**
 * hc_read_planes() - decode the streams
 * @dec: the decoder, just past the choices of code; on success, at the extra bits
 * @plan: the streams, whose buffers have room for whole batches
 *
 * Return: HC_OK, or why the segment was refused.
 */
enum hc_status hc_read_planes(struct hc_decoder *dec, const struct hc_plan *plan)
{
	const struct huff_plane_decoder *decoders[HC_MAX_STREAMS];
	struct huff_batch *end = dec->space->batches;
	bool has_own_code = false;
	unsigned int i;

	for (i = 0; i < plan->nr_streams; i++) {
		has_own_code |= plan->codes[i] == HC_OWN_CODE;
		decoders[i] = plan->codes[i] == HC_OWN_CODE ? &dec->space->decoders[i] :
			      &dec->tables->planes.decoders[plan->codes[i]];
		hc_prefetch(decoders[i], sizeof(*decoders[i]));
	}
	if (has_own_code && !read_own_codes(dec, plan))
		return HC_ERR_CODE;
	for (i = 0; i < plan->nr_streams; i++)
		end = add_batches(end, decoders[i], plan->buffers[i], dec->counts[i]);
	hc_prefetch_output(dec, 1);
	decode_batches(dec, end);
	hc_prefetch_output(dec, 2);
	dec->in.pos = round_up(dec->in.pos, 8);
	if (plan->mode == HC_MODE_WORD &&
	    dec->counts[HC_TOKENS] != hc_count_tokens(dec->space->masks))
		return HC_ERR_TOKEN;
	return HC_OK;
}
