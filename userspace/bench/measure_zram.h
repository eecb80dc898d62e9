/* SPDX-License-Identifier: GPL-2.0 */
/* Sizes and times of the running kernel's zram. Both functions need a zram session. */
#ifndef HUFFCTL_MEASURE_ZRAM_H
#define HUFFCTL_MEASURE_ZRAM_H

#include "measure.h"

int find_zram_codecs(struct codec codecs[MAX_CODECS], size_t *count);
int measure_zram(const struct trial *trial, struct page_result *results);

#endif /* HUFFCTL_MEASURE_ZRAM_H */
