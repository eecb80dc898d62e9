/* SPDX-License-Identifier: GPL-2.0 */
/* Fitting the weights by which the encoder chooses a model. */
#ifndef TABLES_FIT_WEIGHTS_H
#define TABLES_FIT_WEIGHTS_H

#include "huffcomp_codec.h"
#include "pages/sample.h"

void print_weights_source(const struct hc_context *ctx, const struct sample *pages,
			  const struct sample *runs);

#endif /* TABLES_FIT_WEIGHTS_H */
