/* SPDX-License-Identifier: GPL-2.0 */
/* Registration with the crypto API. */
#ifndef HUFFCOMP_CRYPTO_H
#define HUFFCOMP_CRYPTO_H

#include <linux/crypto.h>
#include <linux/module.h>

/* A name costs no memory until a consumer allocates a transform for it. */
enum hc_name {
	/* "huffcomp", at the module's level. */
	HC_NAME_PLAIN,
	/* "huffcomp-max", at the highest. */
	HC_NAME_HIGHEST,
	HC_NR_NAMES
};

/* The members of struct crypto_alg that every type sets alike. */
#define HC_CRYPTO_ALG(name, driver_suffix)			\
	.cra_name		= name,				\
	.cra_driver_name	= name driver_suffix,		\
	.cra_priority		= 100,				\
	.cra_module		= THIS_MODULE

/**
 * struct hc_crypto_type - huffcomp as one of the crypto API's types of compressor
 * @add: registers a name, and returns its algorithm or an ERR_PTR()
 * @remove: undoes @add
 */
struct hc_crypto_type {
	struct crypto_alg *(*add)(enum hc_name name);
	void (*remove)(enum hc_name name);
};

extern const struct hc_crypto_type hc_acomp_type, hc_legacy_type, hc_scomp_type;

int hc_crypto_register(void);
void hc_crypto_unregister(void);

#endif /* HUFFCOMP_CRYPTO_H */
