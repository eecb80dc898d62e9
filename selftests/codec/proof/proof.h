/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What every proof is written with, and the platform as the proofs see it.
 *
 * A proof includes the source that it is about. LOOP_f_n is the contract of the
 * nth loop in function f, and STEP_f_n runs before each test of its condition.
 * instrument.py puts both in place. A loop without a contract is unrolled.
 */
#ifndef HUFFCOMP_PROOF_H
#define HUFFCOMP_PROOF_H

/* Leaving out the shim's x86 part selects the plain C of arch/generic. */
#define HUFFCOMP_SHIM_X86_H
#include "shim.h"
#include <stdlib.h>

static_assert(8 * sizeof(long) == WIDTH && 8 * sizeof(void *) == WIDTH);

/* Every object is smaller than 2^SIZE_BITS. CBMC's offsets have a sign bit. */
#define SIZE_BITS		(WIDTH == 64 ? 32 : WIDTH - OBJECT_BITS - 1)

#define CHECK(claim)		__CPROVER_assert(claim, #claim)
#define ASSUME(fact)		__CPROVER_assume(fact)
/* Proved first, and then used to shorten the proofs after it. */
#define LEMMA(claim)		(CHECK(claim), ASSUME(claim))
#define ASSIGNS(...)		__CPROVER_assigns(__VA_ARGS__)
#define INVARIANT(claim)	__CPROVER_loop_invariant(claim)
#define DECREASES(measure)	__CPROVER_decreases(measure)
#define ON_ENTRY(value)		__CPROVER_loop_entry(value)
#define ALL_OF(pointer)		__CPROVER_object_whole(pointer)
#define SAME_OBJECT(a, b)	__CPROVER_same_object(a, b)
#define OFFSET(pointer)		((size_t)__CPROVER_POINTER_OFFSET(pointer))
#define IMPLIES(a, b)		(!(a) || (b))
#define ANY(type)		({ type any_value; any_value; })
/* A variable that is never defined starts with any value. */
#define UNKNOWN			extern

/* This must be refuted, or else the assumptions on the way here contradict each other. */
#ifdef PLANTED
#define REACHED(place)		((void)sizeof(place))
#else
#define REACHED(place)		__CPROVER_assert(0, "reached " place)
#endif

/* These change nothing. One tells CBMC that the high bits of a number are zero. */
#define NARROW(number, bits)	(CHECK((number) < BIT(bits)), (number) &= BIT(bits) - 1)
/* The other reminds it which object a pointer is in, and that its offset is of this width. */
#define REBASE(pointer, base, bits)							\
	(CHECK(SAME_OBJECT(pointer, base) && OFFSET(pointer) < BIT(bits)),		\
	 (pointer) = (typeof(pointer))((u8 *)(base) + (OFFSET(pointer) & (BIT(bits) - 1))))

/* CBMC checks p->array[i] only against all of *p, so instrument.py wraps each such i in this. */
#define MEMBER_INDEX(member, index) ({							\
	size_t member_index = (index);							\
											\
	__CPROVER_assert(__builtin_types_compatible_p(typeof(member), typeof(&(member)[0])) || \
			 member_index < ARRAY_SIZE(member), "index within " #member);	\
	member_index;									\
})

/* Objects of their own, of exactly this size, with any contents. */
#define NEW(type)	((type *)__CPROVER_allocate(sizeof(type), 0))
/* With the count hidden, CBMC looks only at the elements that are used. */
#define ALLOCATE(type, count) ({							\
	u32 hidden_count = ANY(u32);							\
											\
	ASSUME(hidden_count == (count));						\
	(type *)__CPROVER_allocate(hidden_count * sizeof(type), 0);			\
})

/* A wide load gives any value at all, whatever was stored there. */
static u64 load_any(const void *from)
{
	CHECK(__CPROVER_r_ok(from, sizeof(u64)));
	return ANY(u64);
}

#define get_unaligned_le64	load_any

#undef OPTIMIZER_HIDE_VAR
#define OPTIMIZER_HIDE_VAR(x)		((void)(x))
#define __builtin_prefetch(address)	((void)(address))

#endif /* HUFFCOMP_PROOF_H */
