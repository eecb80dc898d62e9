// SPDX-License-Identifier: GPL-2.0
#include "dice.h"

u64 dice_state;

/* SplitMix64. */
u64 roll(void)
{
	u64 bits = dice_state += 0x9e3779b97f4a7c15ULL;

	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9ULL;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;
	return bits ^ bits >> 31;
}

unsigned int below(unsigned int limit)
{
	return (roll() >> 32) * limit >> 32;
}

bool one_in(unsigned int n)
{
	return !below(n);
}

/* From @low to @high inclusive: often at or near either end, and at every scale. */
unsigned int pick(unsigned int low, unsigned int high)
{
	unsigned int span = high - low;
	unsigned int step = below((span >> below(fls(span) + 1)) + 1);

	return one_in(4) ? high - step : low + step;
}

/* From an alphabet of 1 to 256 symbols, used evenly or not. */
void roll_symbols(u8 *symbols, size_t count)
{
	unsigned int size = pick(1, SYMBOLS), first = below(SYMBOLS), stride = below(SYMBOLS) | 1;
	bool skewed = one_in(2);

	while (count--)
		*symbols++ = first + stride * (skewed ? pick(0, size - 1) : below(size));
}
