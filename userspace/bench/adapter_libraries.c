// SPDX-License-Identifier: GPL-2.0
/* lz4, lzo and zstd from their libraries. None allocates once it is set up. */
#include <lz4.h>
#include <lzo/lzo1x.h>
/* For contexts in memory of our own, which is how the kernel uses zstd. */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include "adapters.h"
#include "cli/error.h"

enum { WORKSPACE };
enum { ZSTD_ENCODER, ZSTD_DECODER };

/* The kernel's LZ4_compress_default() is this call, which clears the hash table. */
static size_t lz4_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	return LZ4_compress_fast_extState(codec->state[WORKSPACE].start, (const char *)page,
					  (char *)block, codec->page_size, 2 * codec->page_size, 1);
}

static bool lz4_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	return LZ4_decompress_safe((const char *)block, (char *)page, length, codec->page_size) ==
	       codec->page_size;
}

/**
 * codec_init_lz4() - set up lz4
 * @codec: filled in, until codec_free()
 * @page_size: the size of a page
 */
void codec_init_lz4(struct codec *codec, size_t page_size)
{
	*codec = (struct codec){
		.name = "lz4",
		.version = LZ4_versionString(),
		.compress = lz4_compress,
		.decompress = lz4_decompress,
		.page_size = page_size,
		.state[WORKSPACE] = new_region(LZ4_sizeofState()),
		.library = LZ4_versionString(),
	};
}

static size_t lzo_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	lzo_uint length;

	if (lzo1x_1_compress(page, codec->page_size, block, &length, codec->state[WORKSPACE].start))
		return 0;
	return length;
}

static bool lzo_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	lzo_uint size = codec->page_size;

	return !lzo1x_decompress_safe(block, length, page, &size, NULL) && size == codec->page_size;
}

/**
 * codec_init_lzo() - set up lzo
 * @codec: filled in, until codec_free()
 * @page_size: the size of a page
 */
void codec_init_lzo(struct codec *codec, size_t page_size)
{
	if (lzo_init())
		die(EXIT_ERROR, "liblzo2 does not match the headers that huffctl was built with");
	*codec = (struct codec){
		.name = "lzo",
		.version = lzo_version_string(),
		.compress = lzo_compress,
		.decompress = lzo_decompress,
		.page_size = page_size,
		.state[WORKSPACE] = new_region(LZO1X_1_MEM_COMPRESS),
		.library = lzo_version_string(),
	};
}

static size_t zstd_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	size_t length = ZSTD_compressCCtx(codec->state[ZSTD_ENCODER].start, block,
					  2 * codec->page_size, page, codec->page_size,
					  codec->level);

	return ZSTD_isError(length) ? 0 : length;
}

static bool zstd_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	return ZSTD_decompressDCtx(codec->state[ZSTD_DECODER].start, page, codec->page_size,
				   block, length) == codec->page_size;
}

/**
 * codec_init_zstd() - set up zstd
 * @codec: filled in, until codec_free()
 * @page_size: the size of a page
 * @level: zstd's level
 */
void codec_init_zstd(struct codec *codec, size_t page_size, int level)
{
	ZSTD_compressionParameters parameters = ZSTD_getCParams(level, page_size, 0);
	struct region encoder = new_region(ZSTD_estimateCCtxSize_usingCParams(parameters));
	struct region decoder = new_region(ZSTD_estimateDCtxSize());

	if (ZSTD_initStaticCCtx(encoder.start, encoder.size) != encoder.start ||
	    ZSTD_initStaticDCtx(decoder.start, decoder.size) != decoder.start)
		die(EXIT_ERROR, "libzstd %s cannot set up its contexts", ZSTD_versionString());
	*codec = (struct codec){
		.version = ZSTD_versionString(),
		.compress = zstd_compress,
		.decompress = zstd_decompress,
		.level = level,
		.page_size = page_size,
		.state = { [ZSTD_ENCODER] = encoder, [ZSTD_DECODER] = decoder },
		.library = ZSTD_versionString(),
	};
	snprintf(codec->name, sizeof(codec->name), "zstd-%hhu", level);
}
