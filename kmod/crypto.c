// SPDX-License-Identifier: GPL-2.0
/*
 * Registration with the crypto API: an scomp for zswap and, while the kernel
 * has that type, a legacy compressor for zram before 6.12.
 */
#include <crypto/algapi.h>
#include <crypto/internal/scompress.h>
#include <linux/delay.h>
#include <linux/module.h>

#include "compat.h"
#include "crypto.h"
#include "huffcomp.h"
#include "settings.h"

#define PRIORITY	100

/*
 * From 6.12, registration returns while the crypto manager's test thread still
 * has a reference, which makes unregistering unsafe and rmmod fail. A lookup
 * waits for the test, and the thread lets go just after. The second wait has a
 * limit because the reference may by now be a consumer's.
 */
static void __init wait_for_crypto_manager(struct crypto_alg *alg)
{
	unsigned long deadline;

	crypto_has_alg(alg->cra_driver_name, 0, CRYPTO_NOLOAD);
	deadline = jiffies + HZ;
	while (refcount_read(&alg->cra_refcnt) > 1 && time_before(jiffies, deadline))
		fsleep(USEC_PER_MSEC);
}

/*
 * The hold goes with the transform, not the context: from 6.15 contexts belong
 * to the algorithm, and outlive their last user.
 */
static int hold_tables(struct crypto_tfm *tfm)
{
	int level = huffcomp_hold(HUFFCOMP_LEVEL_CURRENT);

	return level < 0 ? level : 0;
}

static void release_tables(struct crypto_tfm *tfm)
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

static int scomp_decompress(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			    u8 *dst, unsigned int *dlen, void *ctx)
{
	return huffcomp_decompress(ctx, src, slen, dst, dlen);
}

static struct scomp_alg scomp = {
	HC_SCOMP_CTX_OPS(scomp_alloc_ctx, scomp_free_ctx),
	.compress		= scomp_compress,
	.decompress		= scomp_decompress,
	.base.cra_name		= "huffcomp",
	.base.cra_driver_name	= "huffcomp-scomp",
	.base.cra_priority	= PRIORITY,
	.base.cra_module	= THIS_MODULE,
	.base.cra_init		= hold_tables,
	.base.cra_exit		= release_tables,
};

#ifdef HC_HAVE_LEGACY_COMP
struct legacy_ctx {
	struct hc_workspace *workspace;
};

/*
 * zram may compress a page twice, on two CPUs, into room allocated for the
 * first result. A level for each transform would not do: a CPU that comes
 * online gets a new transform, and nothing says which device it is for.
 */
static int legacy_init(struct crypto_tfm *tfm)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);
	int err = hold_tables(tfm);

	if (err)
		return err;
	ctx->workspace = huffcomp_alloc_workspace();
	if (!ctx->workspace) {
		release_tables(tfm);
		return -ENOMEM;
	}
	hc_settings_pin_level();
	return 0;
}

static void legacy_exit(struct crypto_tfm *tfm)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	hc_settings_unpin_level();
	huffcomp_free_workspace(ctx->workspace);
	release_tables(tfm);
}

static int legacy_compress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			   u8 *dst, unsigned int *dlen)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	return huffcomp_compress(ctx->workspace, READ_ONCE(hc_current_level), src, slen, dst, dlen);
}

static int legacy_decompress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			     u8 *dst, unsigned int *dlen)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	return huffcomp_decompress(ctx->workspace, src, slen, dst, dlen);
}

static struct crypto_alg legacy = {
	.cra_name		= "huffcomp",
	.cra_driver_name	= "huffcomp-generic",
	.cra_priority		= PRIORITY,
	.cra_flags		= CRYPTO_ALG_TYPE_COMPRESS,
	.cra_ctxsize		= sizeof(struct legacy_ctx),
	.cra_module		= THIS_MODULE,
	.cra_init		= legacy_init,
	.cra_exit		= legacy_exit,
	.cra_u.compress		= {
		.coa_compress	= legacy_compress,
		.coa_decompress	= legacy_decompress,
	},
};

static int __init register_legacy(void)
{
	int err = crypto_register_alg(&legacy);

	if (!err)
		wait_for_crypto_manager(&legacy);
	return err;
}

static void unregister_legacy(void)
{
	crypto_unregister_alg(&legacy);
}
#else
static int __init register_legacy(void)
{
	return 0;
}

static void unregister_legacy(void)
{
}
#endif

/**
 * hc_crypto_register() - offer the algorithm to the kernel
 *
 * Return: 0, or a negative errno with nothing registered.
 */
int __init hc_crypto_register(void)
{
	int err = register_legacy();

	if (err)
		return err;
	err = crypto_register_scomp(&scomp);
	if (err) {
		unregister_legacy();
		return err;
	}
	wait_for_crypto_manager(&scomp.base);
	return 0;
}

/**
 * hc_crypto_unregister() - undo hc_crypto_register()
 */
void hc_crypto_unregister(void)
{
	crypto_unregister_scomp(&scomp);
	unregister_legacy();
}
