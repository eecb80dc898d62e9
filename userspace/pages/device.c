// SPDX-License-Identifier: GPL-2.0
/*
 * A sample of the pages in a zram device, without reading the rest.
 *
 * zram counts its pages, but says where they are only in debugfs. Without that we probe,
 * and an empty slot reads as zeros. Reads are direct, so that no copy stays in the page
 * cache. zram takes a page that is read to be in use, and no longer idle.
 */
#include <fcntl.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/file.h"
#include "cli/progress.h"
#include "device.h"

#define BLOCK_STATE		"/sys/kernel/debug/zram/%s/block_state"
/* Where one slot in so many has a page, probing is quicker than to list them all. */
#define DENSE			4
#define MAX_PROBES_PER_PAGE	32
/* Steps of this share of a circle leave the most even gaps, wherever they stop. */
#define GOLDEN_SHARE		0.6180339887498949

/**
 * struct reading - a device being sampled
 * @sample: where its pages go
 * @fd: the device
 * @page: room for one page
 * @slots: how many pages it has room for
 * @compressed: how many it holds in RAM, but for the same-filled ones
 * @wanted: how many of those to take
 */
struct reading {
	struct sample *sample;
	int fd;
	u8 *page;
	u64 slots;
	u64 compressed;
	u64 wanted;
};

/**
 * zram_read_node() - read the zram device that a file is the node of
 * @device: the result
 * @path: the file
 *
 * Return: false if it is anything else.
 */
bool zram_read_node(struct zram_device *device, const char *path)
{
	char name[ZRAM_NAME_SIZE];
	struct stat node;

	return !stat(path, &node) && S_ISBLK(node.st_mode) && zram_by_number(node.st_rdev, name) &&
	       zram_read(device, name);
}

/* Returns 0 or a positive errno. */
static int take_slot(const struct reading *reading, u64 slot)
{
	size_t size = reading->sample->page_size;
	ssize_t got = pread(reading->fd, reading->page, size, slot * size);

	if (got != size)
		return got < 0 ? errno : EIO;
	sample_add_drawn(reading->sample, reading->page, 1);
	progress_update("Sampling", reading->sample->count, reading->wanted);
	return 0;
}

/* Takes each listed page with the chance that leaves as many as are wanted at the end. */
static int take_listed(const struct reading *reading, FILE *list)
{
	struct sample *sample = reading->sample;
	u64 left = reading->compressed;
	char line[128];
	int error = 0;

	while (!error && sample->count < reading->wanted && fgets(line, sizeof(line), list)) {
		/* The flags for a same-filled page, and for one that was written back. */
		if (strpbrk(line, "sw"))
			continue;
		if (erand48(sample->random) * left <= reading->wanted - sample->count)
			error = take_slot(reading, strtoull(line, NULL, 10));
		left -= !!left;
	}
	return error;
}

static u64 common_divisor(u64 one, u64 other)
{
	return other ? common_divisor(other, one % other) : one;
}

static int probe(const struct reading *reading)
{
	u64 probes = min_t(u64, reading->slots, reading->sample->capacity * MAX_PROBES_PER_PAGE);
	u64 step = llround(reading->slots * GOLDEN_SHARE), slot = 0;
	int error = 0;

	/* Then no slot comes twice. */
	while (common_divisor(reading->slots, step) != 1)
		step++;
	while (!error && probes-- && reading->sample->count < reading->wanted) {
		slot = (slot + step) % reading->slots;
		error = take_slot(reading, slot);
	}
	return error;
}

static int take_pages(const struct reading *reading, const struct zram_device *device)
{
	bool is_dense = reading->compressed * DENSE >= reading->slots && !device->written_back;
	char *path = xasprintf(BLOCK_STATE, device->name);
	FILE *list = is_dense ? NULL : fopen(path, "re");
	int error = list ? take_listed(reading, list) : probe(reading);

	if (list)
		fclose(list);
	free(path);
	progress_end();
	return error;
}

/**
 * sample_device() - fill a sample from the pages that a zram device holds in RAM
 * @sample: an empty one, for this machine's pages. Its totals will be the kernel's counts.
 * @device: the device
 * @path: its node
 *
 * Return: 0, or an exit code once the error is reported.
 */
int sample_device(struct sample *sample, const struct zram_device *device, const char *path)
{
	u64 data = device->sizes[ZRAM_DATA], others = device->same_filled + device->written_back;
	struct reading reading = {
		.sample = sample,
		.fd = open(path, O_RDONLY | O_DIRECT | O_CLOEXEC),
		.slots = device->sizes[ZRAM_DISKSIZE] / sample->page_size,
		.compressed = (data - min(data, others)) / sample->page_size,
	};
	int error;

	if (reading.fd < 0)
		return errno == EACCES ? fail(EXIT_DENIED, "%s: cannot read: " DENIAL, path) :
					 fail_errno(errno, "%s: cannot open", path);
	reading.wanted = min_t(u64, reading.compressed, sample->capacity);
	reading.page = map_buffer(sample->page_size);
	sample_begin_source(sample, path, 0);
	error = reading.wanted ? take_pages(&reading, device) : 0;
	unmap_buffer(reading.page, sample->page_size);
	close(reading.fd);
	if (error)
		return fail_errno(error, "%s: cannot read", path);

	sample->population = reading.compressed;
	sample->same_filled = device->same_filled / sample->page_size;
	sample->seen = sample->population + sample->same_filled;
	if (reading.wanted && !sample->count)
		return fail(EXIT_INPUT,
			    "%s: holds too little for a sample to find any; mount debugfs, where zram may list its pages",
			    path);
	return 0;
}
