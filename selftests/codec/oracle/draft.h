/* SPDX-License-Identifier: GPL-2.0 */
/* A generated segment, between choosing its contents and packing them into bits. */
#ifndef HUFFCOMP_ORACLE_DRAFT_H
#define HUFFCOMP_ORACLE_DRAFT_H

#include "dice.h"
#include "oracle.h"

struct writer {
	size_t bits;
	u8 data[4 * SEGMENT];
};

struct draft_stream {
	enum family family;
	unsigned int count;
	u8 symbols[SEGMENT + 1];
};

/**
 * struct draft - the contents of a segment
 * @flaw: the rule to break, or VALID
 * @flawed: whether that has been done
 * @mode: the mode
 * @more: whether another segment follows
 * @start: the bytes of output before this segment
 * @size: the bytes of output that its header claims
 * @zero_lines: for the word model
 * @nr_streams: how many @streams it has
 * @streams: in the order of the format
 * @extra: the extra bits
 */
struct draft {
	enum verdict flaw;
	bool flawed;
	enum mode mode;
	bool more;
	unsigned int start, size;
	u64 zero_lines;
	unsigned int nr_streams;
	struct draft_stream streams[MAX_STREAMS];
	struct writer extra;
};

/* Whether to break @rule at this point. A draft breaks one rule, once. */
static inline bool slip(struct draft *draft, enum verdict rule)
{
	if (draft->flaw != rule || draft->flawed || one_in(2))
		return false;
	draft->flawed = true;
	return true;
}

void write_field(struct writer *out, u64 value, unsigned int bits);
void pack_segment(struct writer *out, struct draft *draft);

#endif /* HUFFCOMP_ORACLE_DRAFT_H */
