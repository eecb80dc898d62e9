/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The parser that stands for HC_WORD_GUESS in planes. It does two things more, which wide
 * code can afford. It goes by a residual's "merit": the leading zeros of both its halves.
 * And a word's candidate may be the one most like it among the HC_NEARBY before it.
 *
 * A first pass gives each word a distance to move to, and a "bar". The walk moves there if the
 * distance in force has less merit than that. A last pass picks each word's predictor.
 */
#ifndef HUFFCOMP_NEARBY_H
#define HUFFCOMP_NEARBY_H

#include "word.h"

#define HC_NEARBY		16

/*
 * Words are alike if their fingerprints agree in the top bits. A fingerprint has room at the
 * bottom for a distance, so that one minimum finds the most alike, and of those the nearest.
 */
#define HC_FINGERPRINT(low, high)	(((low) ^ (high) << 4) & ~(HC_NEARBY - 1U))

/* To predict zero counts for this much less than its merit: it does nothing for later words. */
#define HC_ZERO_HANDICAP	4

void hc_word_nearby(const struct hc_encoder *enc);
void hc_word_nearby_wide(const struct hc_encoder *enc);
struct hc_parse *hc_word_pack_wide(const struct hc_encoder *enc);

#endif /* HUFFCOMP_NEARBY_H */
