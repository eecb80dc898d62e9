/* SPDX-License-Identifier: GPL-2.0 */
/* Fitting the codec's shared codes to a set of pages. */
#ifndef HUFFCTL_FIT_H
#define HUFFCTL_FIT_H

#include "codec/codec.h"

int fit_lengths(const u8 *pages, size_t nr_pages, size_t page_size,
		const struct hc_lengths *start, struct hc_lengths *fitted);

#endif /* HUFFCTL_FIT_H */
