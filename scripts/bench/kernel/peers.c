// SPDX-License-Identifier: GPL-2.0
/* The kernel's side of peers.h. */
#include <generated/utsrelease.h>
#include <linux/align.h>
#include <linux/cache.h>
#include <linux/lz4.h>
#include <linux/lzo.h>
#include <linux/minmax.h>
#include <linux/zstd.h>

#include "peers.h"

const char kernel_release[] = UTS_RELEASE;

static size_t lz4_state_size(size_t page_size, int level)
{
	return LZ4_MEM_COMPRESS;
}

static size_t lz4_compress(void *state, const u8 *page, size_t size, u8 *block)
{
	return LZ4_compress_fast(page, block, size, 2 * size, LZ4_ACCELERATION_DEFAULT, state);
}

static size_t lz4_decompress(void *state, const u8 *block, size_t length, u8 *page, size_t size)
{
	int written = LZ4_decompress_safe(block, page, length, size);

	return max(written, 0);
}

const struct kernel_peer kernel_lz4 = {
	.state_size = lz4_state_size,
	.compress = lz4_compress,
	.decompress = lz4_decompress,
};

static size_t lzo_state_size(size_t page_size, int level)
{
	return LZO1X_MEM_COMPRESS;
}

static size_t lzo_compress(void *state, const u8 *page, size_t size, u8 *block)
{
	size_t length = 2 * size;

	return lzorle1x_1_compress(page, size, block, &length, state) == LZO_E_OK ? length : 0;
}

static size_t lzo_decompress(void *state, const u8 *block, size_t length, u8 *page, size_t size)
{
	return lzo1x_decompress_safe(block, length, page, &size) == LZO_E_OK ? size : 0;
}

const struct kernel_peer kernel_lzo_rle = {
	.state_size = lzo_state_size,
	.compress = lzo_compress,
	.decompress = lzo_decompress,
};

/* The two contexts lie in @memory, the decoder's first. */
struct zstd_state {
	zstd_parameters parameters;
	zstd_cctx *encoder;
	zstd_dctx *decoder;
	u8 memory[] ____cacheline_aligned;
};

static size_t zstd_decoder_size(void)
{
	return ALIGN(zstd_dctx_workspace_bound(), SMP_CACHE_BYTES);
}

static size_t zstd_state_size(size_t page_size, int level)
{
	zstd_parameters parameters = zstd_get_params(level, page_size);

	return sizeof(struct zstd_state) + zstd_decoder_size() +
	       zstd_cctx_workspace_bound(&parameters.cParams);
}

static bool zstd_init(void *state, size_t page_size, int level)
{
	struct zstd_state *zstd = state;

	zstd->parameters = zstd_get_params(level, page_size);
	zstd->decoder = zstd_init_dctx(zstd->memory, zstd_decoder_size());
	zstd->encoder = zstd_init_cctx(zstd->memory + zstd_decoder_size(),
				       zstd_cctx_workspace_bound(&zstd->parameters.cParams));
	return zstd->encoder && zstd->decoder;
}

static size_t zstd_compress(void *state, const u8 *page, size_t size, u8 *block)
{
	struct zstd_state *zstd = state;
	size_t length = zstd_compress_cctx(zstd->encoder, block, 2 * size, page, size,
					   &zstd->parameters);

	return zstd_is_error(length) ? 0 : length;
}

static size_t zstd_decompress(void *state, const u8 *block, size_t length, u8 *page, size_t size)
{
	struct zstd_state *zstd = state;
	size_t written = zstd_decompress_dctx(zstd->decoder, page, size, block, length);

	return zstd_is_error(written) ? 0 : written;
}

const struct kernel_peer kernel_zstd = {
	.state_size = zstd_state_size,
	.init = zstd_init,
	.compress = zstd_compress,
	.decompress = zstd_decompress,
};
