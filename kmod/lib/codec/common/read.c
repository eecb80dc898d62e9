// SPDX-License-Identifier: GPL-2.0
/* Reading a coded segment's header, which says what streams follow. */
#include "decoder.h"

/* Reads a stream's choice of code. */
static __always_inline void add_stream(struct hc_decoder *dec, struct hc_plan *plan,
				       enum hc_family which, u8 *buffer)
{
	const struct hc_family_info *family = &hc_families[which];
	unsigned int i = plan->nr_streams++, number;

	plan->buffers[i] = buffer;
	plan->codes[i] = HC_OWN_CODE;
	if (huff_get(&dec->in, 1))
		return;
	number = huff_get(&dec->in, fls(family->count - 1));
	if (unlikely(number >= family->count)) {
		plan->unknown_code = true;
		return;
	}
	plan->codes[i] = family->first + number;
}

/* These return false if a count is out of range. */
static bool plan_words(struct hc_decoder *dec, struct hc_plan *plan)
{
	dec->zero_lines = 0;
	if (huff_get(&dec->in, 1)) {
		dec->zero_lines = huff_peek64(dec->in.data, dec->in.pos);
		dec->in.pos += 64;
	}
	dec->counts[HC_MASKS] = HC_LINES - hweight64(dec->zero_lines);
	dec->counts[HC_REACHES] = huff_get(&dec->in, HC_WORDS_BITS);
	dec->counts[HC_TOKENS] = 0;
	if (dec->tables->layout == HC_LAYOUT_PLANES)
		dec->counts[HC_TOKENS] = huff_get(&dec->in, HC_WORDS_BITS);
	hc_clear(dec->space->masks, HC_LINES);
	add_stream(dec, plan, HC_WORD_MASKS, dec->space->masks);
	add_stream(dec, plan, HC_WORD_TOKENS, dec->space->tokens);
	add_stream(dec, plan, HC_WORD_DISTANCES, dec->space->reaches);
	return dec->counts[HC_REACHES] <= HC_WORDS && dec->counts[HC_TOKENS] <= HC_WORDS;
}

static bool plan_matches(struct hc_decoder *dec, struct hc_plan *plan)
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

/* A batch of planes is stored whole, so the output takes a short stream only by way of a copy. */
static bool plan_bytes(struct hc_decoder *dec, struct hc_plan *plan)
{
	dec->counts[HC_LITERAL_BYTES] = dec->size;
	add_stream(dec, plan, HC_LITERALS,
		   dec->size == HC_SEGMENT ? dec->block + dec->start : dec->space->literals);
	return true;
}

static bool plan_streams(struct hc_decoder *dec, struct hc_plan *plan, enum hc_mode mode)
{
	plan->mode = mode;
	plan->nr_streams = 0;
	plan->unknown_code = false;
	if (mode == HC_MODE_WORD)
		return plan_words(dec, plan);
	return mode == HC_MODE_MATCH ? plan_matches(dec, plan) : plan_bytes(dec, plan);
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
	enum hc_status status;
	struct hc_plan plan;

	if (!plan_streams(dec, &plan, mode) || plan.unknown_code)
		return HC_ERR_HEADER;
	if (dec->tables->layout == HC_LAYOUT_PLANES)
		status = hc_read_planes(dec, &plan);
	else
		status = hc_read_lanes(dec, &plan, available);
	if (status != HC_OK)
		return status;
	if (mode == HC_MODE_HUFFMAN && dec->size < HC_SEGMENT)
		memcpy(dec->block + dec->start, dec->space->literals, dec->size);
	return dec->in.pos > 8 * available ? HC_ERR_TRUNCATED : HC_OK;
}
