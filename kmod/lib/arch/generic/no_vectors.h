/* SPDX-License-Identifier: GPL-2.0 */
/* Vector sections, for a processor that the codec has no vector code for. */
#ifndef HUFFCOMP_NO_VECTORS_H
#define HUFFCOMP_NO_VECTORS_H

/* Whether the vector parsers are built. Sparse does not know vector types. */
#define HC_VECTOR_CODE	0
/* Likewise for the code under CPU_WIDE. */
#define HC_WIDE_CODE	0
/* What the variant with CPU_VECTOR alone is called. */
#define HC_VECTOR_NAME	"vector"

/* Declare, and choose between, the builds of a function that VEC_NAME() names. */
#define HC_VECTOR_DECLARE(type, name, params) \
	type name##_none params __compiletime_error("this processor has no vector code")
#define HC_VECTOR_CALL(cpu, name, ...)	((void)(cpu), name##_none(__VA_ARGS__))

/* What an open section needs to keep. */
struct hc_vector_state {
};

static inline struct hc_cpu hc_cpu_identify(void)
{
	return (struct hc_cpu){};
}

/* Opens a section in which vector registers may be used, unless this context forbids it. */
static inline bool hc_vector_begin(struct hc_vector_state *state)
{
	return false;
}

static inline void hc_vector_end(struct hc_vector_state *state)
{
}

#endif /* HUFFCOMP_NO_VECTORS_H */
