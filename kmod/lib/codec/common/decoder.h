/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The steps of decompression: a segment's header is read, its streams are
 * decoded whole into the workspace, and a model rebuilds the bytes from them.
 */
#ifndef HUFFCOMP_DECODER_H
#define HUFFCOMP_DECODER_H

#include "decode_space.h"
#include "ops.h"

/**
 * struct hc_decoder - the state of one call of hc_decode()
 * @tables: the shared tables
 * @space: the scratch memory
 * @block: the whole output
 * @start: where the current segment starts in it
 * @size: the segment's size, for which there is room
 * @cpu: the CPU_* features that may be used. It has CPU_WIDE only inside a vector section.
 * @zero_lines: for the word model, a bit for each line that it left out
 * @deltas: for the match model, whether its literals are deltas
 * @counts: the length of each stream, within the size of its buffer
 * @in: the header at first, and later the extra bits, in the workspace's copy
 */
struct hc_decoder {
	const struct hc_tables *tables;
	struct hc_decode_space *space;
	u8 *block;
	unsigned int start;
	unsigned int size;
	unsigned int cpu;
	u64 zero_lines;
	bool deltas;
	unsigned int counts[HC_MAX_STREAMS];
	struct huff_reader in;
};

/**
 * struct hc_plan - the streams that a header announces
 * @mode: the segment's
 * @nr_streams: how many
 * @unknown_code: whether one asks for a code that does not exist
 * @codes: for each, the index of a shared code, or HC_OWN_CODE
 * @buffers: where each goes
 */
struct hc_plan {
	enum hc_mode mode;
	unsigned int nr_streams;
	bool unknown_code;
	u8 codes[HC_MAX_STREAMS];
	u8 *buffers[HC_MAX_STREAMS];
};

enum hc_status hc_read_streams(struct hc_decoder *dec, enum hc_mode mode, unsigned int available);
enum hc_status hc_read_lanes(struct hc_decoder *dec, const struct hc_plan *plan,
			     unsigned int available);
enum hc_status hc_read_planes(struct hc_decoder *dec, const struct hc_plan *plan);
enum hc_status hc_word_decode(struct hc_decoder *dec);
enum hc_status hc_word_decode_wide(struct hc_decoder *dec);
enum hc_status hc_match_decode(struct hc_decoder *dec);
enum hc_status hc_match_decode_wide(struct hc_decoder *dec);

/* After the stream, the buffer of masks holds zeros. */
static inline unsigned int hc_count_tokens(const u8 *masks)
{
	unsigned int i, count = 0;

#pragma GCC unroll 8
	for (i = 0; i < HC_LINES / 8; i++)
		count += hweight64(hc_word(masks, i));
	return count;
}

/* The output is fetched a third at a time. Asked for all at once, the processor would stall. */
static __always_inline void hc_prefetch_output(const struct hc_decoder *dec, unsigned int third)
{
	const unsigned int share = HC_SEGMENT / 3;

	if (dec->size == HC_SEGMENT)
		hc_prefetch(dec->block + dec->start + third * share, share);
}

#endif /* HUFFCOMP_DECODER_H */
