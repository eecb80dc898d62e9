/* SPDX-License-Identifier: GPL-2.0 */
/* The decoder's state, with buffers that CBMC can tell apart, and the contracts of its steps. */
#ifndef HUFFCOMP_PROOF_STATE_H
#define HUFFCOMP_PROOF_STATE_H

#include "contracts.h"

#define hc_decode_space	real_decode_space
#include "codec/common/decode_space.h"
#undef hc_decode_space

/* A pointer could run from one member into the next unseen, so each is an object of its own. */
struct hc_decode_space {
	u8 *input, *tokens, *reaches, *literals, *own[HC_MAX_STREAMS], *lengths;
	u8 *masks, *line_masks, *word_tokens, *places;
	long *backs;
	u64 *matches;
	u16 *decode;
	struct huff_batch *batches;
	struct huff_plane_decoder *decoders;
	struct huff_code code;
	struct hc_vector_state vector_state;
};

static struct hc_decode_space the_space;
#define SPACE	(&the_space)
/* The whole output. */
static u8 *output;

#define MEMBER_COUNT(name)	ARRAY_SIZE(((struct real_decode_space *)0)->name)
#define ALLOCATE_MEMBER(name)	(SPACE->name = ALLOCATE(typeof(*SPACE->name), MEMBER_COUNT(name)))

static void allocate_workspace(void)
{
	unsigned int i;

	ALLOCATE_MEMBER(input);
	ALLOCATE_MEMBER(tokens);
	ALLOCATE_MEMBER(reaches);
	ALLOCATE_MEMBER(literals);
	ALLOCATE_MEMBER(masks);
	ALLOCATE_MEMBER(line_masks);
	ALLOCATE_MEMBER(word_tokens);
	ALLOCATE_MEMBER(places);
	for (i = 0; i < MEMBER_COUNT(own); i++)
		ALLOCATE_MEMBER(own[i]);
	ALLOCATE_MEMBER(lengths);
	ALLOCATE_MEMBER(backs);
	ALLOCATE_MEMBER(matches);
	ALLOCATE_MEMBER(decode);
	ALLOCATE_MEMBER(batches);
	ALLOCATE_MEMBER(decoders);
	SPACE->code = ANY(struct huff_code);
}

/*
 * Wide stores may go only to the output and to these buffers. They need not be
 * carried out, since all that is read from there may have any value.
 */
static void store_any(void *to, size_t size)
{
	CHECK(SAME_OBJECT(to, output) || SAME_OBJECT(to, SPACE->input) ||
	      SAME_OBJECT(to, SPACE->masks) || SAME_OBJECT(to, SPACE->line_masks) ||
	      SAME_OBJECT(to, SPACE->word_tokens) || SAME_OBJECT(to, SPACE->places));
	CHECK(__CPROVER_w_ok(to, size));
}

static void copy_any(void *to, const void *from, size_t size)
{
	CHECK(__CPROVER_r_ok(from, size) && !SAME_OBJECT(to, from));
	store_any(to, size);
}

#define put_unaligned_le64(value, to)	((void)(value), store_any(to, sizeof(u64)))
#define memset(to, byte, size)		((void)(byte), store_any(to, size))
#define memcpy				copy_any

#include "codec/common/decoder.h"

/* Every step needs this. */
static bool segment_is_sound(const struct hc_decoder *dec)
{
	return dec->space == SPACE && dec->in.data == SPACE->input && dec->block == output &&
	       dec->size && dec->size <= HC_SEGMENT && dec->start < HC_MAX_INPUT &&
	       __CPROVER_w_ok(output, dec->start + dec->size);
}

/* Every step promises this. */
static bool same_segment(const struct hc_decoder *dec, const struct hc_decoder *old)
{
	return dec->tables == old->tables && dec->space == old->space &&
	       dec->block == old->block && dec->start == old->start && dec->size == old->size &&
	       dec->in.data == old->in.data;
}

/* hc_read_streams() needs this. */
static bool lead_is_sound(const struct hc_decoder *dec, enum hc_mode mode, unsigned int available)
{
	return (mode == HC_MODE_HUFFMAN || mode == HC_MODE_MATCH || mode == HC_MODE_WORD) &&
	       dec->in.pos <= HC_MODE_BITS + 2 + HC_SHORT_BITS && available <= HC_SEGMENT;
}

/* It promises this with HC_OK, and the models need it. */
static bool streams_are_sound(const struct hc_decoder *dec, enum hc_mode mode)
{
	if (mode == HC_MODE_WORD && dec->counts[HC_REACHES] > HC_WORDS)
		return false;
	if (mode == HC_MODE_MATCH && dec->counts[HC_TOKENS] > HC_MAX_MATCHES)
		return false;
	return dec->in.pos <= 8 * HC_SEGMENT;
}

/* The output ends with the segment, so that a step cannot go beyond that unseen. */
static struct hc_decoder any_decoder(void)
{
	struct hc_decoder dec;

	allocate_workspace();
	/* All that can be sound, but CBMC sees at once that the high bits are zero. */
	dec.start %= HC_MAX_INPUT;
	dec.size %= 2 * HC_SEGMENT;
	output = ALLOCATE(u8, dec.start + dec.size);
	dec.tables = NEW(struct hc_tables);
	dec.space = SPACE;
	dec.block = output;
	dec.in.data = SPACE->input;
	dec.deltas = ANY(int);
	ASSUME(segment_is_sound(&dec));
	return dec;
}

#endif /* HUFFCOMP_PROOF_STATE_H */
