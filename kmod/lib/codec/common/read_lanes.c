// SPDX-License-Identifier: GPL-2.0
/* Decoding a segment's streams from lanes. */
#include "decoder.h"

static_assert(HUFF_LANE_SIZE(HC_MOST_SYMBOLS, 2 * HC_MAX_STREAMS) + HUFF_SLACK <=
	      HC_INPUT_SIZE - HC_SEGMENT,
	      "a lane that starts inside the input ends inside its buffer, even if corrupt");

static void read_starts(struct huff_reader *in, unsigned int starts[HUFF_LANES])
{
	unsigned int width = huff_get(in, HC_LANE_WIDTH_BITS) + HC_LANE_WIDTH_MIN, i;

	starts[0] = DIV_ROUND_UP(in->pos + (HUFF_LANES - 1) * width, 8);
	for (i = 1; i < HUFF_LANES; i++)
		starts[i] = starts[i - 1] + huff_get(in, width);
}

/* Returns NULL unless the lengths make a code. */
static const u16 *read_own_code(const struct hc_decoder *dec, struct huff_lane_reader *lanes)
{
	struct hc_decode_space *space = dec->space;

	huff_decode_lanes(lanes, dec->tables->decode[hc_families[HC_OWN_LENGTHS].first],
			  space->own[0], HC_OWN_SYMBOLS, dec->cpu);
	hc_unpack_lengths(space->lengths, space->own[0]);
	if (huff_code_init(&space->code, space->lengths, HUFF_LANE_BITS) != HUFF_VALID ||
	    !space->code.used)
		return NULL;
	huff_fill_decode(space->decode, HUFF_LANE_BITS, &space->code);
	return space->decode;
}

/* Each arrives during the stream before. */
static void prefetch_table(const struct hc_tables *tables, const struct hc_plan *plan,
			   unsigned int stream)
{
	if (stream < plan->nr_streams && plan->codes[stream] != HC_OWN_CODE)
		hc_prefetch(tables->decode[plan->codes[stream]], sizeof(tables->decode[0]));
}

/**
 * hc_read_lanes() - read the sizes of the lanes, and decode the streams
 * @dec: the decoder, just past the choices of code; on success, at the extra bits
 * @plan: the streams
 * @available: how many bytes of the input buffer belong to the block
 *
 * Return: HC_OK, or why the segment was refused.
 */
enum hc_status hc_read_lanes(struct hc_decoder *dec, const struct hc_plan *plan,
			     unsigned int available)
{
	unsigned int starts[HUFF_LANES], i;
	struct huff_lane_reader lanes;

	prefetch_table(dec->tables, plan, 0);
	read_starts(&dec->in, starts);
	if (starts[HUFF_LANES - 1] > available)
		return HC_ERR_TRUNCATED;
	lanes.data = dec->in.data;
	for (i = 0; i < HUFF_LANES; i++)
		lanes.pos[i] = 8 * starts[i];

	for (i = 0; i < plan->nr_streams; i++) {
		const u16 *table = plan->codes[i] == HC_OWN_CODE ? read_own_code(dec, &lanes) :
				   dec->tables->decode[plan->codes[i]];

		if (!table)
			return HC_ERR_CODE;
		if (plan->mode == HC_MODE_WORD && i == HC_TOKENS)
			dec->counts[i] = hc_count_tokens(dec->space->masks);
		prefetch_table(dec->tables, plan, i + 1);
		hc_prefetch_output(dec, i);
		huff_decode_lanes(&lanes, table, plan->buffers[i], dec->counts[i], dec->cpu);
	}

	for (i = 1; i < HUFF_LANES; i++) {
		if (DIV_ROUND_UP(lanes.pos[i - 1], 8) != starts[i])
			return HC_ERR_TRUNCATED;
	}
	dec->in.pos = round_up(lanes.pos[HUFF_LANES - 1], 8);
	return HC_OK;
}
