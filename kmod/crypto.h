/* SPDX-License-Identifier: GPL-2.0 */
/* Registration with the crypto API. */
#ifndef HUFFCOMP_CRYPTO_H
#define HUFFCOMP_CRYPTO_H

int hc_crypto_register(void);
void hc_crypto_unregister(void);

#endif /* HUFFCOMP_CRYPTO_H */
