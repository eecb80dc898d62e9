/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing the word tokens' shapes. */
#ifndef TABLES_SHAPE_SEARCH_H
#define TABLES_SHAPE_SEARCH_H

#include "codec/word/shapes.h"

#define KEYS_A_PREDICTOR	HC_PLANE(1)

/* How often something was sent in each code of the word tokens' family. */
struct tally {
	u32 in_code[HC_FAMILY_MAX];
};

/* A tally for each key that a residual can have; see HC_PLANE(). */
struct census {
	struct tally keys[HC_NR_PREDICTORS][KEYS_A_PREDICTOR];
};

/* What hc_shapes and hc_shape_ends hold. */
struct alphabet {
	struct hc_shape shapes[HUFF_SYMBOLS];
	u16 ends[HC_NR_PREDICTORS];
};

static inline unsigned int half_width(u8 half)
{
	return half & ~(HC_SHAPE_EXACT | HC_SHAPE_ALIGNED);
}

void search_shapes(const struct census *census, unsigned int nr_tokens, struct alphabet *found);

#endif /* TABLES_SHAPE_SEARCH_H */
