// SPDX-License-Identifier: GPL-2.0
/* Compressing a block, one segment after another. */
#include "common/encoder.h"

static_assert(sizeof(struct hc_workspace) <= 96 * 1024, "the promised workspace");

/**
 * hc_workspace_size() - how much scratch memory a call needs, of any length and either way
 *
 * Return: a size in bytes.
 */
size_t hc_workspace_size(void)
{
	return sizeof(struct hc_workspace);
}

/**
 * hc_encoder_init() - start on a block
 * @enc: the encoder; the caller then sets each segment's start and size in turn
 * @ctx: tables, workspace and variant
 * @level: at most HC_LEVEL_MAX
 * @block: the input
 * @size: its size
 */
void hc_encoder_init(struct hc_encoder *enc, const struct hc_context *ctx, unsigned int level,
		     const u8 *block, unsigned int size)
{
	*enc = (struct hc_encoder){
		.tables = ctx->tables,
		.space = &ctx->workspace->encode,
		.block = block,
		.block_size = size,
		.spans_segments = size > HC_SEGMENT,
		.level = &hc_levels[level][size > HC_SEGMENT],
		.weights = &hc_weights[level][size > HC_SEGMENT],
		.features = hc_features(ctx->variant, ctx->tables),
		.cpu = hc_variant_cpu[ctx->variant] & ~CPU_ANY_VECTORS,
	};
}

/* These writers return the size of the segment, and write it only if that fits @room. */
static unsigned int write_stored(const u8 *src, unsigned int size, bool more, u8 *dst,
				 unsigned int room)
{
	if (size < room) {
		dst[0] = HC_MODE_STORED | (more ? HC_MORE : 0);
		memcpy(dst + 1, src, size);
	}
	return size + 1;
}

static unsigned int write_repeat(const struct hc_encoder *enc, bool more, u8 *dst,
				 unsigned int room)
{
	u8 bytes[HUFF_SLACK];
	struct huff_writer header = { bytes };
	unsigned int size;

	hc_put_lead(&header, HC_MODE_REPEAT, more, enc->size);
	size = huff_end(&header) - bytes;
	if (size + 8 <= room) {
		memcpy(dst, bytes, size);
		hc_copy8(dst + size, enc->block + enc->start);
	}
	return size + 8;
}

static bool is_repeat(const u8 *src, unsigned int size)
{
	unsigned int i;

	if (size < 16)
		return false;
	for (i = 8; i + 8 < size; i += 8) {
		if (get_unaligned_le64(src + i) != get_unaligned_le64(src + i - 8))
			return false;
	}
	return get_unaligned_le64(src + size - 8) == get_unaligned_le64(src + size - 16);
}

/* Which form a segment takes never depends on @room, only whether it is written. */
static unsigned int write_segment(struct hc_encoder *enc, bool more, u8 *dst, unsigned int room)
{
	const u8 *src = enc->block + enc->start;
	bool whole_page = !enc->start && !more && enc->size == HC_SEGMENT;
	unsigned int size, limit = whole_page ? enc->level->worth_keeping : enc->size;

	hc_prefetch(src, enc->size);
	if (is_repeat(src, enc->size))
		return write_repeat(enc, more, dst, room);
	if (hc_is_worth_parsing(enc)) {
		hc_begin_vectors(enc);
		size = hc_write_segment(enc, hc_parse_segment(enc), more, dst, min(room, limit));
		hc_end_vectors(enc);
		if (size <= limit)
			return size;
	}
	return write_stored(src, enc->size, more, dst, room);
}

/**
 * hc_compress() - compress a block
 * @ctx: tables, workspace and variant
 * @level: at most HC_LEVEL_MAX
 * @src: the input. If it changes during the call, the block still decodes to
 *	@slen bytes.
 * @slen: at most HC_MAX_INPUT
 * @dst: receives the block, which depends only on the input, level and tables
 * @dlen: the room at @dst, and on success the size of the block. Room for
 *	@slen + HC_MAX_OVERHEAD bytes is always enough.
 *
 * Return: 0, -ENOSPC if the block does not fit, or -EINVAL for a length or level
 * that is too high.
 */
int hc_compress(const struct hc_context *ctx, unsigned int level,
		const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	unsigned int size = 0, room = *dlen;
	struct hc_encoder enc;

	if (slen > HC_MAX_INPUT || level > HC_LEVEL_MAX)
		return -EINVAL;
	hc_encoder_init(&enc, ctx, level, src, slen);
	for (; enc.start < slen && size <= room; enc.start += HC_SEGMENT) {
		enc.size = min(slen - enc.start, HC_SEGMENT);
		size += write_segment(&enc, enc.start + enc.size < slen, dst + size, room - size);
	}
	/* A last stored segment may have any length, so the lead bytes need not add up. */
	if (!slen || size > slen + HC_MAX_OVERHEAD)
		size = write_stored(src, slen, false, dst, room);
	if (size > room)
		return -ENOSPC;
	*dlen = size;
	return 0;
}
