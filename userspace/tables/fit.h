/* SPDX-License-Identifier: GPL-2.0 */
/* Fitting the codec's shared codes to a set of pages. */
#ifndef HUFFCTL_FIT_H
#define HUFFCTL_FIT_H

#include "huffcomp_codec.h"
#include "pages/sample.h"

/* Codes are fitted to this level and the default. Level 4 adapts to whatever they are. */
#define FIT_LEVEL	3U

int fit_lengths(const struct sample *samples, size_t nr_samples, const struct hc_lengths *start,
		struct hc_lengths *fitted);

#endif /* HUFFCTL_FIT_H */
