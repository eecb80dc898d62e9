// SPDX-License-Identifier: GPL-2.0
/* Level 0 beside huff0, zstd's Huffman coder, measured as huffctl bench measures. */
#include <stdlib.h>

#include "bench/measure.h"
#include "cli/error.h"
#include "huff0.h"
#include "pages/input.h"

#define PAGE		4096
#define ROUNDS		7

static u64 scratch[2048];
/* The first entry gives the table's capacity. */
static u32 decode_table[1 + BIT(HUFF0_TABLE_BITS)] = { HUFF0_TABLE_BITS * 0x01000001 };

static int huff0_flags(const struct codec *codec)
{
	return codec->variant >= HC_VARIANT_BMI2 ? HUFF0_BMI2 : 0;
}

/* Each page gets a table of its own. One that huff0 gives up on is copied. */
static size_t huff0_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	size_t length = HUF_compress4X_repeat(block, 2 * PAGE, page, PAGE, U8_MAX, HUFF0_CODE_BITS,
					      scratch, sizeof(scratch), NULL, NULL,
					      huff0_flags(codec));

	if (length)
		return ZSTD_isError(length) ? 0 : length;
	memcpy(block, page, PAGE);
	return PAGE;
}

static bool huff0_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	if (length == PAGE)
		return memcpy(page, block, PAGE);
	return HUF_decompress4X_hufOnly_wksp(decode_table, page, PAGE, block, length, scratch,
					     sizeof(scratch), huff0_flags(codec)) == PAGE;
}

static void report(const struct trial *trial, const struct page_result *results)
{
	struct totals totals[2];

	printf("%zu pages, zstd %s, variant %s\n%-12s %8s %14s %14s\n", trial->nr_pages,
	       ZSTD_versionString(), hc_variant_name(hc_best_variant()), "CODEC", "STORED",
	       "COMPRESS", "DECOMPRESS");
	for (size_t i = 0; i < ARRAY_SIZE(totals); i++) {
		totals[i] = totals_of(results + i * trial->nr_pages, trial->nr_pages);
		printf("%-12s %7.1f%% %11.0f ns %11.0f ns\n", trial->codecs[i].name,
		       memory_percent(&totals[i], PAGE), mean_ns(&totals[i], COMPRESS),
		       mean_ns(&totals[i], DECOMPRESS));
	}
	printf("Level 0 compresses %.2f and decompresses %.2f times as fast as huff0.\n",
	       mean_ns(&totals[0], COMPRESS) / mean_ns(&totals[1], COMPRESS),
	       mean_ns(&totals[0], DECOMPRESS) / mean_ns(&totals[1], DECOMPRESS));
}

static int compare(const struct sample *sample)
{
	struct codec codecs[2] = { {
		.name = "huff0",
		.compress = huff0_compress,
		.decompress = huff0_decompress,
		.page_size = PAGE,
		.variant = hc_best_variant(),
	} };
	const struct trial trial = { codecs, 2, sample->pages, sample->count, ROUNDS };
	struct page_result *results = xcalloc(2 * sample->count, sizeof(*results));
	int ret;

	codec_init_huffcomp(&codecs[1], PAGE, 0, &hc_builtin_lengths,
			    flavor_of(hc_best_variant()));
	ret = measure(&trial, results);
	if (!ret)
		report(&trial, results);
	codec_free(&codecs[1]);
	free(results);
	return ret;
}

int main(int argc, char **argv)
{
	const struct input input = {
		.files = (const char *const *)argv + 1,
		.nr_files = argc - 1,
		.page_size = PAGE,
	};
	struct sample sample;
	int ret;

	if (argc < 2)
		return fail(EXIT_USAGE, "name some files of 4 KiB pages");
	ret = input_read(&input, &sample) ?: compare(&sample);
	sample_free(&sample);
	return ret;
}
