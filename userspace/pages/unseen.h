/* SPDX-License-Identifier: GPL-2.0 */
/* Counting the memory of processes that cannot be read without disturbing it. */
#ifndef HUFFCTL_UNSEEN_H
#define HUFFCTL_UNSEEN_H

#include "sample.h"
#include "smaps.h"

/**
 * struct tally - what some processes' mappings add up to; start from a cleared one
 * @objects: their shared memory, each piece once
 * @count: the length of @objects
 * @swapped: the bytes of their private memory in swap
 * @mapped_in: their share of the shared memory that is mapped in, in bytes
 */
struct tally {
	struct shared_object *objects;
	size_t count;
	u64 swapped;
	u64 mapped_in;
};

void tally_add(struct tally *tally, const struct mapping *mapping, pid_t pid, int directory);
void tally_finish(struct tally *tally, const struct unseen *totals, struct unseen *unseen);

#endif /* HUFFCTL_UNSEEN_H */
