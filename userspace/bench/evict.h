/* SPDX-License-Identifier: GPL-2.0 */
/* Eviction from every level of the processor's caches. */
#ifndef HUFFCTL_EVICT_H
#define HUFFCTL_EVICT_H

#include "codecs.h"

#if defined(__x86_64__) || defined(__aarch64__)
#define CAN_EVICT	true
#else
#define CAN_EVICT	false
#endif

void evict(const void *start, size_t size);
void evict_codec(const struct codec *codec);

#endif /* HUFFCTL_EVICT_H */
