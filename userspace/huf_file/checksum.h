/* SPDX-License-Identifier: GPL-2.0 */
/* gzip's CRC-32, which checks each block of a .huf file. */
#ifndef HUFFCTL_CHECKSUM_H
#define HUFFCTL_CHECKSUM_H

#include "shim.h"

u32 huf_checksum(u32 sum, const u8 *data, size_t size);

#endif /* HUFFCTL_CHECKSUM_H */
