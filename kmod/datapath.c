// SPDX-License-Identifier: GPL-2.0
/* The one way into the codec for all consumers. huffcomp.h documents it. */
#include <linux/export.h>
#include <linux/vmalloc.h>

#include "huffcomp.h"
#include "settings.h"
#include "stats.h"

struct hc_workspace *huffcomp_alloc_workspace(void)
{
	/* kmalloc() would round up to a power of two, on every CPU. */
	return vmalloc(hc_workspace_size());
}
EXPORT_SYMBOL_GPL(huffcomp_alloc_workspace);

void huffcomp_free_workspace(struct hc_workspace *workspace)
{
	vfree(workspace);
}
EXPORT_SYMBOL_GPL(huffcomp_free_workspace);

struct hc_decode_space *huffcomp_alloc_decode_space(void)
{
	return vmalloc(hc_decode_space_size());
}
EXPORT_SYMBOL_GPL(huffcomp_alloc_decode_space);

void huffcomp_free_decode_space(struct hc_decode_space *space)
{
	vfree(space);
}
EXPORT_SYMBOL_GPL(huffcomp_free_decode_space);

int huffcomp_compress(struct hc_workspace *workspace, unsigned int level,
		      const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	const struct hc_context ctx = { hc_current_tables, workspace, hc_current_variant };
	u64 start;
	int err;

	if (unlikely(!READ_ONCE(hc_ready)))
		return -ENODEV;
	start = hc_timing_start();
	err = hc_compress(&ctx, level, src, slen, dst, dlen);
	hc_timing_end(level == HC_LEVEL_MAX ? HC_MAX_LEVEL_LATENCIES : HC_COMPRESS_LATENCIES,
		      start);
	hc_stats_compressed(err, slen, dst, *dlen);
	return err;
}
EXPORT_SYMBOL_GPL(huffcomp_compress);

int huffcomp_decode(struct hc_decode_space *space, const u8 *src, unsigned int slen,
		    u8 *dst, unsigned int *dlen)
{
	const struct hc_decode_context ctx = { hc_current_tables, space, hc_current_variant };
	enum hc_status status;
	u64 start;

	if (unlikely(!READ_ONCE(hc_ready)))
		return -ENODEV;
	start = hc_timing_start();
	status = hc_decode(&ctx, src, slen, dst, dlen);
	hc_timing_end(HC_DECOMPRESS_LATENCIES, start);
	hc_stats_decompressed(status, slen, *dlen);
	if (likely(status == HC_OK))
		return 0;
	return status == HC_ERR_NOSPACE ? -ENOSPC : -EINVAL;
}
EXPORT_SYMBOL_GPL(huffcomp_decode);

int huffcomp_decompress(struct hc_workspace *workspace, const u8 *src,
			unsigned int slen, u8 *dst, unsigned int *dlen)
{
	return huffcomp_decode(hc_decode_space_in(workspace), src, slen, dst, dlen);
}
EXPORT_SYMBOL_GPL(huffcomp_decompress);
