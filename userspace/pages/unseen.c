// SPDX-License-Identifier: GPL-2.0
/*
 * Counting the memory of processes that cannot be read without disturbing it.
 *
 * That is their pages in swap, and shared memory that is resident but in none of their page
 * tables, such as the buffers that a database's finished workers have filled.
 */
#include <stdlib.h>
#include <sys/stat.h>

#include "cli/error.h"
#include "unseen.h"

/* The bytes of one object that a process has mapped in, and that it finds in swap. */
struct view {
	u64 mapped_in;
	u64 swapped;
};

/**
 * struct shared_object - one file of shared memory
 * @device: its file system
 * @inode: its number there
 * @size: the bytes that it has, in RAM or swap
 * @is_bound: @size is only what its mappings have room for
 * @pid: the last process that mapped it
 * @last: that one's view
 * @best: the most that any one process has seen
 */
struct shared_object {
	u64 device;
	u64 inode;
	u64 size;
	bool is_bound;
	pid_t pid;
	struct view last;
	struct view best;
};

static struct shared_object *object_of(struct tally *tally, const struct mapping *mapping)
{
	for (struct shared_object *at = tally->objects; at != tally->objects + tally->count; at++)
		if (at->device == mapping->device && at->inode == mapping->inode)
			return at;
	tally->objects = xreallocarray(tally->objects, tally->count + 1, sizeof(*tally->objects));
	tally->objects[tally->count] = (struct shared_object){ mapping->device, mapping->inode };
	return &tally->objects[tally->count++];
}

/* Only root may follow these links. */
static void measure_object(struct shared_object *object, const struct mapping *mapping,
			   int directory)
{
	struct stat file;
	char link[64];

	snprintf(link, sizeof(link), "map_files/%llx-%llx", mapping->start, mapping->end);
	object->is_bound = fstatat(directory, link, &file, 0);
	object->size = max(object->size, object->is_bound ? mapping->end - mapping->start :
							    file.st_blocks * 512ULL);
}

/**
 * tally_add() - count a mapping
 * @tally: the count so far
 * @mapping: the mapping; those of one process come together
 * @pid: its process
 * @directory: that one's in /proc
 */
void tally_add(struct tally *tally, const struct mapping *mapping, pid_t pid, int directory)
{
	struct shared_object *object;

	if (!mapping->shmem) {
		tally->swapped += mapping->swap_pss * 1024;
		return;
	}
	tally->mapped_in += mapping->pss * 1024;
	object = object_of(tally, mapping);
	measure_object(object, mapping, directory);
	if (object->pid != pid)
		object->last = (struct view){};
	object->pid = pid;
	object->last.mapped_in += mapping->rss * 1024;
	object->last.swapped += mapping->swap * 1024;
	object->best.mapped_in = max(object->best.mapped_in, object->last.mapped_in);
	object->best.swapped = max(object->best.swapped, object->last.swapped);
}

static u64 excess(u64 whole, u64 part)
{
	return whole - min(whole, part);
}

/**
 * tally_finish() - add what was not seen to a sum, and free the tally
 * @tally: the count
 * @totals: all the swap and resident shared memory of the processes' cgroup or machine; or
 *	NULL. The kernel's totals also cover what no process has a mapping of.
 * @unseen: the sum
 */
void tally_finish(struct tally *tally, const struct unseen *totals, struct unseen *unseen)
{
	unseen->swapped += totals ? totals->swapped : tally->swapped;
	unseen->shared += totals ? excess(totals->shared, tally->mapped_in) : 0;
	for (size_t i = 0; !totals && i < tally->count; i++) {
		const struct shared_object *object = &tally->objects[i];
		u64 rest = excess(object->size, object->best.mapped_in + object->best.swapped);

		unseen->swapped += object->best.swapped;
		unseen->shared += rest;
		unseen->is_bound |= rest && object->is_bound;
	}
	free(tally->objects);
}
