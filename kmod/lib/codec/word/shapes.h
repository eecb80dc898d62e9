/* SPDX-License-Identifier: GPL-2.0 */
/* What each word token says about a residual. */
#ifndef HUFFCOMP_SHAPES_H
#define HUFFCOMP_SHAPES_H

#include "../common/tables.h"

/* The most bits that each 32-bit half of a residual has, with the flags below. */
struct hc_shape {
	u8 low, high;
};

/* It has exactly that many, so the top one is set and need not be sent. */
#define HC_SHAPE_EXACT		0x40
/* For the low half: its lowest three bits are zero, as between aligned pointers. */
#define HC_SHAPE_ALIGNED	0x80

/* By token. Each predictor's first shape fits any residual. */
extern const struct hc_shape hc_shapes[HUFF_SYMBOLS];
/* Where each predictor's tokens end. The first is HC_NEW_TOKENS. */
extern const u16 hc_shape_ends[HC_NR_PREDICTORS];

#endif /* HUFFCOMP_SHAPES_H */
