// SPDX-License-Identifier: GPL-2.0
/* Reading a coded segment's header, and decoding its streams into the workspace. */
#include "decoder.h"

static_assert(HUFF_LANE_SIZE(HC_SEGMENT + 2 * HC_MAX_MATCHES + HC_MAX_STREAMS * HC_OWN_SYMBOLS,
			     2 * HC_MAX_STREAMS) + HUFF_SLACK <= HC_INPUT_SIZE - HC_SEGMENT,
	      "a lane that starts inside the input ends inside its buffer, even if corrupt");

struct plan {
	unsigned int nr_streams;
	bool unknown_code;
	u8 *buffers[HC_MAX_STREAMS];
	/* NULL for a stream that brings its own code. */
	const u16 *tables[HC_MAX_STREAMS];
	unsigned int starts[HUFF_LANES];
};

/* Reads a stream's choice of code. */
static __always_inline void add_stream(struct hc_decoder *dec, struct plan *plan,
				       enum hc_family which, u8 *buffer)
{
	const struct hc_family_info *family = &hc_families[which];
	unsigned int i = plan->nr_streams++, number;

	plan->buffers[i] = buffer;
	plan->tables[i] = NULL;
	if (huff_get(&dec->in, 1))
		return;
	number = huff_get(&dec->in, fls(family->count - 1));
	if (unlikely(number >= family->count)) {
		plan->unknown_code = true;
		return;
	}
	plan->tables[i] = dec->tables->decode[family->first + number];
	hc_prefetch(plan->tables[i], sizeof(dec->tables->decode[0]));
}

/* These return false if a count is out of range. */
static bool plan_words(struct hc_decoder *dec, struct plan *plan)
{
	dec->zero_lines = 0;
	if (huff_get(&dec->in, 1)) {
		dec->zero_lines = huff_peek64(dec->in.data, dec->in.pos);
		dec->in.pos += 64;
	}
	dec->counts[HC_MASKS] = HC_LINES - hweight64(dec->zero_lines);
	dec->counts[HC_REACHES] = huff_get(&dec->in, HC_DISTANCES_BITS);
	hc_clear(dec->space->masks, HC_LINES);
	add_stream(dec, plan, HC_WORD_MASKS, dec->space->masks);
	add_stream(dec, plan, HC_WORD_TOKENS, dec->space->tokens);
	add_stream(dec, plan, HC_WORD_DISTANCES, dec->space->reaches);
	return dec->counts[HC_REACHES] <= HC_WORDS;
}

static bool plan_matches(struct hc_decoder *dec, struct plan *plan)
{
	dec->counts[HC_TOKENS] = huff_get(&dec->in, HC_MATCHES_BITS);
	dec->counts[HC_REACHES] = dec->counts[HC_TOKENS];
	dec->counts[HC_LITERAL_BYTES] = huff_get(&dec->in, HC_LITERALS_BITS);
	dec->deltas = huff_get(&dec->in, 1);
	add_stream(dec, plan, dec->deltas ? HC_DELTAS : HC_LITERALS, dec->space->literals);
	add_stream(dec, plan, HC_MATCH_TOKENS, dec->space->tokens);
	add_stream(dec, plan, HC_MATCH_OFFSETS, dec->space->reaches);
	return dec->counts[HC_TOKENS] <= HC_MAX_MATCHES &&
	       dec->counts[HC_LITERAL_BYTES] <= dec->size;
}

static bool plan_streams(struct hc_decoder *dec, struct plan *plan, enum hc_mode mode)
{
	plan->nr_streams = 0;
	plan->unknown_code = false;
	if (mode == HC_MODE_WORD)
		return plan_words(dec, plan);
	if (mode == HC_MODE_MATCH)
		return plan_matches(dec, plan);
	dec->counts[HC_LITERAL_BYTES] = dec->size;
	add_stream(dec, plan, HC_LITERALS, dec->block + dec->start);
	return true;
}

static void plan_lanes(struct huff_reader *in, struct plan *plan)
{
	unsigned int width = huff_get(in, HC_LANE_WIDTH_BITS) + HC_LANE_WIDTH_MIN, i;

	plan->starts[0] = DIV_ROUND_UP(in->pos + (HUFF_LANES - 1) * width, 8);
	for (i = 1; i < HUFF_LANES; i++)
		plan->starts[i] = plan->starts[i - 1] + huff_get(in, width);
}

/* Returns NULL unless the lengths make a code. */
static const u16 *read_own_code(const struct hc_decoder *dec, struct huff_lane_reader *lanes)
{
	struct hc_decode_space *space = dec->space;

	huff_decode_lanes(lanes, dec->tables->decode[hc_families[HC_OWN_LENGTHS].first],
			  space->own, HC_OWN_SYMBOLS, dec->cpu);
	hc_unpack_lengths(space->lengths, space->own);
	if (huff_code_init(&space->code, space->lengths, HUFF_LANE_BITS) != HUFF_VALID ||
	    !space->code.used)
		return NULL;
	huff_fill_decode(space->decode, HUFF_LANE_BITS, &space->code);
	return space->decode;
}

/* After the stream, the buffer of masks holds zeros. */
static unsigned int count_tokens(const u8 *masks)
{
	unsigned int i, count = 0;

#pragma GCC unroll 8
	for (i = 0; i < HC_LINES / 8; i++)
		count += hweight64(hc_word(masks, i));
	return count;
}

/* A share of it arrives during each stream. Asked for all at once, the processor would stall. */
static void prefetch_output(const struct hc_decoder *dec, unsigned int stream)
{
	const unsigned int share = HC_SEGMENT / HC_MAX_STREAMS;

	if (dec->size == HC_SEGMENT)
		hc_prefetch(dec->block + dec->start + stream * share, share);
}

/**
 * hc_read_streams() - read the rest of a header, and decode the streams
 * @dec: the decoder, just past the lead fields; on success, at the extra bits
 * @mode: one that has streams
 * @available: how many bytes of the input buffer belong to the block
 *
 * Return: HC_OK, or why the segment was refused.
 */
enum hc_status hc_read_streams(struct hc_decoder *dec, enum hc_mode mode, unsigned int available)
{
	struct huff_lane_reader lanes;
	unsigned int i, end;
	struct plan plan;

	if (!plan_streams(dec, &plan, mode) || plan.unknown_code)
		return HC_ERR_HEADER;
	plan_lanes(&dec->in, &plan);
	if (plan.starts[HUFF_LANES - 1] > available)
		return HC_ERR_TRUNCATED;
	lanes.data = dec->in.data;
	for (i = 0; i < HUFF_LANES; i++)
		lanes.pos[i] = 8 * plan.starts[i];

	for (i = 0; i < plan.nr_streams; i++) {
		const u16 *table = plan.tables[i] ?: read_own_code(dec, &lanes);

		if (!table)
			return HC_ERR_CODE;
		if (mode == HC_MODE_WORD && i == HC_TOKENS)
			dec->counts[i] = count_tokens(dec->space->masks);
		prefetch_output(dec, i);
		huff_decode_lanes(&lanes, table, plan.buffers[i], dec->counts[i], dec->cpu);
	}

	for (i = 1; i < HUFF_LANES; i++) {
		if (DIV_ROUND_UP(lanes.pos[i - 1], 8) != plan.starts[i])
			return HC_ERR_TRUNCATED;
	}
	end = DIV_ROUND_UP(lanes.pos[HUFF_LANES - 1], 8);
	dec->in.pos = 8 * end;
	return end > available ? HC_ERR_TRUNCATED : HC_OK;
}
