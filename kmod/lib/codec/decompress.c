// SPDX-License-Identifier: GPL-2.0
/* Decompressing a block, one segment after another. */
#include "common/decoder.h"

/* These readers take what is left of the input, and say in @used how much was theirs. */
static enum hc_status read_stored(struct hc_decoder *dec, const u8 *src, unsigned int left,
				  unsigned int room, unsigned int *used)
{
	if (src[0] & ~HC_MORE)
		return HC_ERR_HEADER;
	dec->size = src[0] & HC_MORE ? HC_SEGMENT : left - 1;
	if (dec->size >= left)
		return HC_ERR_TRUNCATED;
	if (dec->size > room)
		return HC_ERR_NOSPACE;
	memcpy(dec->block + dec->start, src + 1, dec->size);
	*used = dec->size + 1;
	return HC_OK;
}

static void decode_repeat(struct hc_decoder *dec)
{
	unsigned int at = DIV_ROUND_UP(dec->in.pos, 8), size = dec->size, i;
	u64 word = get_unaligned_le64(dec->in.data + at);
	u8 *dst = dec->block + dec->start;

	for (i = 0; i + 8 <= size; i += 8)
		put_unaligned_le64(word, dst + i);
	memcpy(dst + i, dec->in.data + at, size - i);
	dec->in.pos = 8 * (at + 8);
}

static enum hc_status decode_body(struct hc_decoder *dec, enum hc_mode mode,
				  unsigned int available)
{
	enum hc_status status;

	if (mode == HC_MODE_REPEAT) {
		decode_repeat(dec);
		return HC_OK;
	}
	if (dec->tables->layout == HC_LAYOUT_PLANES)
		hc_prefetch_output(dec, 0);
	status = hc_read_streams(dec, mode, available);
	if (status != HC_OK || mode == HC_MODE_HUFFMAN)
		return status;
	if (hc_is_wide(dec->cpu))
		return mode == HC_MODE_WORD ? hc_word_decode_wide(dec) : hc_match_decode_wide(dec);
	return mode == HC_MODE_WORD ? hc_word_decode(dec) : hc_match_decode(dec);
}

static enum hc_status read_coded(struct hc_decoder *dec, const u8 *src, unsigned int left,
				 unsigned int room, unsigned int *used)
{
	unsigned int available = min(left, HC_SEGMENT);
	enum hc_status status;
	enum hc_mode mode;
	bool more;

	memcpy(dec->space->input, src, available);
	/* A header that is cut short then reads the same every time. */
	hc_clear(dec->space->input + available, HC_HEADER_MAX);
	dec->in = (struct huff_reader){ dec->space->input };
	mode = huff_get(&dec->in, HC_MODE_BITS);
	more = huff_get(&dec->in, 1);
	dec->size = huff_get(&dec->in, 1) ? huff_get(&dec->in, HC_SHORT_BITS) : HC_SEGMENT;
	if (mode == HC_MODE_STORED || mode >= HC_NR_MODES || !dec->size ||
	    (dec->size < HC_SEGMENT && (more || mode == HC_MODE_WORD)))
		return HC_ERR_HEADER;
	if (dec->size > room)
		return HC_ERR_NOSPACE;
	status = decode_body(dec, mode, available);
	*used = DIV_ROUND_UP(dec->in.pos, 8);
	/* Whatever came of reading past the end, that is the cause. */
	return *used > available ? HC_ERR_TRUNCATED : status;
}

/* Only wide code needs a section here. The state is saved while the input is on its way. */
static enum hc_status read_in_section(struct hc_decoder *dec, unsigned int cpu, const u8 *src,
				      unsigned int left, unsigned int room, unsigned int *used)
{
	enum hc_status status;

	hc_prefetch(src, min(left, HC_SEGMENT));
	dec->cpu = cpu & ~CPU_ANY_VECTORS;
	if (hc_is_wide(cpu) && hc_block_mode(src) != HC_MODE_REPEAT &&
	    hc_vector_begin(&dec->space->vector_state))
		dec->cpu = cpu;
	status = read_coded(dec, src, left, room, used);
	if (hc_is_wide(dec->cpu))
		hc_vector_end(&dec->space->vector_state);
	return status;
}

/**
 * hc_decode_space_size() - how much scratch memory hc_decode() needs, for any length
 *
 * Return: a size in bytes.
 */
size_t hc_decode_space_size(void)
{
	return sizeof(struct hc_decode_space);
}

/**
 * hc_block_mode() - how a block is coded, going by its first segment
 * @block: from hc_compress()
 *
 * Return: the mode.
 */
enum hc_mode hc_block_mode(const u8 *block)
{
	return huff_low_bits(block[0], HC_MODE_BITS);
}

/**
 * hc_decode() - decompress a block
 * @ctx: tables, scratch memory and variant
 * @src: any bytes at all
 * @slen: how many
 * @dst: receives the output; after an error its contents mean nothing
 * @dlen: the room at @dst, and on success the size of the output
 *
 * Return: HC_OK, or why the block was refused.
 */
enum hc_status hc_decode(const struct hc_decode_context *ctx, const u8 *src, unsigned int slen,
			 u8 *dst, unsigned int *dlen)
{
	struct hc_decoder dec = { .tables = ctx->tables, .space = ctx->space, .block = dst };
	unsigned int cpu = hc_features(ctx->variant, ctx->tables);
	unsigned int room = min(*dlen, HC_MAX_INPUT), used;
	enum hc_status status;
	bool more = true;

	while (more) {
		if (!slen)
			return HC_ERR_TRUNCATED;
		more = src[0] & HC_MORE;
		if (hc_block_mode(src) == HC_MODE_STORED)
			status = read_stored(&dec, src, slen, room - dec.start, &used);
		else
			status = read_in_section(&dec, cpu, src, slen, room - dec.start, &used);
		if (status != HC_OK)
			return status;
		src += used;
		slen -= used;
		dec.start += dec.size;
	}
	if (slen)
		return HC_ERR_TRUNCATED;
	*dlen = dec.start;
	return HC_OK;
}
