/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Callbacks that differ between the supported kernels. Distributions backport, so
 * the HC_HAVE_* macros come from probes.mk, which looks in the kernel's headers.
 */
#ifndef HUFFCOMP_COMPAT_H
#define HUFFCOMP_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "huffcomp needs Linux 6.1 or later."
#endif

/* The parameters of scomp's alloc_ctx() and free_ctx(), which once had a tfm. */
#ifdef HC_HAVE_SCOMP_CTX_TFM
#define HC_ALLOC_CTX_PARAMS	struct crypto_scomp *tfm
#define HC_FREE_CTX_PARAMS(ctx)	struct crypto_scomp *tfm, void *ctx
#else
#define HC_ALLOC_CTX_PARAMS	void
#define HC_FREE_CTX_PARAMS(ctx)	void *ctx
#endif

#endif /* HUFFCOMP_COMPAT_H */
