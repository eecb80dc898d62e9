/* SPDX-License-Identifier: GPL-2.0 */
/* The scalar operations of arch.h in plain C, for any processor. */
#ifndef HUFFCOMP_GENERIC_OPS_H
#define HUFFCOMP_GENERIC_OPS_H

/**
 * HC_CPU_VARIANTS() - compile one inline body for each set of scalar instructions
 * @type: what it returns
 * @body: the body, whose last parameter is @cpu
 * @params: its other parameters, in parentheses
 * @...: their names
 *
 * HC_CPU_CALL() picks between the copies with a branch, since an indirect call
 * costs a retpoline. Only a body that looks at CPU_PDEP needs the PDEP forms.
 */
#define HC_CPU_VARIANTS(type, body, params, ...) \
static noinline type body##_plain params { return body(__VA_ARGS__, 0); }
#define HC_CPU_CALL(cpu, body, ...)	((void)(cpu), body##_plain(__VA_ARGS__))
#define HC_PDEP_VARIANTS		HC_CPU_VARIANTS
#define HC_PDEP_CALL			HC_CPU_CALL

/* @a < @b ? @yes : @no, without a branch, since such choices cannot be predicted. */
static __always_inline u64 hc_select_below(u64 a, u64 b, u64 yes, u64 no)
{
	return a < b ? yes : no;
}

static __always_inline u64 hc_select_equal(u64 a, u64 b, u64 yes, u64 no)
{
	return a == b ? yes : no;
}

/*
 * Puts a value at the front of a list of two. A positive @choice is the value itself,
 * 0 chooses the second of the list, and a negative one leaves the list as it is.
 */
static __always_inline void hc_move_to_front(long choice, unsigned long *first,
					     unsigned long *second)
{
	unsigned long value = choice ?: *second;

	*second = choice < 0 ? *second : *first;
	*first = choice < 0 ? *first : value;
}

/* If @value < @limit, sets @taken to @list[@index] and advances @index. Again without a branch. */
static __always_inline void hc_take_if_below(unsigned long value, unsigned long limit,
					     const long *list, unsigned long *index, long *taken)
{
	long next = list[*index];

	*taken = value < limit ? next : *taken;
	*index += value < limit;
}

/* 32 if @x is 0. */
static __always_inline unsigned long hc_leading_zeros(u32 x, unsigned int cpu)
{
	return __builtin_clzll((u64)x << 32 | BIT_ULL(31));
}

/* The leading zeros of the high half of @x, times the constant @factor. */
static __always_inline unsigned long hc_high_zeros_times(u64 x, unsigned int factor,
							 unsigned int cpu)
{
	return hc_leading_zeros(x >> 32, cpu) * factor;
}

/* 64 bits of the 128 in @high and @low, from bit @shift % 64 up. */
static __always_inline u64 hc_shift_pair(u64 high, u64 low, unsigned long shift)
{
	return low >> shift % 64 | high << 1 << ~shift % 64;
}

/* Returns the entry of @table for the low @bits of @window, which it shifts by the low byte. */
static __always_inline unsigned long hc_look_up_and_shift(u64 *window, const u16 *table,
							  unsigned int bits, unsigned int cpu)
{
	unsigned long entry = table[*window & (BIT(bits) - 1)];

	*window >>= entry & 63;
	return entry;
}

/* ORs into @word all but the low byte of an entry of @table, which must be below 2^24. */
static __always_inline u64 hc_or_codeword(u64 word, const u32 *table, unsigned long index)
{
	return word | table[index] >> 8;
}

/* A hint that the cache line at @address will soon be read. It never faults. */
static __always_inline void hc_prefetch_line(const void *address)
{
	__builtin_prefetch(address);
}

/* Only for code under CPU_PDEP, of which there is none here: a call fails the build. */
u64 hc_pext(u64 value, u64 mask) __compiletime_error("this processor has no PEXT");
u64 hc_pdep(u64 value, u64 mask) __compiletime_error("this processor has no PDEP");

#endif /* HUFFCOMP_GENERIC_OPS_H */
