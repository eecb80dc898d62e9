// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp as a zram backend, for kernels whose zram bypasses the crypto API.
 * This file is compiled among the kernel's own zram sources.
 */
#define pr_fmt(fmt) "zram: huffcomp: " fmt

#include <linux/errno.h>
#include <linux/printk.h>
#include <linux/slab.h>

#include "backend_huffcomp.h"
#include "huffcomp.h"

/* The name that zcomp.h used before 6.16. */
#ifndef ZCOMP_PARAM_NOT_SET
#define ZCOMP_PARAM_NOT_SET	ZCOMP_PARAM_NO_LEVEL
#endif

/*
 * Exists exactly while the device holds huffcomp. zram may compress a page
 * twice and expects the same length, yet lets params->level be rewritten under
 * a live device, so the level in force is this copy.
 */
struct huffcomp_device {
	unsigned int level;
};

static int hold_level(s32 level)
{
	if (level == ZCOMP_PARAM_NOT_SET)
		return huffcomp_hold(HUFFCOMP_LEVEL_CURRENT);

	return level < 0 ? -EINVAL : huffcomp_hold(level);
}

static int huffcomp_setup_params(struct zcomp_params *params)
{
	struct huffcomp_device *device;
	int level;

	/* zram calls release_params() even if this fails. */
	params->drv_data = NULL;

	if (params->dict_sz) {
		pr_err("dict= is not supported; load trained tables with huffctl instead\n");
		return -EINVAL;
	}

	level = hold_level(params->level);
	if (level < 0) {
		pr_err("there is no level %d\n", params->level);
		return level;
	}

	device = kmalloc(sizeof(*device), GFP_KERNEL);
	if (!device) {
		huffcomp_release();
		return -ENOMEM;
	}

	device->level = level;
	params->drv_data = device;
	return 0;
}

static void huffcomp_release_params(struct zcomp_params *params)
{
	if (!params->drv_data)
		return;

	kfree(params->drv_data);
	params->drv_data = NULL;
	huffcomp_release();
}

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

/* zram offers two pages of room, so even an incompressible page succeeds. */
static int huffcomp_compress_page(struct zcomp_params *params, struct zcomp_ctx *ctx,
				  struct zcomp_req *req)
{
	const struct huffcomp_device *device = params->drv_data;
	unsigned int len = req->dst_len;
	int err;

	err = huffcomp_compress(ctx->context, device->level, req->src, req->src_len,
				req->dst, &len);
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

	err = huffcomp_decompress(ctx->context, req->src, req->src_len, req->dst, &len);
	if (err)
		return err;

	/* zram does not check, and a short page would expose stale memory. */
	return len == req->dst_len ? 0 : -EINVAL;
}

const struct zcomp_ops backend_huffcomp = {
	.name		= "huffcomp",
	.setup_params	= huffcomp_setup_params,
	.release_params	= huffcomp_release_params,
	.create_ctx	= huffcomp_create_ctx,
	.destroy_ctx	= huffcomp_destroy_ctx,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
};
