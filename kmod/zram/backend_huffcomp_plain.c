// SPDX-License-Identifier: GPL-2.0
/* huffcomp as a zram backend, over lib/huffcomp alone. Each device has its own tables. */
#define pr_fmt(fmt) "zram: huffcomp: " fmt

#include <linux/huffcomp_codec.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "backend_huffcomp_params.h"

/* zram may compress a page twice and expects the same length, so @level is a copy. */
struct huffcomp_params {
	struct hc_tables *tables;
	enum hc_variant variant;
	unsigned int level;
};

static void huffcomp_release_params(struct zcomp_params *params)
{
	struct huffcomp_params *ours = params->drv_data;

	params->drv_data = NULL;
	if (ours)
		kvfree(ours->tables);
	kfree(ours);
}

/* The lower variants too, since the codec can step down to them. */
static int run_selftest(const struct huffcomp_params *ours)
{
	struct hc_context ctx = { ours->tables, vmalloc(hc_workspace_size()) };
	u8 *scratch = vmalloc(HC_SELFTEST_SCRATCH);
	int err = scratch && ctx.workspace ? 0 : -ENOMEM;

	for (; !err && ctx.variant <= ours->variant; ctx.variant++) {
		err = hc_selftest(&ctx, scratch);
		if (err)
			pr_err("the %s code failed its self-test\n", hc_variant_name(ctx.variant));
	}
	vfree(scratch);
	vfree(ctx.workspace);
	return err;
}

static int try_variant(struct huffcomp_params *ours, enum hc_variant variant)
{
	ours->variant = variant;
	return hc_tables_build(ours->tables, &hc_builtin_lengths, hc_best_layout(variant)) ?:
	       run_selftest(ours);
}

static int setup_at_level(struct zcomp_params *params, unsigned int level)
{
	struct huffcomp_params *ours = kmalloc(sizeof(*ours), GFP_KERNEL);
	int err = -ENOMEM;

	params->drv_data = ours;
	if (!ours)
		return err;
	warn_of_dictionary(params);
	ours->level = level;
	ours->tables = kvmalloc(hc_tables_size(), GFP_KERNEL);
	if (ours->tables)
		err = try_variant(ours, hc_best_variant());
	if (err == -EBADMSG && ours->variant == HC_VARIANT_AVX512) {
		pr_warn("falling back to lanes\n");
		err = try_variant(ours, hc_best_variant_within(HC_VARIANT_AVX2));
	}
	if (err)
		huffcomp_release_params(params);
	return err;
}

static int huffcomp_setup_params(struct zcomp_params *params)
{
	return setup_at_level(params, nearest_level(params, HC_LEVEL_DEFAULT));
}

static int huffcomp_max_setup_params(struct zcomp_params *params)
{
	return setup_at_level(params, highest_level(params));
}

static int huffcomp_create_ctx(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	ctx->context = vmalloc(hc_workspace_size());
	return ctx->context ? 0 : -ENOMEM;
}

static int __maybe_unused huffcomp_create_dctx(struct zcomp_params *params, struct zcomp_ctx *ctx)
{
	ctx->context = vmalloc(hc_decode_space_size());
	return ctx->context ? 0 : -ENOMEM;
}

static void huffcomp_destroy_ctx(struct zcomp_ctx *ctx)
{
	vfree(ctx->context);
	ctx->context = NULL;
}

static int huffcomp_compress_page(struct zcomp_params *params, struct zcomp_ctx *ctx,
				  struct zcomp_req *req)
{
	const struct huffcomp_params *ours = params->drv_data;
	const struct hc_context codec = { ours->tables, ctx->context, ours->variant };
	unsigned int len = req->dst_len;
	int err = hc_compress(&codec, ours->level, req->src, req->src_len, req->dst, &len);

	if (!err)
		req->dst_len = len;
	return err;
}

static int huffcomp_decompress_page(struct zcomp_params *params, struct zcomp_ctx *ctx,
				    struct zcomp_req *req)
{
	const struct huffcomp_params *ours = params->drv_data;
	const struct hc_decode_context codec = {
		ours->tables, SPLIT_CONTEXTS ? ctx->context : hc_decode_space_in(ctx->context),
		ours->variant
	};
	unsigned int len = req->dst_len;

	if (hc_decode(&codec, req->src, req->src_len, req->dst, &len) != HC_OK)
		return -EINVAL;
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
		    huffcomp_create_dctx, huffcomp_destroy_ctx),
};

const struct zcomp_ops backend_huffcomp_max = {
	.name		= HUFFCOMP_HIGHEST_NAME,
	.setup_params	= huffcomp_max_setup_params,
	.release_params	= huffcomp_release_params,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
	CONTEXT_OPS(huffcomp_create_ctx, huffcomp_destroy_ctx,
		    huffcomp_create_dctx, huffcomp_destroy_ctx),
};
