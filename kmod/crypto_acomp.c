// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp as a synchronous acomp, for zswap from 6.16.
 *
 * The hold must begin and end with a transform. These kernels deprecate cra_init
 * and cra_exit, and of the two types only acomp has hooks in their place. The
 * price is that a request's buffers have to be mapped here.
 */
#include <crypto/internal/acompress.h>
#include <crypto/scatterwalk.h>
#include <linux/highmem.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#include "crypto.h"
#include "huffcomp.h"
#include "settings.h"

enum operation { COMPRESS, COMPRESS_HIGHEST, DECOMPRESS };

/**
 * struct acomp_ctx - what a call works in
 * @lock: guards the other two, since calls on one transform may overlap
 * @workspace: the codec's
 * @gathered: a page, for input that zsmalloc keeps in two pieces
 */
struct acomp_ctx {
	spinlock_t lock;
	struct hc_workspace *workspace;
	u8 *gathered;
};

/*
 * Softirqs, and tasks that have them off, share this context. Nothing of theirs thus
 * waits for a transform's lock, whose holder can leave softirqs on, as zswap does.
 */
static struct acomp_ctx softirq_ctx = { .lock = __SPIN_LOCK_UNLOCKED(softirq_ctx.lock) };

/* Allocates what @ctx lacks. Two new transforms may both do so for softirq_ctx. */
static bool fill_ctx(struct acomp_ctx *ctx)
{
	if (!READ_ONCE(ctx->workspace)) {
		struct hc_workspace *workspace = huffcomp_alloc_workspace();

		if (cmpxchg(&ctx->workspace, NULL, workspace))
			huffcomp_free_workspace(workspace);
	}
	if (!READ_ONCE(ctx->gathered)) {
		u8 *gathered = kmalloc(PAGE_SIZE, GFP_KERNEL);

		if (cmpxchg(&ctx->gathered, NULL, gathered))
			kfree(gathered);
	}
	return READ_ONCE(ctx->workspace) && READ_ONCE(ctx->gathered);
}

static void empty_ctx(struct acomp_ctx *ctx)
{
	kfree(ctx->gathered);
	huffcomp_free_workspace(ctx->workspace);
}

static void acomp_exit(struct crypto_acomp *tfm)
{
	empty_ctx(acomp_tfm_ctx(tfm));
	huffcomp_release();
}

static int acomp_init(struct crypto_acomp *tfm)
{
	struct acomp_ctx *ctx = acomp_tfm_ctx(tfm);
	int level = huffcomp_hold(HUFFCOMP_LEVEL_CURRENT);

	if (level < 0)
		return level;
	spin_lock_init(&ctx->lock);
	if (!fill_ctx(ctx) || !fill_ctx(&softirq_ctx)) {
		acomp_exit(tfm);
		return -ENOMEM;
	}
	return 0;
}

/* The page that holds byte @index of a list's first entry. */
static struct page *page_at(struct scatterlist *sg, unsigned int index)
{
	return sg_page(sg) + (sg->offset + index) / PAGE_SIZE;
}

/* Returns NULL unless one mapping can cover the first @len bytes. */
static u8 *map_whole(struct scatterlist *sg, unsigned int len)
{
	struct page *first = page_at(sg, 0);

	if (len > sg->length)
		return NULL;
	if (page_at(sg, len - 1) != first && PageHighMem(page_at(sg, len - 1)))
		return NULL;
	return kmap_local_page(first) + offset_in_page(sg->offset);
}

static int run_codec(struct acomp_ctx *ctx, struct acomp_req *req, enum operation op,
		     const u8 *src, u8 *dst)
{
	/* zswap compresses each page once, so it can follow the level as it changes. */
	unsigned int level = op == COMPRESS ? READ_ONCE(hc_current_level) : HUFFCOMP_LEVEL_MAX;

	if (op == DECOMPRESS)
		return huffcomp_decompress(ctx->workspace, src, req->slen, dst, &req->dlen);
	return huffcomp_compress(ctx->workspace, level, src, req->slen, dst, &req->dlen);
}

static int run_into(struct acomp_ctx *ctx, struct acomp_req *req, enum operation op, u8 *dst)
{
	const u8 *src;
	int err;

	if (acomp_request_src_isvirt(req))
		return run_codec(ctx, req, op, req->svirt, dst);

	src = map_whole(req->src, req->slen);
	if (src) {
		err = run_codec(ctx, req, op, src, dst);
		kunmap_local(src);
		return err;
	}
	if (req->slen > PAGE_SIZE)
		return -EINVAL;
	memcpy_from_sglist(ctx->gathered, req->src, 0, req->slen);
	return run_codec(ctx, req, op, ctx->gathered, dst);
}

static int run_locked(struct acomp_ctx *ctx, struct acomp_req *req, enum operation op)
{
	struct page *page, *last;
	u8 *dst;
	int err;

	if (acomp_request_dst_isvirt(req))
		return run_into(ctx, req, op, req->dvirt);

	dst = map_whole(req->dst, req->dlen);
	if (!dst)
		return -EINVAL;
	last = page_at(req->dst, req->dlen - 1);
	err = run_into(ctx, req, op, dst);
	kunmap_local(dst);
	for (page = page_at(req->dst, 0); page <= last; page++)
		flush_dcache_page(page);
	return err;
}

static int run_request(struct acomp_req *req, enum operation op)
{
	struct crypto_acomp *tfm = crypto_acomp_reqtfm(req);
	struct acomp_ctx *ctx = softirq_count() ? &softirq_ctx : acomp_tfm_ctx(tfm);
	int err;

	if (!req->src || !req->slen || !req->dst || !req->dlen)
		return -EINVAL;

	spin_lock(&ctx->lock);
	err = run_locked(ctx, req, op);
	spin_unlock(&ctx->lock);
	return err;
}

static int acomp_compress(struct acomp_req *req)
{
	return run_request(req, COMPRESS);
}

static int acomp_compress_max(struct acomp_req *req)
{
	return run_request(req, COMPRESS_HIGHEST);
}

static int acomp_decompress(struct acomp_req *req)
{
	return run_request(req, DECOMPRESS);
}

/* A driver's name can be given to zswap, so it is the same on every kernel. */
#define ACOMP_ALG(name, compress_fn) {				\
	.init		= acomp_init,				\
	.exit		= acomp_exit,				\
	.compress	= compress_fn,				\
	.decompress	= acomp_decompress,			\
	.base		= {					\
		HC_CRYPTO_ALG(name, "-scomp"),			\
		.cra_flags	= CRYPTO_ALG_REQ_VIRT,		\
		.cra_ctxsize	= sizeof(struct acomp_ctx),	\
	},							\
}

static struct acomp_alg algs[HC_NR_NAMES] = {
	[HC_NAME_PLAIN]   = ACOMP_ALG(HUFFCOMP_NAME, acomp_compress),
	[HC_NAME_HIGHEST] = ACOMP_ALG(HUFFCOMP_HIGHEST_NAME, acomp_compress_max),
};

static struct crypto_alg *acomp_add(enum hc_name name)
{
	int err = crypto_register_acomp(&algs[name]);

	return err ? ERR_PTR(err) : &algs[name].base;
}

static void acomp_remove(enum hc_name name)
{
	crypto_unregister_acomp(&algs[name]);
	/* The first name to come is the last to go. */
	if (name == HC_NAME_PLAIN)
		empty_ctx(&softirq_ctx);
}

const struct hc_crypto_type hc_acomp_type = { .add = acomp_add, .remove = acomp_remove };
