// SPDX-License-Identifier: GPL-2.0
/*
 * What a codec would save on the machine's own pages.
 *
 * Two algorithms can differ several times over, and so can the pages in swap and those in
 * RAM. What cannot be read is taken not to compress.
 */
#include <unistd.h>

#include "bench/estimate.h"
#include "machine.h"
#include "pages/device.h"
#include "pages/process.h"

#define SAMPLE_PAGES	512
/* Less than this fraction of RAM is hard to find in a large device, and matters little. */
#define WORTH_SAMPLING	64

static_assert(COST_ZSTD - HC_LEVEL_DEFAULT == 1, "a level is its codec's number");

/* The memory that a codec would save on the pages that a sample stands for. */
static double saving_on(const struct sample *sample, int cost)
{
	size_t page_size = sample->page_size;
	struct codec codec;

	if (!sample->count)
		return sample->same_filled * page_size;
	if (cost == COST_ZSTD)
		codec_init_zstd(&codec, page_size, 1);
	else if (cost == COST_LZ4)
		codec_init_lz4(&codec, page_size);
	else if (cost == COST_LZO)
		codec_init_lzo(&codec, page_size);
	else
		codec_init_huffcomp(&codec, page_size, cost, &hc_builtin_lengths, module_flavor());
	return (sample->same_filled + sample->population) * page_size -
	       estimate_memory(&codec, sample);
}

static double saving_in(const struct zram_device *device, int cost, u64 ram)
{
	const char *path = formatted("/dev/%s", device->name);
	double saving = device->same_filled;
	struct sample sample;

	sample_init(&sample, getpagesize(), SAMPLE_PAGES * getpagesize());
	if (!is_copy() && !access(path, R_OK) &&
	    device->sizes[ZRAM_DATA] - device->written_back - device->same_filled >
	    ram / WORTH_SAMPLING && !sample_device(&sample, device, path))
		saving = saving_on(&sample, cost);
	sample_free(&sample);
	return saving;
}

static double share_saved_in_ram(int cost, u64 resident)
{
	struct sample sample;
	double saving = 0;

	sample_init(&sample, getpagesize(), SAMPLE_PAGES * getpagesize());
	if (!is_copy() && !geteuid() && !sample_all_processes(&sample) && sample.count) {
		sample_finish(&sample);
		/* Locked memory is sampled, but is not among the pages that could be swapped. */
		saving = saving_on(&sample, cost) / max(resident, sample.seen * sample.page_size);
	}
	sample_free(&sample);
	return saving;
}

/**
 * costs_measure() - try a codec on samples of the pages in zram, and of those in RAM
 * @machine: gains the results
 * @cost: which codec
 */
void costs_measure(struct machine *machine, int cost)
{
	for (size_t i = 0; i < machine->swaps.count; i++) {
		struct swap_area *area = &machine->swaps.areas[i];
		const struct zram_device *device = zram_find(&machine->zram, area->zram);

		if (device)
			area->savings[cost] = saving_in(device, cost, machine->memory.ram);
	}
	machine->saved_in_ram[cost] = share_saved_in_ram(cost, machine->memory.resident);
	machine->measured |= BIT(cost);
}
