/* SPDX-License-Identifier: GPL-2.0 */
/* A uniform random sample of pages, in bounded memory. The same input gives the same sample. */
#ifndef HUFFCTL_SAMPLE_H
#define HUFFCTL_SAMPLE_H

#include <sys/types.h>

#include "shim.h"

/**
 * struct page_source - a file or process that pages came from
 * @name: the file's path, or the process's name
 * @pid: the process, or 0 for a file
 */
struct page_source {
	char *name;
	pid_t pid;
};

/**
 * struct unseen - memory of the processes that could not be read, in bytes
 * @swapped: what is in swap
 * @shared: shared memory that none of them has mapped in
 * @is_bound: @shared is only the most that it could be
 */
struct unseen {
	u64 swapped;
	u64 shared;
	bool is_bound;
};

/**
 * struct sample - pages that zram would hand to a compressor
 * @page_size: the size of each, a power of two
 * @capacity: the most pages that are kept
 * @room: how many there is memory for so far
 * @count: how many are kept
 * @pages: those pages, one after another
 * @origins: for each, its index in @sources
 * @sources: what was read; new pages belong to the last
 * @nr_sources: the length of @sources
 * @seen: how many pages there were, of any kind
 * @population: how many pages the sample stands for
 * @same_filled: how many more were left out for being one repeated word
 * @unseen: what is not among any of those
 * @random: the state of erand48()
 *
 * Of a process that does not fit, @population and @same_filled are estimates.
 */
struct sample {
	size_t page_size;
	size_t capacity;
	size_t room;
	size_t count;
	u8 *pages;
	u32 *origins;
	struct page_source *sources;
	u32 nr_sources;
	u64 seen;
	double population;
	double same_filled;
	struct unseen unseen;
	unsigned short random[3];
};

static inline u8 *sample_page(const struct sample *sample, size_t index)
{
	return sample->pages + index * sample->page_size;
}

void *map_buffer(size_t size);
void unmap_buffer(void *buffer, size_t size);

void sample_init(struct sample *sample, size_t page_size, size_t size);
void sample_free(struct sample *sample);
void sample_begin_source(struct sample *sample, const char *name, pid_t pid);
void sample_add(struct sample *sample, const u8 *page);
void sample_add_zeros(struct sample *sample, u64 count);
double sample_draw(struct sample *sample);
void sample_add_drawn(struct sample *sample, const u8 *page, double weight);
void sample_finish(struct sample *sample);

int sample_file(struct sample *sample, const char *path);

#endif /* HUFFCTL_SAMPLE_H */
