// SPDX-License-Identifier: GPL-2.0
/*
 * The share of its size that a page would take in zram, measured on the machine's own.
 *
 * Two algorithms can differ several times over, and so can the pages in swap and those in
 * RAM. What cannot be read is taken not to compress.
 */
#include <unistd.h>

#include "bench/adapters.h"
#include "bench/estimate.h"
#include "cost.h"
#include "pages/device.h"
#include "pages/process.h"

#define SAMPLE_PAGES	512
/* For the sample's error, and the holes that freed pages leave. */
#define ALLOWANCE	0.03
/* Less than this fraction of RAM is hard to find in a large device, and matters little. */
#define WORTH_SAMPLING	64

/* Returns false for an algorithm that we have nothing like. */
static bool init_codec(struct codec *codec, const struct zram_algorithm *algorithm)
{
	const char *name = algorithm->name;
	unsigned int level = algorithm->level < 0 ? HC_LEVEL_DEFAULT : algorithm->level;

	if (is_huffcomp(name))
		codec_init_huffcomp(codec, getpagesize(), min(level, HC_LEVEL_DEFAULT),
				    &hc_builtin_lengths, module_flavor());
	else if (!strcmp(name, "zstd") || !strcmp(name, "deflate"))
		codec_init_zstd(codec, getpagesize(), 1);
	else if (!strncmp(name, "lz4", strlen("lz4")))
		codec_init_lz4(codec, getpagesize());
	else if (!strncmp(name, "lzo", strlen("lzo")))
		codec_init_lzo(codec, getpagesize());
	else
		return false;
	return true;
}

/* The memory that an algorithm would save on the pages that a sample stands for. */
static double saving_on(const struct sample *sample, const struct zram_algorithm *algorithm)
{
	double saving = sample->same_filled * sample->page_size;
	struct codec codec;

	if (sample->count && init_codec(&codec, algorithm))
		saving += sample->population * sample->page_size - estimate_memory(&codec, sample);
	return saving;
}

static double cost_of(double bytes, double saving)
{
	return bytes ? min(1.0, max(0.0, 1 - saving / bytes) + ALLOWANCE) : 1;
}

static double saving_in(const char *name, const struct zram_algorithm *algorithm)
{
	char *path = xasprintf("/dev/%s", name);
	struct zram_device device;
	struct sample sample;
	double saving;

	sample_init(&sample, getpagesize(), SAMPLE_PAGES * getpagesize());
	if (zram_read(&device, name) && !access(path, R_OK) &&
	    device.sizes[ZRAM_DATA] - device.written_back - device.same_filled >
	    meminfo_bytes("MemTotal:") / WORTH_SAMPLING && !sample_device(&sample, &device, path))
		saving = saving_on(&sample, algorithm);
	else
		saving = device.same_filled;
	sample_free(&sample);
	free(path);
	return saving;
}

/**
 * cost_of_swapped() - measure the pages that are in some swap areas
 * @areas: the areas. Pages on a disk, on a backing device or in zswap are not read.
 * @algorithm: the one that is to hold them
 *
 * Return: the share, up to 1.
 */
double cost_of_swapped(const struct swap_list *areas, const struct zram_algorithm *algorithm)
{
	double bytes = 0, saving = 0;

	for_each_area(area, areas) {
		bytes += area->used;
		if (area->zram[0])
			saving += saving_in(area->zram, algorithm);
	}
	return cost_of(bytes, saving);
}

/**
 * cost_of_resident() - measure the pages that programs have in RAM
 * @algorithm: the one that is to hold them
 *
 * Return: the share, up to 1.
 */
double cost_of_resident(const struct zram_algorithm *algorithm)
{
	struct sample sample;
	double saving = 0, bytes;

	sample_init(&sample, getpagesize(), SAMPLE_PAGES * getpagesize());
	if (!geteuid() && !sample_all_processes(&sample) && sample.count) {
		sample_finish(&sample);
		saving = saving_on(&sample, algorithm);
	}
	/* Memory that is locked is sampled, but is not among the pages that could be swapped. */
	bytes = max(resident_bytes(), sample.seen * sample.page_size);
	sample_free(&sample);
	return cost_of(bytes, saving);
}
