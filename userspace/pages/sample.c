// SPDX-License-Identifier: GPL-2.0
/* Reservoir sampling of pages. */
#include <stdlib.h>
#include <sys/mman.h>

#include "cli/error.h"
#include "sample.h"

/**
 * map_buffer() - allocate memory that may hold other programs' pages, or exit
 * @size: its size
 *
 * Return: cleared, page-aligned memory, which a core dump leaves out.
 */
void *map_buffer(size_t size)
{
	void *buffer = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (buffer == MAP_FAILED)
		die(EXIT_ERROR, "out of memory");
	madvise(buffer, size, MADV_DONTDUMP);
	return buffer;
}

/**
 * unmap_buffer() - free memory
 * @buffer: from map_buffer()
 * @size: as given to it
 */
void unmap_buffer(void *buffer, size_t size)
{
	munmap(buffer, size);
}

/**
 * sample_init() - start an empty sample
 * @sample: filled in, until sample_free()
 * @page_size: the size of a page
 * @size: the most bytes to keep, at least @page_size
 */
void sample_init(struct sample *sample, size_t page_size, size_t size)
{
	*sample = (struct sample){
		.page_size = page_size,
		.capacity = size / page_size,
		.random = { 0x6875, 0x6666, 0x636f },
	};
	sample->room = 1;
	sample->pages = map_buffer(page_size);
	sample->origins = xcalloc(1, sizeof(*sample->origins));
}

/**
 * sample_free() - release a sample
 * @sample: from sample_init()
 */
void sample_free(struct sample *sample)
{
	for (u32 i = 0; i < sample->nr_sources; i++)
		free(sample->sources[i].name);
	free(sample->sources);
	free(sample->origins);
	unmap_buffer(sample->pages, sample->room * sample->page_size);
}

/**
 * sample_begin_source() - say where the following pages come from
 * @sample: the sample
 * @name: the file or process, which is copied
 * @pid: the process, or 0 for a file
 */
void sample_begin_source(struct sample *sample, const char *name, pid_t pid)
{
	sample->sources = xreallocarray(sample->sources, sample->nr_sources + 1,
					sizeof(*sample->sources));
	sample->sources[sample->nr_sources++] = (struct page_source){ xasprintf("%s", name), pid };
}

/* zram's test: such a page is recorded as its one word, and never compressed. */
static bool is_same_filled(const u8 *page, size_t size)
{
	return !memcmp(page, page + sizeof(long), size - sizeof(long));
}

static size_t random_below(struct sample *sample, size_t limit)
{
	return erand48(sample->random) * limit;
}

/* Remapping copies nothing, and keeps the pages out of core dumps. */
static void grow(struct sample *sample)
{
	size_t room = min(2 * sample->room, sample->capacity);
	void *pages = mremap(sample->pages, sample->room * sample->page_size,
			     room * sample->page_size, MREMAP_MAYMOVE);

	if (pages == MAP_FAILED)
		die(EXIT_ERROR, "out of memory");
	sample->pages = pages;
	sample->origins = xreallocarray(sample->origins, room, sizeof(*sample->origins));
	sample->room = room;
}

static void keep(struct sample *sample, const u8 *page)
{
	size_t slot = sample->count < sample->capacity ? sample->count++ :
							 random_below(sample, sample->capacity);

	if (slot == sample->room)
		grow(sample);
	memcpy(sample_page(sample, slot), page, sample->page_size);
	sample->origins[slot] = sample->nr_sources - 1;
}

/**
 * sample_draw() - decide whether the next page is wanted, without reading it
 * @sample: the sample
 *
 * Return: 0 to pass over the page, or else the number of pages that it stands
 * for, which is 1 until the sample is full.
 */
double sample_draw(struct sample *sample)
{
	double weight = (sample->population + 1) / sample->capacity;

	sample->seen++;
	if (weight <= 1)
		return 1;
	return erand48(sample->random) * weight < 1 ? weight : 0;
}

/**
 * sample_add_drawn() - add a page that was wanted
 * @sample: the sample
 * @page: its bytes
 * @weight: what sample_draw() returned
 */
void sample_add_drawn(struct sample *sample, const u8 *page, double weight)
{
	if (is_same_filled(page, sample->page_size)) {
		sample->same_filled += weight;
		return;
	}
	keep(sample, page);
	sample->population += weight;
}

/**
 * sample_add() - count a page that has been read anyway, and keep it by chance
 * @sample: the sample
 * @page: its bytes
 */
void sample_add(struct sample *sample, const u8 *page)
{
	bool wanted = sample_draw(sample);

	if (is_same_filled(page, sample->page_size)) {
		sample->same_filled++;
		return;
	}
	if (wanted)
		keep(sample, page);
	sample->population++;
}

/**
 * sample_add_zeros() - count pages that are known to be zero
 * @sample: the sample
 * @count: how many
 */
void sample_add_zeros(struct sample *sample, u64 count)
{
	sample->seen += count;
	sample->same_filled += count;
}

static void shuffle(struct sample *sample)
{
	size_t size = sample->page_size;
	u8 *spare = map_buffer(size);

	for (size_t left = sample->count; left > 1; left--) {
		size_t last = left - 1, pick = random_below(sample, left);

		memcpy(spare, sample_page(sample, pick), size);
		memmove(sample_page(sample, pick), sample_page(sample, last), size);
		memcpy(sample_page(sample, last), spare, size);
		swap(sample->origins[pick], sample->origins[last]);
	}
	unmap_buffer(spare, size);
}

/**
 * sample_finish() - settle the estimates, and mix the pages of all sources
 * @sample: a sample of at least one page
 */
void sample_finish(struct sample *sample)
{
	/* The weights only estimate the sum, which is known. */
	double correction = sample->seen / (sample->population + sample->same_filled);

	sample->population *= correction;
	sample->same_filled *= correction;
	shuffle(sample);
}
