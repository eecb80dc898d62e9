// SPDX-License-Identifier: GPL-2.0
/* Set-up and its unwinding. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <crypto/algapi.h>
#include <linux/fips.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "compat.h"
#include "crypto.h"
#include "huffcomp.h"
#include "netlink.h"
#include "settings.h"
#include "stats.h"

/*
 * In FIPS mode the crypto API panics when a module without a trusted signature
 * registers an algorithm, and any user can have this module loaded.
 */
static int __init check_fips_signature(struct module *self)
{
	if (!fips_enabled || !self || module_sig_ok(self))
		return 0;
	pr_err("not loading: in FIPS mode the module must be signed by a key that the kernel trusts\n");
	return -EKEYREJECTED;
}

/* The crypto API has no test vectors for us, and accepts us untested. */
static int __init run_selftest(void)
{
	u8 *scratch = kvmalloc(HC_SELFTEST_SCRATCH, GFP_KERNEL);
	struct hc_context ctx = {
		.tables = hc_current_tables,
		.workspace = huffcomp_alloc_workspace(),
	};
	int err = scratch && ctx.workspace ? 0 : -ENOMEM;

	/* The lower variants too, since the codec can step down to them. */
	for (ctx.variant = 0; !err && ctx.variant <= hc_current_variant; ctx.variant++) {
		err = hc_selftest(&ctx, scratch);
		if (err)
			pr_err("the %s code failed its self-test in %s\n",
			       hc_variant_name(ctx.variant), hc_layout_name(hc_current_layout));
	}

	huffcomp_free_workspace(ctx.workspace);
	kvfree(scratch);
	return err;
}

/* Lanes need none of the wide code, so they may be sound where that is not. */
static int __init find_sound_code(void)
{
	int err = run_selftest();

	if (err != -EBADMSG || hc_current_layout == HC_LAYOUT_LANES)
		return err;
	pr_warn("falling back to lanes\n");
	return hc_settings_use_lanes() ?: run_selftest();
}

static int __init start(void)
{
	int err;

	err = check_fips_signature(THIS_MODULE);
	if (err)
		return err;
	err = hc_settings_init();
	if (err)
		return err;
	err = find_sound_code();
	if (err)
		goto exit_settings;
	err = hc_stats_init();
	if (err)
		goto exit_settings;
	err = hc_netlink_register();
	if (err)
		goto exit_stats;
	/* Last, because a consumer can take the algorithm as soon as it appears. */
	WRITE_ONCE(hc_ready, true);
	err = hc_crypto_register();
	if (err)
		goto unregister_netlink;

	pr_info("version %s, %s code, in %s\n", HC_VERSION, hc_variant_name(hc_current_variant),
		hc_layout_name(hc_current_layout));
	return 0;

unregister_netlink:
	WRITE_ONCE(hc_ready, false);
	hc_netlink_unregister();
exit_stats:
	hc_stats_exit();
exit_settings:
	hc_settings_exit();
	return err;
}

static int __init huffcomp_init(void)
{
	int err = start();

	/* modprobe reports a module's failure, but nothing does an initcall's. */
	if (err && IS_BUILTIN(CONFIG_CRYPTO_HUFFCOMP))
		pr_err("failed to start: error %d\n", err);
	return err;
}

static void __exit huffcomp_exit(void)
{
	hc_crypto_unregister();
	hc_netlink_unregister();
	hc_stats_exit();
	hc_settings_exit();
}

module_init(huffcomp_init);
module_exit(huffcomp_exit);

MODULE_DESCRIPTION("Page compression with precomputed Huffman tables");
MODULE_LICENSE("GPL");
MODULE_VERSION(HC_VERSION);
MODULE_ALIAS_CRYPTO(HUFFCOMP_NAME);
MODULE_ALIAS_CRYPTO(HUFFCOMP_HIGHEST_NAME);
