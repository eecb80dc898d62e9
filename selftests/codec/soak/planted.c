// SPDX-License-Identifier: GPL-2.0
/*
 * The codec with the rare fault that SOAK_FAULT names, to show that the soak test
 * finds it. The linker's --wrap puts these functions in front of the real ones.
 */
#include <zlib.h>

#include "soak.h"

typeof(hc_compress) __real_hc_compress, __wrap_hc_compress;
typeof(hc_decode) __real_hc_decode, __wrap_hc_decode;

static bool strikes(const char *fault, const u8 *page, unsigned int size, unsigned int one_in)
{
	return !strcmp(getenv("SOAK_FAULT") ?: "", fault) &&
	       !(crc32_z(0, page, size) % one_in);
}

int __wrap_hc_compress(const struct hc_context *ctx, unsigned int level, const u8 *src,
		       unsigned int slen, u8 *dst, unsigned int *dlen)
{
	/* The block is valid, so only a comparison of the variants shows this. */
	if (ctx->variant == HC_VARIANT_PORTABLE && strikes("variant", src, slen, 50))
		level = !level;
	return __real_hc_compress(ctx, level, src, slen, dst, dlen);
}

enum hc_status __wrap_hc_decode(const struct hc_decode_context *ctx, const u8 *src,
				unsigned int slen, u8 *dst, unsigned int *dlen)
{
	enum hc_status status = __real_hc_decode(ctx, src, slen, dst, dlen);

	if (strikes("bit", dst, *dlen, 5000))
		dst[*dlen - 1] ^= 1;
	if (strikes("overrun", dst, *dlen, 5000))
		dst[*dlen] = 0;
	return status;
}
