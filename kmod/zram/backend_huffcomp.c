// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp.ko as a zram backend, for kernels whose zram bypasses the crypto API.
 * This file is compiled among the kernel's own zram sources.
 */
#define pr_fmt(fmt) "zram: huffcomp: " fmt

#include <linux/blkdev.h>
#include <linux/errno.h>
#include <linux/printk.h>
#include <linux/sysfs.h>
#include <linux/xarray.h>

#include "backend_huffcomp_params.h"
#include "zram_drv.h"

/*
 * zram may compress a page twice and expects the same length, yet lets
 * params->level be rewritten under a live device. So the level in force is a
 * copy, in drv_data, which is set exactly while the device holds huffcomp. It is
 * a tagged value and not a pointer, so that sysfs can read it without a lock.
 */
static int hold_at_level(struct zcomp_params *params, int wanted)
{
	int level;

	warn_of_dictionary(params);
	level = huffcomp_hold(wanted);
	if (level == -ENODEV)
		pr_err("it did not start at boot; choose another algorithm\n");
	/* zram calls release_params() even if this fails. */
	WRITE_ONCE(params->drv_data, level < 0 ? NULL : xa_mk_value(level));
	return level < 0 ? level : 0;
}

static int huffcomp_setup_params(struct zcomp_params *params)
{
	return hold_at_level(params, nearest_level(params, HUFFCOMP_LEVEL_CURRENT));
}

static int huffcomp_max_setup_params(struct zcomp_params *params)
{
	return hold_at_level(params, highest_level(params));
}

static void huffcomp_release_params(struct zcomp_params *params)
{
	if (!params->drv_data)
		return;

	WRITE_ONCE(params->drv_data, NULL);
	huffcomp_release();
}

/* A word for each priority: the level in force, or "-" where huffcomp is not running. */
static ssize_t huffcomp_levels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct zram *zram = dev_to_disk(dev)->private_data;
	int len = 0;

	for (unsigned int prio = 0; prio < ZRAM_MAX_COMPS; prio++) {
		void *data = READ_ONCE(zram->params[prio].drv_data);
		char end = prio == ZRAM_MAX_COMPS - 1 ? '\n' : ' ';

		/* The other backends keep pointers there. */
		if (xa_is_value(data))
			len += sysfs_emit_at(buf, len, "%lu%c", xa_to_value(data), end);
		else
			len += sysfs_emit_at(buf, len, "-%c", end);
	}
	return len;
}
DEVICE_ATTR_RO(huffcomp_levels);

static int huffcomp_create_ctx(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	ctx->context = huffcomp_alloc_workspace();
	return ctx->context ? 0 : -ENOMEM;
}

static void huffcomp_destroy_ctx(struct zcomp_ctx *ctx)
{
	huffcomp_free_workspace(ctx->context);
	ctx->context = NULL;
}

static int __maybe_unused huffcomp_create_dctx(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	ctx->context = huffcomp_alloc_decode_space();
	return ctx->context ? 0 : -ENOMEM;
}

static void __maybe_unused huffcomp_destroy_dctx(struct zcomp_ctx *ctx)
{
	huffcomp_free_decode_space(ctx->context);
	ctx->context = NULL;
}

/* zram offers two pages of room, so even an incompressible page succeeds. */
static int huffcomp_compress_page(struct zcomp_params *params, struct zcomp_ctx *ctx,
				  struct zcomp_req *req)
{
	unsigned int len = req->dst_len;
	int err;

	err = huffcomp_compress(ctx->context, xa_to_value(params->drv_data), req->src,
				req->src_len, req->dst, &len);
	if (err)
		return err;

	req->dst_len = len;
	return 0;
}

static int huffcomp_decompress_page(struct zcomp_params *params, struct zcomp_ctx *ctx,
				    struct zcomp_req *req)
{
	unsigned int len = req->dst_len;
	int err;

	if (SPLIT_CONTEXTS)
		err = huffcomp_decode(ctx->context, req->src, req->src_len, req->dst, &len);
	else
		err = huffcomp_decompress(ctx->context, req->src, req->src_len, req->dst, &len);
	if (err)
		return err;

	/* zram does not check, and a short page would expose stale memory. */
	return len == req->dst_len ? 0 : -EINVAL;
}

const struct zcomp_ops backend_huffcomp = {
	.name		= HUFFCOMP_NAME,
	.setup_params	= huffcomp_setup_params,
	.release_params	= huffcomp_release_params,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
	CONTEXT_OPS(huffcomp_create_ctx, huffcomp_destroy_ctx,
		    huffcomp_create_dctx, huffcomp_destroy_dctx),
};

/* For tools that can name a secondary algorithm, but cannot give it a level. */
const struct zcomp_ops backend_huffcomp_max = {
	.name		= HUFFCOMP_HIGHEST_NAME,
	.setup_params	= huffcomp_max_setup_params,
	.release_params	= huffcomp_release_params,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
	CONTEXT_OPS(huffcomp_create_ctx, huffcomp_destroy_ctx,
		    huffcomp_create_dctx, huffcomp_destroy_dctx),
};
