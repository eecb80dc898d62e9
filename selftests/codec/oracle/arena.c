// SPDX-License-Identifier: GPL-2.0
#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "arena.h"

/* Beyond the longest distance of the format, taken twice, and a multiple of any page size. */
#define GUARD		(2UL << 20)
#define GRANULE		(64UL << 10)

/* This file is compiled once, for programs with ASan and without. */
#pragma weak __asan_poison_memory_region
#pragma weak __asan_unpoison_memory_region

/* The old mapping is left alone: arenas seldom grow, and ASan would remember its poison. */
static void grow(struct arena *arena, size_t size)
{
	u8 *area;

	arena->size = round_up(size + 1, GRANULE);
	area = mmap(NULL, arena->size + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (area == MAP_FAILED || mprotect(area + GUARD, arena->size, PROT_READ | PROT_WRITE))
		abort();
	arena->start = area + GUARD;
}

void *arena_place(struct arena *arena, size_t size, enum side side)
{
	u8 *buffer;

	if (size >= arena->size)
		grow(arena, size);
	buffer = arena->start + (side == GUARD_AFTER ? arena->size - size : 0);
	if (__asan_poison_memory_region) {
		__asan_poison_memory_region(arena->start, arena->size);
		__asan_unpoison_memory_region(buffer, size);
	}
	return buffer;
}
