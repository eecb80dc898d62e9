/* SPDX-License-Identifier: GPL-2.0 */
/* Buffers that touch a guard page, since ASan misses masked loads and stores, and gathers. */
#ifndef HUFFCOMP_ORACLE_ARENA_H
#define HUFFCOMP_ORACLE_ARENA_H

#include "spec.h"

/* The side of a buffer that has the guard page. ASan, if it is there, watches the other. */
enum side { GUARD_AFTER, GUARD_BEFORE, SIDES };

/* Holds one buffer at a time. A zeroed one is ready for use. */
struct arena {
	u8 *start;
	size_t size;
};

/* Return: @size bytes, which take the place of the arena's last buffer. */
void *arena_place(struct arena *arena, size_t size, enum side side);

#endif /* HUFFCOMP_ORACLE_ARENA_H */
