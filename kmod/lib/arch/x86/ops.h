/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The operations of arch.h for x86-64; generic/ says what each does. The
 * assembly is here because gcc would emit a branch, or up to twice the instructions.
 */
#ifndef HUFFCOMP_X86_OPS_H
#define HUFFCOMP_X86_OPS_H

#ifdef __KERNEL__
#include <asm/fpu/api.h>
#include <asm/simd.h>
#endif

#ifdef __CHECKER__
#define HC_VECTOR_CODE	0
#else
#define HC_VECTOR_CODE	1
#endif
#define HC_WIDE_CODE	HC_VECTOR_CODE

#define HC_VECTOR_NAME				"sse"
#define HC_VECTOR_DECLARE(type, name, params)	type name##_sse params, name##_avx2 params
#define HC_VECTOR_CALL(cpu, name, ...) \
	((cpu) & CPU_AVX2 ? name##_avx2(__VA_ARGS__) : name##_sse(__VA_ARGS__))

/* Offered memory for an operand, clang takes it, and spills a register to get there. */
#ifdef __clang__
#define X86_OR_MEMORY	""
#else
#define X86_OR_MEMORY	"m"
#endif

#define __x86_bmi2	__attribute__((__target__("bmi,bmi2,lzcnt")))

#define HC_CPU_VARIANTS(type, body, params, ...)					\
static noinline type body##_plain params { return body(__VA_ARGS__, 0); }		\
static noinline __x86_bmi2 type body##_bmi2 params { return body(__VA_ARGS__, CPU_BMI2); }

#define HC_CPU_CALL(cpu, body, ...) \
	((cpu) & CPU_BMI2 ? body##_bmi2(__VA_ARGS__) : body##_plain(__VA_ARGS__))

#define HC_PDEP_VARIANTS(type, body, params, ...)					\
HC_CPU_VARIANTS(type, body, params, __VA_ARGS__)					\
static noinline __x86_bmi2 type body##_pdep params					\
{											\
	return body(__VA_ARGS__, CPU_BMI2 | CPU_PDEP);					\
}

#define HC_PDEP_CALL(cpu, body, ...) \
	((cpu) & CPU_PDEP ? body##_pdep(__VA_ARGS__) : HC_CPU_CALL(cpu, body, __VA_ARGS__))

struct hc_cpu hc_cpu_identify(void);

struct hc_vector_state {
};

static inline bool hc_vector_begin(struct hc_vector_state *state)
{
	if (!may_use_simd())
		return false;
	kernel_fpu_begin();
	return true;
}

static inline void hc_vector_end(struct hc_vector_state *state)
{
	kernel_fpu_end();
}

static __always_inline u64 hc_select_below(u64 a, u64 b, u64 yes, u64 no)
{
	asm("cmp %2, %1; cmovb %3, %0" : "+r" (no) : "r" (a), "re" (b), "r" (yes) : "cc");
	return no;
}

static __always_inline u64 hc_select_equal(u64 a, u64 b, u64 yes, u64 no)
{
	asm("cmp %2, %1; cmove %3, %0" : "+r" (no) : "r" (a), "re" X86_OR_MEMORY(b), "r" (yes)
	    : "cc");
	return no;
}

static __always_inline void hc_move_to_front(long choice, unsigned long *first,
					     unsigned long *second)
{
	asm("test %[choice], %[choice]; cmovz %[second], %[choice];"
	    "cmovns %[first], %[second]; cmovns %[choice], %[first]"
	    : [choice] "+&r" (choice), [first] "+&r" (*first), [second] "+&r" (*second) : : "cc");
}

static __always_inline void hc_take_if_below(unsigned long value, unsigned long limit,
					     const long *list, unsigned long *index, long *taken)
{
	asm("cmp %[limit], %[value]; cmovb %[next], %[taken]; adc $0, %[index]"
	    : [taken] "+r" (*taken), [index] "+r" (*index)
	    : [value] "r" (value), [limit] "re" (limit), [next] "m" (list[*index]) : "cc");
}

static __always_inline unsigned long hc_leading_zeros(u32 x, unsigned int cpu)
{
	unsigned long zeros;

	if (!(cpu & CPU_BMI2))
		return __builtin_clzll((u64)x << 32 | BIT_ULL(31));
	asm("lzcnt %1, %k0" : "=r" (zeros) : "r" (x) : "cc");
	return zeros;
}

static __always_inline unsigned long hc_high_zeros_times(u64 x, unsigned int factor,
							 unsigned int cpu)
{
	unsigned long product;

	if (!(cpu & CPU_BMI2))
		return hc_leading_zeros(x >> 32, cpu) * factor;
	asm("rorx $32, %1, %0; lzcnt %k0, %k0; imul %2, %k0"
	    : "=&r" (product) : "r" (x), "ri" (factor) : "cc");
	return product;
}

static __always_inline u64 hc_shift_pair(u64 high, u64 low, unsigned long shift)
{
	asm("shrd %%cl, %1, %0" : "+r" (low) : "r" (high), "c" (shift) : "cc");
	return low;
}

static __always_inline unsigned long hc_look_up_and_shift(u64 *window, const u16 *table,
							  unsigned int bits, unsigned int cpu)
{
	unsigned long entry;

	if (!(cpu & CPU_BMI2)) {
		entry = table[*window & (BIT(bits) - 1)];
		*window >>= entry & 63;
		return entry;
	}
	/* "Q" is a register whose second byte can be stored as it is. */
	asm("bzhi %k[bits], %k[window], %k[entry];"
	    "movzwl (%[table], %[entry], 2), %k[entry];"
	    "shrx %[entry], %[window], %[window]"
	    : [entry] "=&Q" (entry), [window] "+r" (*window)
	    : [table] "r" (table), [bits] "r" (bits), "m" (*(const u16 (*)[U16_MAX])table) : "cc");
	return entry;
}

static __always_inline u64 hc_or_codeword(u64 word, const u32 *table, unsigned long index)
{
	asm("or 1(%[table], %[index], 4), %w[word]"
	    : [word] "+r" (word)
	    : [table] "r" (table), [index] "r" (index), "m" (*(const u32 (*)[U8_MAX + 1])table)
	    : "cc");
	return word;
}

/* The kernel is built without SSE, and clang then drops __builtin_prefetch(). */
static __always_inline void hc_prefetch_line(const void *address)
{
	asm volatile("prefetcht0 %0" : : "m" (*(const u8 *)address));
}

static __always_inline u64 hc_pext(u64 value, u64 mask)
{
	asm("pext %2, %1, %0" : "=r" (value) : "r" (value), "r" X86_OR_MEMORY(mask));
	return value;
}

static __always_inline u64 hc_pdep(u64 value, u64 mask)
{
	asm("pdep %2, %1, %0" : "=r" (value) : "r" (value), "r" X86_OR_MEMORY(mask));
	return value;
}

#endif /* HUFFCOMP_X86_OPS_H */
