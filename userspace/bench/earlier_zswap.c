// SPDX-License-Identifier: GPL-2.0
/*
 * How much more memory zswap would need with the compressor and allocator that it had before.
 *
 * Its pages cannot be read, so those that programs have in RAM stand in for them. To sample
 * every process is too slow for each run of the metrics, so the result is kept on file.
 */
#include <math.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/file.h"
#include "estimate.h"
#include "pages/process.h"

#define SAMPLE_PAGES	1024
#define KEPT_NS		(3600 * NSEC_PER_SEC)
#define ZSWAP_ZSTD_LEVEL 3

static int by_length(const void *one, const void *other)
{
	return *(const int *)one - *(const int *)other;
}

/* zbud and z3fold put a few blocks in each page. The longest go first, with the shortest. */
static double share_in_buddies(struct codec *codec, const struct sample *sample, int most)
{
	int *lengths = arena_adopt(xcalloc(sample->count, sizeof(*lengths)));
	size_t size = sample->page_size, first = 0, end = sample->count, pages = 0;
	u8 *block = map_buffer(2 * size);

	for (size_t i = 0; i < sample->count; i++)
		lengths[i] = codec->compress(codec, sample_page(sample, i), block) ?: size;
	unmap_buffer(block, 2 * size);
	codec_free(codec);
	qsort(lengths, sample->count, sizeof(*lengths), by_length);
	for (; first < end; pages++) {
		size_t used = lengths[--end], stop = min(end, first + most - 1);

		while (first < stop && used + lengths[first] < size)
			used += lengths[first++];
	}
	return (double)pages / sample->count;
}

static double share_of(struct codec *codec, const struct sample *sample, const char *allocator)
{
	if (pages_in_one(allocator))
		return share_in_buddies(codec, sample, pages_in_one(allocator));
	return estimate_memory(codec, sample) / (sample->population * sample->page_size);
}

/* Returns NaN for a compressor that we have nothing like. */
static double measure_extra(const struct machine *machine, const struct sample *sample)
{
	const struct zswap_state *earlier = &machine->state.baseline.zswap;
	const char *name = earlier->compressor;
	struct codec ours, theirs;

	if (starts_with(name, "lzo"))
		codec_init_lzo(&theirs, sample->page_size);
	else if (!strcmp(name, "lz4"))
		codec_init_lz4(&theirs, sample->page_size);
	else if (!strcmp(name, "zstd"))
		codec_init_zstd(&theirs, sample->page_size, ZSWAP_ZSTD_LEVEL);
	else
		return NAN;
	codec_init_huffcomp(&ours, sample->page_size, machine->module.level, &hc_builtin_lengths,
			    module_flavor());
	return share_of(&theirs, sample, earlier->allocator) -
	       share_of(&ours, sample, machine->zswap.allocator);
}

/**
 * estimate_earlier_zswap() - bring the snapshot's extra cost up to date, if we are root
 * @machine: the snapshot
 * @may_be_old: one from the last hour will do
 */
void estimate_earlier_zswap(struct machine *machine, bool may_be_old)
{
	const char *path = state_paths[FILE_EXTRA_COST];
	struct sample sample;

	if (geteuid() || is_copy() || !machine->state.has_baseline || !machine->zswap.data ||
	    !is_huffcomp(machine->zswap.compressor) ||
	    (may_be_old && file_changed(path) + KEPT_NS > machine->kernel.booted + uptime_ns()))
		return;
	sample_init(&sample, getpagesize(), SAMPLE_PAGES * getpagesize());
	if (!sample_all_processes(&sample) && sample.count) {
		sample_finish(&sample);
		machine->state.extra_cost = measure_extra(machine, &sample);
		save_text(path, formatted("%f\n", machine->state.extra_cost));
	}
	sample_free(&sample);
}
