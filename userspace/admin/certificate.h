/* SPDX-License-Identifier: GPL-2.0 */
/* The certificate of the key with which DKMS signs modules. */
#ifndef HUFFCTL_CERTIFICATE_H
#define HUFFCTL_CERTIFICATE_H

#include "shim.h"

void find_certificate(char *path, size_t size);

#endif /* HUFFCTL_CERTIFICATE_H */
