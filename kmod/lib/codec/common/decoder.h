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
 * @cpu: the CPU_* features that may be used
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

enum hc_status hc_read_streams(struct hc_decoder *dec, enum hc_mode mode, unsigned int available);
enum hc_status hc_word_decode(struct hc_decoder *dec);
enum hc_status hc_match_decode(struct hc_decoder *dec);

#endif /* HUFFCOMP_DECODER_H */
