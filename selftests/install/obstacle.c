// SPDX-License-Identifier: GPL-2.0
/*
 * Built into a test kernel. obstacle.on=1 makes huffcomp's init fail at its last
 * step, and the other parameters show what the exports return after that init.
 */
#include <crypto/algapi.h>
#include <linux/module.h>

#include "huffcomp/kmod/huffcomp.h"

static bool on;
static int hold, compress, decompress;
module_param(on, bool, 0444);
module_param(hold, int, 0444);
module_param(compress, int, 0444);
module_param(decompress, int, 0444);

/* The crypto API refuses a driver name that is another algorithm's name. */
static struct crypto_alg obstacle = {
	.cra_name		= "huffcomp-max-scomp",
	.cra_driver_name	= "huffcomp-obstacle",
	.cra_flags		= CRYPTO_ALG_TYPE_CIPHER,
	.cra_blocksize		= 1,
};

static int __init obstruct(void)
{
	return on ? crypto_register_alg(&obstacle) : 0;
}
fs_initcall(obstruct);

static int __init call_exports(void)
{
	static u8 page[PAGE_SIZE] = "some bytes", block[2 * PAGE_SIZE];
	struct hc_workspace *workspace = huffcomp_alloc_workspace();
	unsigned int size = sizeof(block), length = sizeof(page);

	if (!workspace)
		return -ENOMEM;
	hold = huffcomp_hold(1);
	compress = huffcomp_compress(workspace, 1, page, length, block, &size);
	decompress = huffcomp_decompress(workspace, block, size, page, &length);
	if (hold >= 0)
		huffcomp_release();
	huffcomp_free_workspace(workspace);
	return 0;
}
late_initcall(call_exports);
