// SPDX-License-Identifier: GPL-2.0
/*
 * In each round, each algorithm gets a fresh device, to which all pages are written
 * and from which they are read back. A page is one direct system call, timed by
 * itself, so the kernel's own overhead is in every time.
 */
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "machine/zram.h"
#include "measure_zram.h"
#include "pages/sample.h"
#include "scratch_zram.h"

/**
 * struct turn - one algorithm in one round
 * @trial: the trial
 * @codec: the algorithm
 * @device: its device
 * @page_size: the size of a page
 * @times: its first page's times, at this round's place
 * @copies: room for a batch that is read back
 */
struct turn {
	const struct trial *trial;
	const struct codec *codec;
	struct scratch_zram device;
	size_t page_size;
	u32 *times;
	u8 *copies;
};

static int list_algorithms(char *list, size_t size)
{
	struct scratch_zram device;
	int ret = scratch_add(&device);

	if (ret)
		return ret;
	read_line(list, size, "/sys/block/zram%d/comp_algorithm", device.number);
	return scratch_remove(&device);
}

/* Sets @error to what the kernel says to starting a device with the algorithm. */
static int try_algorithm(const char *name, int *error)
{
	struct scratch_zram device;
	int ret = scratch_add(&device);

	if (ret)
		return ret;
	*error = -scratch_start(&device, name, getpagesize());
	return scratch_remove(&device);
}

static int add_if_usable(struct codec *codecs, size_t *count, const char *name)
{
	struct codec *codec = &codecs[*count];
	static struct utsname system;
	int error = 0, ret = try_algorithm(name, &error);

	if (ret)
		return ret;
	if (error == EINVAL && !strcmp(name, ALGORITHM)) {
		notice("this zram does not offer %s; see 'huffctl status'", name);
	} else if (error) {
		notice("leaving out %s: %s", name, strerror(error));
	} else {
		uname(&system);
		*codec = (struct codec){ .version = system.release, .page_size = getpagesize() };
		snprintf(codec->name, sizeof(codec->name), "%s", name);
		++*count;
	}
	return 0;
}

/**
 * find_zram_codecs() - find the algorithms that zram can use here
 * @codecs: receives them, with no functions and no state
 * @count: receives how many there are
 *
 * Return: 0 with at least one, or an exit code once the error is reported.
 */
int find_zram_codecs(struct codec codecs[MAX_CODECS], size_t *count)
{
	char list[512], *rest = list;
	int ret = list_algorithms(list, sizeof(list));

	*count = 0;
	while (!ret && rest && *count < MAX_CODECS - 1) {
		const char *name = strsep(&rest, " []");

		if (name[0] && strcmp(name, ALGORITHM))
			ret = add_if_usable(codecs, count, name);
	}
	/* Before Linux 6.12, zram takes algorithms that it does not list. */
	ret = ret ?: add_if_usable(codecs, count, ALGORITHM);
	if (!ret && !*count)
		return fail(EXIT_ERROR, "no zram device could be set up");
	return ret;
}

/* Moves the pages from @first on between @batch and the device. */
static int transfer(const struct turn *turn, enum direction way, u8 *batch, size_t first,
		    size_t count)
{
	size_t size = turn->page_size;
	int fd = turn->device.fd;

	evict(batch, count * size);
	for (size_t page = first; page < first + count; page++, batch += size) {
		u64 start = now_ns();
		ssize_t done = way == COMPRESS ? pwrite(fd, batch, size, page * size) :
						 pread(fd, batch, size, page * size);
		u64 elapsed = now_ns() - start;

		*times_of(turn->trial, turn->times, page, way) = min_t(u64, elapsed, U32_MAX);
		if (done != size)
			return fail_errno(done < 0 ? errno : EIO, "zram%d: cannot %s with %s",
					  turn->device.number, way == COMPRESS ? "write" : "read",
					  turn->codec->name);
	}
	return 0;
}

static int read_back(const struct turn *turn, const u8 *pages, size_t first, size_t count)
{
	size_t size = count * turn->page_size;
	int ret;

	spoil_copy(turn->copies, pages, size);
	ret = transfer(turn, DECOMPRESS, turn->copies, first, count);
	if (!ret && memcmp(turn->copies, pages, size))
		return fail(EXIT_ERROR, "%s did not give a page back intact", turn->codec->name);
	return ret;
}

static int transfer_all(const struct turn *turn, enum direction way)
{
	size_t batch = BATCH_SIZE / turn->page_size, nr_pages = turn->trial->nr_pages;
	int ret = 0;

	for (size_t first = 0; !ret && first < nr_pages; first += batch) {
		const u8 *pages = turn->trial->pages + first * turn->page_size;
		size_t count = min(batch, nr_pages - first);

		if (signal_is_waiting())
			return EXIT_ERROR;
		ret = way == COMPRESS ? transfer(turn, way, (u8 *)pages, first, count) :
					read_back(turn, pages, first, count);
	}
	return ret;
}

/* The kernel gives only the total, so each page gets an equal share of it. */
static int share_memory(const struct turn *turn, struct page_result *results)
{
	size_t nr_pages = turn->trial->nr_pages;
	u64 total;
	int ret = scratch_memory(&turn->device, &total);

	for (size_t page = 0; !ret && page < nr_pages; page++)
		results[page].memory = total / nr_pages + (page < total % nr_pages);
	return ret;
}

static int take_turn(struct turn *turn, struct page_result *results)
{
	int removal, ret = scratch_add(&turn->device);

	if (ret)
		return ret;
	ret = scratch_start(&turn->device, turn->codec->name,
			    turn->trial->nr_pages * turn->page_size);
	if (ret)
		ret = fail_errno(-ret, "zram%d: cannot set up %s", turn->device.number,
				 turn->codec->name);
	ret = ret ?: transfer_all(turn, COMPRESS);
	ret = ret ?: share_memory(turn, results);
	ret = ret ?: transfer_all(turn, DECOMPRESS);
	removal = scratch_remove(&turn->device);
	return ret ?: removal;
}

/**
 * measure_zram() - run a trial on zram devices, checking every round trip
 * @trial: with codecs from find_zram_codecs()
 * @results: as for measure()
 *
 * Return: 0, or an exit code once the error is reported or the session interrupted.
 */
int measure_zram(const struct trial *trial, struct page_result *results)
{
	size_t nr_turns = trial->rounds * trial->nr_codecs;
	u8 *copies = map_buffer(BATCH_SIZE);
	u32 *times = new_times(trial);
	int ret = 0;

	for (size_t i = 0; !ret && i < nr_turns; i++) {
		size_t round = i / trial->nr_codecs, codec = i % trial->nr_codecs;
		struct turn turn = {
			.trial = trial,
			.codec = &trial->codecs[codec],
			.page_size = trial->codecs->page_size,
			.times = times_of(trial, times, codec * trial->nr_pages, 0) + round,
			.copies = copies,
		};

		progress_update("Measuring", i, nr_turns);
		ret = take_turn(&turn, results + codec * trial->nr_pages);
	}
	progress_end();
	settle_times(trial, times, results);
	unmap_buffer(copies, BATCH_SIZE);
	return ret;
}
