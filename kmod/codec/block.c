// SPDX-License-Identifier: GPL-2.0
/* The block header, and the modes that need no model. */
#include "codec.h"

size_t hc_workspace_size(void)
{
	return 48 * 1024;
}

enum hc_variant hc_best_variant(void)
{
	return HC_VARIANT_PORTABLE;
}

const char *hc_variant_name(enum hc_variant variant)
{
	static const char *const names[] = { "portable", "bmi2", "avx2" };

	return names[variant];
}

enum hc_mode hc_block_mode(const u8 *block)
{
	return block[0];
}

int hc_compress(const struct hc_context *ctx, unsigned int level,
		const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	if (slen > HC_MAX_INPUT || level > HC_LEVEL_MAX)
		return -EINVAL;
	if (*dlen <= slen)
		return -ENOSPC;
	dst[0] = HC_MODE_STORED;
	memcpy(dst + 1, src, slen);
	*dlen = slen + 1;
	return 0;
}

enum hc_status hc_decompress(const struct hc_context *ctx, const u8 *src,
			     unsigned int slen, u8 *dst, unsigned int *dlen)
{
	if (!slen)
		return HC_ERR_TRUNCATED;
	if (src[0] != HC_MODE_STORED)
		return HC_ERR_HEADER;
	if (slen - 1 > *dlen)
		return HC_ERR_NOSPACE;
	memcpy(dst, src + 1, slen - 1);
	*dlen = slen - 1;
	return HC_OK;
}
