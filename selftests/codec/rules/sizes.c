// SPDX-License-Identifier: GPL-2.0
#include "bench/measure.h"
#include "sizes.h"

#define SAMPLE_BYTES	(512U * 1024)

/* Frees the codec. */
static size_t mean_memory(struct codec *codec, const u8 *sample)
{
	size_t size = codec->page_size, total = 0;
	static u8 block[2 * HC_MAX_INPUT];

	for (size_t at = 0; at < SAMPLE_BYTES; at += size) {
		size_t length = codec->compress(codec, sample + at, block);

		assert(length);
		total += zram_memory(length, size, ZSMALLOC_CURRENT);
	}
	codec_free(codec);
	return total / (SAMPLE_BYTES / size);
}

struct sizes measure_sizes(enum kind kind, size_t page_size, enum hc_layout layout)
{
	static u8 sample[SAMPLE_BYTES];
	struct sizes sizes = { layout };
	struct codec codec;

	srandom(1);
	for (size_t at = 0; at < SAMPLE_BYTES; at += page_size)
		generate(sample + at, page_size, kind);
	for (int level = 0; level <= HC_LEVEL_MAX; level++) {
		codec_init_huffcomp(&codec, page_size, level, &hc_builtin_lengths,
				    (struct flavor){ hc_best_variant(), layout });
		sizes.level[level] = mean_memory(&codec, sample);
	}
	codec_init_lz4(&codec, page_size);
	sizes.lz4 = mean_memory(&codec, sample);
	codec_init_zstd(&codec, page_size, 3);
	sizes.zstd = mean_memory(&codec, sample);
	return sizes;
}

const char *our_columns(enum kind kind, size_t page_size, const struct sizes *sizes)
{
	static char row[128];
	int length = sprintf(row, "%-16s %-6s %5zu", kind_name(kind),
			     hc_layout_name(sizes->layout), page_size);

	for (int level = 0; level <= HC_LEVEL_MAX; level++)
		length += sprintf(row + length, " %7zu", sizes->level[level]);
	return row;
}
