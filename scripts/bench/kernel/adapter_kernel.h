/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's compressors as codecs to measure. */
#ifndef BENCH_ADAPTER_KERNEL_H
#define BENCH_ADAPTER_KERNEL_H

#include "bench/adapters.h"
#include "peers.h"

void codec_init_kernel(struct codec *codec, size_t page_size, const struct kernel_peer *peer,
		       int level);

#endif /* BENCH_ADAPTER_KERNEL_H */
