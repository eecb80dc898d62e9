// SPDX-License-Identifier: GPL-2.0
/*
 * Putting the caches into a known state.
 *
 * Lines are flushed by address. Crowding them out of a last-level cache would
 * take milliseconds a page, and leave it uncertain that they had gone.
 */
#include <link.h>

#include "caches.h"

#define LINE_SIZE	64

#if defined(__x86_64__)
/* The prefix makes it clflushopt, and processors that lack that ignore it. */
#define FLUSH_LINE	".byte 0x66; clflush (%0)"
#define AWAIT_FLUSHES	"mfence"
#elif defined(__aarch64__)
#define FLUSH_LINE	"dc civac, %0"
#define AWAIT_FLUSHES	"dsb sy"
#else
#define FLUSH_LINE	""
#define AWAIT_FLUSHES	""
#endif

static const char *const state_names[NR_CACHE_STATES] = { "warm", "burst", "lone", "cold" };

/**
 * cache_state_name() - name a state, for options and reports
 * @state: the state
 *
 * Return: the name.
 */
const char *cache_state_name(enum cache_state state)
{
	return state_names[state];
}

/**
 * read_through() - fill the caches with some memory, as a running program does
 * @start: the memory
 * @size: its size
 */
void read_through(const u8 *start, size_t size)
{
	for (size_t at = 0; at < size; at += LINE_SIZE)
		(void)READ_ONCE(start[at]);
}

/**
 * evict() - make the next access to some memory come from RAM
 * @start: the memory
 * @size: its size
 */
void evict(const void *start, size_t size)
{
	uintptr_t end = (uintptr_t)start + size;

	for (uintptr_t line = (uintptr_t)start & -LINE_SIZE; line < end; line += LINE_SIZE)
		asm volatile(FLUSH_LINE : : "r" (line) : "memory");
	asm volatile(AWAIT_FLUSHES : : : "memory");
}

static bool holds_address(const struct dl_phdr_info *object, uintptr_t address)
{
	for (size_t i = 0; i < object->dlpi_phnum; i++) {
		typeof(object->dlpi_phdr) segment = &object->dlpi_phdr[i];

		if (segment->p_type == PT_LOAD &&
		    address - object->dlpi_addr - segment->p_vaddr < segment->p_memsz)
			return true;
	}
	return false;
}

/* Every codec is reached through huffctl's own code, so all of them lose that too. */
static int evict_object(struct dl_phdr_info *object, size_t size, void *library)
{
	if (!holds_address(object, (uintptr_t)library) && !holds_address(object, (uintptr_t)evict))
		return 0;
	for (size_t i = 0; i < object->dlpi_phnum; i++) {
		typeof(object->dlpi_phdr) segment = &object->dlpi_phdr[i];

		if (segment->p_type == PT_LOAD && !(segment->p_flags & PF_W))
			evict((const void *)(object->dlpi_addr + segment->p_vaddr),
			      segment->p_memsz);
	}
	return 0;
}

/**
 * evict_codec() - evict a codec's tables, workspace, constants and code
 * @codec: the codec
 */
void evict_codec(const struct codec *codec)
{
	for (size_t i = 0; i < ARRAY_SIZE(codec->state); i++)
		evict(codec->state[i].start, codec->state[i].size);
	dl_iterate_phdr(evict_object, (void *)codec->library);
}
