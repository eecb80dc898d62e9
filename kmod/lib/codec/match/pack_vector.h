/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The classes of a vector of matches at once, for each instruction set to include. It
 * works out what pack.c looks up, with the same result.
 */
#include "match.h"

/* A count of literals and a length, less HC_MIN_MATCH, share an element. */
#define BOTH(literals, length)	((vec_s16)vec_all32((length) << 16 | (literals)))

struct classed {
	vec_u32 symbols;
	vec_u32 extras;
	vec_u32 bits;
};

/* Above the values that have a class each, these are the classes of tokens.c. */
static __always_inline __vec struct classed class_runs(vec_u32 runs)
{
	static const u8 bits_by_step[16] = { 0, 1, 2, 3, 5, 8, 12, 0, 0, 1, 2, 3, 4, 5, 8, 12 };
	static const u8 starts[16] = { 0, 1, 3, 7, 15, 47, 47, 0, 0, 1, 3, 7, 15, 31, 63, 63 };
	vec_s16 values = (vec_s16)runs - BOTH(0, HC_MIN_MATCH);
	vec_s16 direct = vec_min16(values, BOTH(5, 13)), rest = values - direct;
	vec_s16 last = rest > BOTH(302, 318);
	vec_s16 steps = -(rest > 0) - (rest > 2) - (rest > 6) - (rest > 14) -
			(rest > BOTH(46, 30)) - (rest > BOTH(S16_MAX, 62)) - last;
	vec_u32 index = (vec_u32)(steps + BOTH(0, 8)), bits = vec_look_up(bits_by_step, index);
	vec_u32 extras = (vec_u32)(rest - (vec_s16)vec_look_up(starts, index) - (last & 256));
	vec_u32 classes = (vec_u32)(direct + steps);

	return (struct classed){
		(classes & U16_MAX) + (classes >> 16) * HC_RUN_CLASSES,
		(extras & U16_MAX) | vec_shift_up(extras >> 16, bits & U16_MAX),
		(bits & U16_MAX) + (bits >> 16),
	};
}

/* The top bits of a float are its exponent and the bit after the first. */
static __always_inline __vec struct classed class_reaches(vec_u32 reaches)
{
	vec_u32 coarse = (vec_u32)((vec_s32)reaches >= HC_DIRECT_REACHES);
	vec_u32 top = ((vec_to_float(reaches) >> 22) - 2 * (127 + 4)) & coarse;
	vec_u32 direct = reaches & U8_MAX & ~coarse, bits = top >> 1;

	return (struct classed){
		direct | ((8 * top + 32 + (reaches & 7)) & coarse),
		reaches >> 3 & (vec_shift_up(vec_all32(1), bits) - 1),
		bits,
	};
}

__vec void VEC_NAME(hc_match_classify)(struct hc_match_scratch *match, unsigned long count)
{
	struct hc_match_buffers *out = &match->buffers;
	unsigned long i;

	for (i = 0; i < count; i += VEC_GROUP) {
		struct classed run = class_runs(vec_at32(&out->runs[i]));
		struct classed reach = class_reaches(vec_at32(&match->reaches[i]));
		/* Only two fields of 12 bits leave too little room for those of an offset. */
		vec_u32 beyond = reach.extras & ~U8_MAX & (vec_u32)(run.bits == 24);

		vec_store_bytes(&out->tokens[i], &out->offsets[i], run.symbols, reach.symbols);
		vec_at32(&out->extras[i]) = run.extras | vec_shift_up(reach.extras, run.bits);
		vec_at32(&match->sizes[i]) = run.bits + reach.bits + beyond;
	}
}
