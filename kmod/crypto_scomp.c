// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp as an scomp, for zswap before 6.16.
 *
 * The hold goes with the transform. A context will not do: it lasts only for a
 * request, or in 6.15 as long as the algorithm. scomp has no hooks of its own
 * for a transform, and these kernels document cra_init and cra_exit for that.
 */
#include <crypto/algapi.h>
#include <crypto/internal/scompress.h>

#include "compat.h"
#include "crypto.h"
#include "huffcomp.h"
#include "settings.h"

static int scomp_init(struct crypto_tfm *tfm)
{
	int level = huffcomp_hold(HUFFCOMP_LEVEL_CURRENT);

	return level < 0 ? level : 0;
}

static void scomp_exit(struct crypto_tfm *tfm)
{
	huffcomp_release();
}

static void *scomp_alloc_ctx(HC_ALLOC_CTX_PARAMS)
{
	return huffcomp_alloc_workspace() ?: ERR_PTR(-ENOMEM);
}

static void scomp_free_ctx(HC_FREE_CTX_PARAMS(ctx))
{
	huffcomp_free_workspace(ctx);
}

/* zswap compresses each page once, so it can follow the level as it changes. */
static int scomp_compress(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			  u8 *dst, unsigned int *dlen, void *ctx)
{
	return huffcomp_compress(ctx, READ_ONCE(hc_current_level), src, slen, dst, dlen);
}

static int scomp_compress_max(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			      u8 *dst, unsigned int *dlen, void *ctx)
{
	return huffcomp_compress(ctx, HUFFCOMP_LEVEL_MAX, src, slen, dst, dlen);
}

static int scomp_decompress(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			    u8 *dst, unsigned int *dlen, void *ctx)
{
	return huffcomp_decompress(ctx, src, slen, dst, dlen);
}

#define SCOMP_ALG(name, compress_fn) {				\
	.alloc_ctx	= scomp_alloc_ctx,			\
	.free_ctx	= scomp_free_ctx,			\
	.compress	= compress_fn,				\
	.decompress	= scomp_decompress,			\
	.base		= {					\
		HC_CRYPTO_ALG(name, "-scomp"),			\
		.cra_init	= scomp_init,			\
		.cra_exit	= scomp_exit,			\
	},							\
}

static struct scomp_alg algs[HC_NR_NAMES] = {
	[HC_NAME_PLAIN]   = SCOMP_ALG(HUFFCOMP_NAME, scomp_compress),
	[HC_NAME_HIGHEST] = SCOMP_ALG(HUFFCOMP_HIGHEST_NAME, scomp_compress_max),
};

static struct crypto_alg *scomp_add(enum hc_name name)
{
	int err = crypto_register_scomp(&algs[name]);

	return err ? ERR_PTR(err) : &algs[name].base;
}

static void scomp_remove(enum hc_name name)
{
	crypto_unregister_scomp(&algs[name]);
}

const struct hc_crypto_type hc_scomp_type = { .add = scomp_add, .remove = scomp_remove };
