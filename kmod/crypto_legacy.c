// SPDX-License-Identifier: GPL-2.0
/*
 * huffcomp as a legacy compressor, for zram before 6.12. cra_init and cra_exit
 * are the only hooks that this type ever had.
 */
#include <crypto/algapi.h>

#include "crypto.h"
#include "huffcomp.h"
#include "settings.h"

struct legacy_ctx {
	struct hc_workspace *workspace;
	unsigned int level;
};

static int init_at_level(struct crypto_tfm *tfm, int wanted)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);
	int level = huffcomp_hold(wanted);

	if (level < 0)
		return level;
	ctx->level = level;
	ctx->workspace = huffcomp_alloc_workspace();
	if (!ctx->workspace) {
		huffcomp_release();
		return -ENOMEM;
	}
	return 0;
}

static int legacy_init_max(struct crypto_tfm *tfm)
{
	return init_at_level(tfm, HUFFCOMP_LEVEL_MAX);
}

static void legacy_exit(struct crypto_tfm *tfm)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	huffcomp_free_workspace(ctx->workspace);
	huffcomp_release();
}

/*
 * zram may compress a page twice, on two CPUs, into room allocated for the
 * first result. So a device's transforms must agree on the level, yet a CPU that
 * comes online gets a new one, and nothing says which device it is for.
 */
static int legacy_init_pinned(struct crypto_tfm *tfm)
{
	int err;

	hc_settings_pin_level();
	err = init_at_level(tfm, HUFFCOMP_LEVEL_CURRENT);
	if (err)
		hc_settings_unpin_level();
	return err;
}

static void legacy_exit_pinned(struct crypto_tfm *tfm)
{
	hc_settings_unpin_level();
	legacy_exit(tfm);
}

static int legacy_compress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			   u8 *dst, unsigned int *dlen)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	return huffcomp_compress(ctx->workspace, ctx->level, src, slen, dst, dlen);
}

static int legacy_decompress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			     u8 *dst, unsigned int *dlen)
{
	struct legacy_ctx *ctx = crypto_tfm_ctx(tfm);

	return huffcomp_decompress(ctx->workspace, src, slen, dst, dlen);
}

#define LEGACY_ALG(name, init, exit) {				\
	HC_CRYPTO_ALG(name, "-generic"),			\
	.cra_flags	= CRYPTO_ALG_TYPE_COMPRESS,		\
	.cra_ctxsize	= sizeof(struct legacy_ctx),		\
	.cra_init	= init,					\
	.cra_exit	= exit,					\
	.cra_u.compress	= {					\
		.coa_compress	= legacy_compress,		\
		.coa_decompress	= legacy_decompress,		\
	},							\
}

static struct crypto_alg algs[HC_NR_NAMES] = {
	[HC_NAME_PLAIN]   = LEGACY_ALG(HUFFCOMP_NAME, legacy_init_pinned, legacy_exit_pinned),
	[HC_NAME_HIGHEST] = LEGACY_ALG(HUFFCOMP_HIGHEST_NAME, legacy_init_max, legacy_exit),
};

static struct crypto_alg *legacy_add(enum hc_name name)
{
	int err = crypto_register_alg(&algs[name]);

	return err ? ERR_PTR(err) : &algs[name];
}

static void legacy_remove(enum hc_name name)
{
	crypto_unregister_alg(&algs[name]);
}

const struct hc_crypto_type hc_legacy_type = { .add = legacy_add, .remove = legacy_remove };
