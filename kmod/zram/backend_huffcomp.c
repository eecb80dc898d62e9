// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp as a zram backend, for kernels whose zram bypasses the crypto API.
 * This file is compiled among the kernel's own zram sources.
 */
#define pr_fmt(fmt) "zram: huffcomp: " fmt

#include <linux/blkdev.h>
#include <linux/build_bug.h>
#include <linux/errno.h>
#include <linux/printk.h>
#include <linux/sysfs.h>
#include <linux/xarray.h>

#include "backend_huffcomp.h"
#include "zram_drv.h"

/* The name that zcomp.h used before 6.16. */
#ifndef ZCOMP_PARAM_NOT_SET
#define ZCOMP_PARAM_NOT_SET	ZCOMP_PARAM_NO_LEVEL
#endif

#ifdef HC_HAVE_ZCOMP_SPLIT_CTX
#define KNOWN_OPS	9
#else
#define KNOWN_OPS	7
#endif

/*
 * This file uses every member of these structures, so one that is renamed or
 * retyped stops the build. One that is added would silently be left at zero.
 */
static_assert(sizeof(struct zcomp_ops) == KNOWN_OPS * sizeof(void *) &&
	      sizeof(struct zcomp_req) == 2 * (sizeof(void *) + sizeof(size_t)) &&
	      sizeof(struct zcomp_ctx) == sizeof(void *),
	      "this zram has an interface that huffcomp does not know");

/* Level 0 finds no repeats, so it is no stand-in for another algorithm's fastest. */
#define FASTEST_USEFUL_LEVEL	1

/*
 * Parameters that were meant for zstd often stay in a configuration. Refusing
 * them would leave the machine without swap, so take the nearest that we have.
 */
static int nearest_level(s32 wanted)
{
	int level;

	if (wanted == ZCOMP_PARAM_NOT_SET)
		return HUFFCOMP_LEVEL_CURRENT;
	if (wanted >= 0 && wanted <= HUFFCOMP_LEVEL_MAX)
		return wanted;

	level = wanted < 0 ? FASTEST_USEFUL_LEVEL : HUFFCOMP_LEVEL_MAX;
	pr_warn("there is no level %d; using level %d\n", wanted, level);
	return level;
}

/*
 * zram may compress a page twice and expects the same length, yet lets
 * params->level be rewritten under a live device. So the level in force is a
 * copy, in drv_data, which is set exactly while the device holds huffcomp. It is
 * a tagged value and not a pointer, so that sysfs can read it without a lock.
 */
static int hold_at_level(struct zcomp_params *params, int wanted)
{
	int level;

	if (params->dict_sz)
		pr_warn("ignoring dict=; load trained tables with huffctl instead\n");

	level = huffcomp_hold(wanted);
	if (level == -ENODEV)
		pr_err("it did not start at boot; choose another algorithm\n");
	/* zram calls release_params() even if this fails. */
	WRITE_ONCE(params->drv_data, level < 0 ? NULL : xa_mk_value(level));
	return level < 0 ? level : 0;
}

static int huffcomp_setup_params(struct zcomp_params *params)
{
	return hold_at_level(params, nearest_level(params->level));
}

static int huffcomp_max_setup_params(struct zcomp_params *params)
{
	if (params->level != ZCOMP_PARAM_NOT_SET && params->level != HUFFCOMP_LEVEL_MAX)
		pr_warn("ignoring level=%d; " HUFFCOMP_NAME_MAX " is always level %d\n",
			params->level, HUFFCOMP_LEVEL_MAX);
	return hold_at_level(params, HUFFCOMP_LEVEL_MAX);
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

	err = huffcomp_decompress(ctx->context, req->src, req->src_len, req->dst, &len);
	if (err)
		return err;

	/* zram does not check, and a short page would expose stale memory. */
	return len == req->dst_len ? 0 : -EINVAL;
}

#ifdef HC_HAVE_ZCOMP_SPLIT_CTX
/* zram takes the second pair as optional, but our decoder needs a workspace too. */
#define CONTEXT_OPS					\
	.create_cctx	= huffcomp_create_ctx,		\
	.destroy_cctx	= huffcomp_destroy_ctx,		\
	.create_dctx	= huffcomp_create_ctx,		\
	.destroy_dctx	= huffcomp_destroy_ctx
#else
#define CONTEXT_OPS					\
	.create_ctx	= huffcomp_create_ctx,		\
	.destroy_ctx	= huffcomp_destroy_ctx
#endif

const struct zcomp_ops backend_huffcomp = {
	.name		= HUFFCOMP_NAME,
	.setup_params	= huffcomp_setup_params,
	.release_params	= huffcomp_release_params,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
	CONTEXT_OPS,
};

/* For tools that can name a secondary algorithm, but cannot give it a level. */
const struct zcomp_ops backend_huffcomp_max = {
	.name		= HUFFCOMP_NAME_MAX,
	.setup_params	= huffcomp_max_setup_params,
	.release_params	= huffcomp_release_params,
	.compress	= huffcomp_compress_page,
	.decompress	= huffcomp_decompress_page,
	CONTEXT_OPS,
};
