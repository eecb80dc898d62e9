// SPDX-License-Identifier: GPL-2.0
/* hc_decode() on any block: the loop over segments, their lead fields, and the plain modes. */
#define LOOP_hc_prefetch_1								\
	ASSIGNS(i)									\
	INVARIANT(i < size + 64)							\
	DECREASES(size + 64 - i)

#include "state.h"

static const u8 *block;
static unsigned int block_size;

#define STEP_hc_decode_1	REBASE(src, block, SIZE_BITS)
#define LOOP_hc_decode_1								\
	ASSIGNS(src, slen, more, used, status, dec.start, dec.size, dec.zero_lines,	\
		dec.cpu, dec.deltas, dec.counts, dec.in)				\
	INVARIANT(SAME_OBJECT(src, block) && slen <= block_size &&			\
		  OFFSET(src) == block_size - slen)					\
	INVARIANT(dec.start <= room)							\
	DECREASES(more ? room - dec.start + 1 : 0)

#define LOOP_decode_repeat_1								\
	ASSIGNS(i)									\
	INVARIANT(i <= size)								\
	DECREASES(size - i)

#include "codec/decompress.c"
#include "codec/variant.c"

static enum hc_status any_step(struct hc_decoder *dec)
{
	CHECK(segment_is_sound(dec));
	dec->zero_lines = ANY(u64);
	dec->deltas = ANY(int);
	dec->in.pos = ANY(unsigned long);
	dec->counts[HC_TOKENS] = ANY(unsigned int);
	dec->counts[HC_REACHES] = ANY(unsigned int);
	dec->counts[HC_LITERAL_BYTES] = ANY(unsigned int);
	return ANY(enum hc_status);
}

enum hc_status hc_read_streams(struct hc_decoder *dec, enum hc_mode mode, unsigned int available)
{
	enum hc_status status;

	CHECK(lead_is_sound(dec, mode, available));
	status = any_step(dec);
	ASSUME(status != HC_OK || streams_are_sound(dec, mode));
	return status;
}

enum hc_status hc_word_decode(struct hc_decoder *dec)
{
	CHECK(streams_are_sound(dec, HC_MODE_WORD) && dec->size == HC_SEGMENT);
	REACHED("the word model");
	return any_step(dec);
}

enum hc_status hc_match_decode(struct hc_decoder *dec)
{
	CHECK(streams_are_sound(dec, HC_MODE_MATCH));
	REACHED("the match model");
	return any_step(dec);
}

void prove_block(void)
{
	struct hc_decode_context ctx = { .space = SPACE, .variant = ANY(enum hc_variant) };
	unsigned int room = ANY(unsigned int), size = room;

	ASSUME((unsigned int)ctx.variant < HC_NR_VARIANTS);
	allocate_workspace();
	ctx.tables = NEW(struct hc_tables);
	block_size = ANY(unsigned int);
	ASSUME(block_size < BIT_ULL(SIZE_BITS) && room < BIT_ULL(SIZE_BITS));
	block = ALLOCATE(u8, block_size);
	output = ALLOCATE(u8, room);
	if (hc_decode(&ctx, block, block_size, output, &size) == HC_OK) {
		CHECK(size <= room);
		if (size == HC_MAX_INPUT)
			REACHED("the longest output");
	}
}
