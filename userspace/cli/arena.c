// SPDX-License-Identifier: GPL-2.0
/* Memory for the many small texts and lists of one run, which is freed all at once. */
#include <stdlib.h>

#include "arena.h"

static void **blocks;
static size_t nr_blocks, room;

/**
 * arena_adopt() - have the arena free something
 * @memory: from malloc(), or NULL
 *
 * Return: @memory.
 */
void *arena_adopt(void *memory)
{
	if (nr_blocks == room) {
		room = 2 * room + 1;
		blocks = xreallocarray(blocks, room, sizeof(*blocks));
	}
	blocks[nr_blocks++] = memory;
	return memory;
}

/**
 * arena_grow() - make room for one more element; arena_push() is the way to call this
 * @array: NULL, or what this returned before
 * @count: its elements so far
 * @size: that of each
 *
 * Return: the array, which doubles whenever @count is a power of two.
 */
void *arena_grow(void *array, size_t count, size_t size)
{
	void *larger;

	if (count & (count - 1))
		return array;
	larger = arena_adopt(xcalloc(2 * count ?: 1, size));
	return count ? memcpy(larger, array, count * size) : larger;
}

/**
 * vformat() - formatted() for a list of arguments
 * @format: as for printf()
 * @args: its arguments
 *
 * Return: a string in the arena.
 */
char *vformat(const char *format, va_list args)
{
	char *string;

	if (vasprintf(&string, format, args) < 0)
		die(EXIT_ERROR, "out of memory");
	return arena_adopt(string);
}

/**
 * formatted() - format a string
 * @format: as for printf()
 * @...: its arguments
 *
 * Return: a string in the arena.
 */
char *formatted(const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	string = vformat(format, args);
	va_end(args);
	return string;
}

/**
 * arena_mark() - note how far the arena is filled, before a round of a loop
 *
 * Return: the mark.
 */
size_t arena_mark(void)
{
	return nr_blocks;
}

/**
 * arena_release() - free all that came after a mark
 * @mark: from arena_mark()
 */
void arena_release(size_t mark)
{
	while (nr_blocks > mark)
		free(blocks[--nr_blocks]);
}
