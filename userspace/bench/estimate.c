// SPDX-License-Identifier: GPL-2.0
/*
 * The memory that a zram device would use with other algorithms.
 *
 * An estimate is the kernel's own total, plus the difference that an algorithm makes on a
 * sample. So the holes that freed pages have left count the same for each.
 */
#include <math.h>
#include <unistd.h>

#include "estimate.h"
#include "pages/device.h"
#include "zsmalloc.h"

#define ZRAM_ZSTD_LEVEL	3
/* Further from the kernel's count than this, our codec is not quite the device's. */
#define TOLERANCE	0.1

const char *const rival_names[NR_RIVALS] = { ALGORITHM, "zstd", "lz4" };

/* For all the pages that a sample stands for: as zram counts them, and as they are packed. */
struct cost {
	double compressed;
	double packed;
};

static struct cost cost_of(struct codec *codec, const struct sample *sample)
{
	enum zsmalloc_layout layout = running_zsmalloc_layout();
	double weight = sample->population / sample->count;
	size_t size = sample->page_size;
	u8 *block = map_buffer(2 * size);
	struct cost cost = {};

	for (size_t i = 0; i < sample->count; i++) {
		size_t length = codec->compress(codec, sample_page(sample, i), block) ?: size;
		size_t memory = zram_memory(length, size, layout);

		cost.compressed += weight * (memory == size ? size : length);
		cost.packed += weight * memory;
	}
	unmap_buffer(block, 2 * size);
	codec_free(codec);
	return cost;
}

/**
 * estimate_memory() - work out the memory that zram would spend with one codec
 * @codec: the codec, which this frees
 * @sample: at least one page
 *
 * Return: the bytes, for all the pages that the sample stands for.
 */
double estimate_memory(struct codec *codec, const struct sample *sample)
{
	return cost_of(codec, sample).packed;
}

static void measure_rivals(const struct estimate_settings *settings, const struct sample *sample,
			   int level, struct cost costs[NR_RIVALS])
{
	struct codec codecs[NR_RIVALS];

	codec_init_huffcomp(&codecs[RIVAL_HUFFCOMP], sample->page_size, level, &settings->lengths,
			    module_flavor());
	codec_init_zstd(&codecs[RIVAL_ZSTD], sample->page_size, ZRAM_ZSTD_LEVEL);
	codec_init_lz4(&codecs[RIVAL_LZ4], sample->page_size);
	for (enum rival rival = 0; rival < NR_RIVALS; rival++)
		costs[rival] = cost_of(&codecs[rival], sample);
}

static enum rival find_current(const struct zram_device *device, const struct cost costs[NR_RIVALS])
{
	const char *name = is_huffcomp(device->primary.name) ? ALGORITHM : device->primary.name;
	double compressed = device->sizes[ZRAM_COMPRESSED];

	for (enum rival rival = 0; rival < NR_RIVALS && !first_secondary(device); rival++)
		if (!strcmp(name, rival_names[rival]) &&
		    fabs(costs[rival].compressed - compressed) <= TOLERANCE * compressed)
			return rival;
	return NR_RIVALS;
}

static void estimate_from(const struct estimate_settings *settings, const struct sample *sample,
			  const struct zram_device *device, struct estimate *estimate)
{
	struct cost costs[NR_RIVALS];
	double now;

	measure_rivals(settings, sample, estimate->level, costs);
	estimate->current = find_current(device, costs);
	/* Between two codecs on the same pages, most of the sample's error cancels. */
	if (estimate->current != NR_RIVALS)
		now = costs[estimate->current].packed;
	else
		now = device->sizes[ZRAM_COMPRESSED] * costs[RIVAL_ZSTD].packed /
		      costs[RIVAL_ZSTD].compressed;
	for (enum rival rival = 0; rival < NR_RIVALS; rival++)
		estimate->memory[rival] = llround(fmax(device->sizes[ZRAM_TOTAL] +
						       costs[rival].packed - now, getpagesize()));
}

/**
 * estimate_device() - work out the memory that a device would use with each rival
 * @settings: how
 * @device: the device
 * @path: its node
 * @estimate: the result, without any memory if there is nothing to sample
 *
 * Return: 0, or an exit code once the error is reported.
 */
int estimate_device(const struct estimate_settings *settings, const struct zram_device *device,
		    const char *path, struct estimate *estimate)
{
	struct sample sample;
	int ret = 0;

	sample_init(&sample, getpagesize(), settings->sample_size);
	if (device->sizes[ZRAM_COMPRESSED])
		ret = sample_device(&sample, device, path);
	*estimate = (struct estimate){
		.level = device->primary.level >= 0 ? device->primary.level : settings->level,
		.sampled = sample.count,
		.population = sample.population,
	};
	if (!ret && sample.count)
		estimate_from(settings, &sample, device, estimate);
	sample_free(&sample);
	return ret;
}
