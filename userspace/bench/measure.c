// SPDX-License-Identifier: GPL-2.0
/*
 * Codecs take turns on batches of pages, so that a change in the machine's
 * speed falls on all alike. Every call is timed by itself, and a page's time
 * is the median of those of its rounds that were not interrupted.
 */
#include <stdlib.h>
#include <time.h>

#include "cli/error.h"
#include "cli/progress.h"
#include "evict.h"
#include "measure.h"
#include "pages/sample.h"

/* Long enough that warming up is a small part of a codec's turn. */
#define BATCH_SIZE		(1024 * 1024)
#define CLOCK_READINGS		1001
/* A call this many times as long as the fastest on the same page was interrupted. */
#define INTERRUPTED_FACTOR	3ULL

/* zsmalloc: a handle in each object, 256 size classes, and a length from which it gives up. */
#define ZS_HANDLE_SIZE		8
#define ZS_MIN_SIZE		32
#define ZS_CLASSES		256
#define ZS_HUGE_SIZE_PER_4K	3625

/**
 * struct run - a trial under way
 * @trial: the trial
 * @page_size: the size of a page
 * @clock_ns: what reading the clock adds to a time
 * @round: the current round
 * @results: as measure() got them
 * @times: for each of @results and each direction, the time in every round
 * @page: the page that a codec reads or writes
 * @block: the block that it writes or reads, with room for two pages
 * @blocks: a batch's blocks, as many bytes apart
 * @lengths: their lengths
 */
struct run {
	const struct trial *trial;
	size_t page_size;
	u32 clock_ns;
	unsigned int round;
	struct page_result *results;
	u32 *times;
	u8 *page;
	u8 *block;
	u8 *blocks;
	size_t *lengths;
};

/**
 * stored_size() - the memory that zram spends on a compressed page
 * @length: the compressed length
 * @page_size: the size of a page
 *
 * Return: the size in bytes.
 */
size_t stored_size(size_t length, size_t page_size)
{
	size_t object = max_t(size_t, length + ZS_HANDLE_SIZE, ZS_MIN_SIZE);

	if (length >= ZS_HUGE_SIZE_PER_4K * (page_size / 4096))
		return page_size;
	return ZS_MIN_SIZE + round_up(object - ZS_MIN_SIZE, page_size / ZS_CLASSES);
}

static int compare_times(const void *left, const void *right)
{
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (a > b) - (a < b);
}

static u32 typical_time(u32 *times, size_t count)
{
	qsort(times, count, sizeof(*times), compare_times);
	while (times[0] && times[count - 1] > INTERRUPTED_FACTOR * times[0])
		count--;
	return times[(count - 1) / 2];
}

static noinline u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static u32 clock_cost(void)
{
	u32 times[CLOCK_READINGS];

	for (size_t i = 0; i < CLOCK_READINGS; i++) {
		u64 start = now_ns();

		times[i] = now_ns() - start;
	}
	return typical_time(times, CLOCK_READINGS);
}

static u32 *times_of(const struct run *run, size_t result, enum direction direction)
{
	return &run->times[(result * NR_DIRECTIONS + direction) * run->trial->rounds];
}

static u64 start_timer(const struct run *run, const struct codec *codec)
{
	if (run->trial->cold) {
		evict_codec(codec);
		evict(run->page, run->page_size);
		evict(run->block, 2 * run->page_size);
		/* The clock's own code is not to be cold. */
		now_ns();
	}
	return now_ns();
}

static void stop_timer(const struct run *run, u64 start, size_t result, enum direction direction)
{
	u64 elapsed = min_t(u64, now_ns() - start, U32_MAX);

	times_of(run, result, direction)[run->round] = elapsed - min_t(u64, elapsed, run->clock_ns);
}

/* Leaves the block in @run->block. Returns its length, or 0 on error. */
static size_t time_compress(const struct run *run, const struct codec *codec, const u8 *page,
			    size_t result)
{
	size_t length;
	u64 start;

	memcpy(run->page, page, run->page_size);
	start = start_timer(run, codec);
	length = codec->compress(codec, run->page, run->block);
	stop_timer(run, start, result, COMPRESS);
	run->results[result].stored = stored_size(length, run->page_size);
	return length;
}

/* Returns whether @run->block decodes to @page. */
static bool time_decompress(const struct run *run, const struct codec *codec, size_t length,
			    const u8 *page, size_t result)
{
	bool decoded;
	u64 start;

	/* A byte that the decoder fails to write must not be right by chance. */
	for (size_t at = 0; at < run->page_size; at += sizeof(u64))
		put_unaligned_le64(~get_unaligned_le64(page + at), run->page + at);
	start = start_timer(run, codec);
	decoded = codec->decompress(codec, run->block, length, run->page);
	stop_timer(run, start, result, DECOMPRESS);
	return decoded && !memcmp(run->page, page, run->page_size);
}

static int take_turn(const struct run *run, size_t index, size_t first, size_t count)
{
	const struct codec *codec = &run->trial->codecs[index];
	size_t size = run->page_size, result = index * run->trial->nr_pages + first;
	const u8 *pages = run->trial->pages + first * size;

	for (size_t i = 0; i < count; i++) {
		run->lengths[i] = time_compress(run, codec, pages + i * size, result + i);
		if (!run->lengths[i])
			return fail(EXIT_ERROR, "%s failed to compress a page", codec->name);
		memcpy(run->blocks + 2 * i * size, run->block, run->lengths[i]);
	}
	for (size_t i = 0; i < count; i++) {
		memcpy(run->block, run->blocks + 2 * i * size, run->lengths[i]);
		if (!time_decompress(run, codec, run->lengths[i], pages + i * size, result + i))
			return fail(EXIT_ERROR, "%s did not give a page back intact", codec->name);
	}
	return 0;
}

/*
 * Each codec starts at a batch of its own. Levels share code, so one that followed
 * another on the same pages would find the branch predictor trained for them.
 */
static int run_round(const struct run *run)
{
	const struct trial *trial = run->trial;
	size_t batch = BATCH_SIZE / run->page_size;
	size_t nr_batches = DIV_ROUND_UP(trial->nr_pages, batch);
	size_t stagger = nr_batches / trial->nr_codecs ?: 1;
	int ret = 0;

	for (size_t step = 0; !ret && step < nr_batches; step++) {
		for (size_t codec = 0; !ret && codec < trial->nr_codecs; codec++) {
			size_t first = (step + codec * stagger) % nr_batches * batch;

			ret = take_turn(run, codec, first, min(batch, trial->nr_pages - first));
		}
		progress_update("Measuring", run->round * nr_batches + step + 1,
				trial->rounds * nr_batches);
	}
	return ret;
}

/**
 * measure() - run a trial, checking every round trip
 * @trial: what to measure
 * @results: the first codec's result for every page, then the second's, and so on
 *
 * Return: 0, or an exit code once the error is reported.
 */
int measure(const struct trial *trial, struct page_result *results)
{
	size_t size = trial->codecs->page_size, nr_results = trial->nr_codecs * trial->nr_pages;
	struct run run = {
		.trial = trial,
		.page_size = size,
		.clock_ns = clock_cost(),
		.results = results,
		.times = xcalloc(nr_results * NR_DIRECTIONS * trial->rounds, sizeof(u32)),
		.page = map_buffer(size),
		.block = map_buffer(2 * size),
		.blocks = map_buffer(2 * BATCH_SIZE),
		.lengths = xcalloc(BATCH_SIZE / size, sizeof(size_t)),
	};
	int ret = 0;

	for (; !ret && run.round < trial->rounds; run.round++)
		ret = run_round(&run);
	for (size_t i = 0; i < nr_results; i++)
		for (enum direction way = 0; way < NR_DIRECTIONS; way++)
			results[i].ns[way] = typical_time(times_of(&run, i, way), trial->rounds);

	free(run.times);
	unmap_buffer(run.page, size);
	unmap_buffer(run.block, 2 * size);
	unmap_buffer(run.blocks, 2 * BATCH_SIZE);
	free(run.lengths);
	progress_end();
	return ret;
}

/**
 * totals_add() - add one page to a sum
 * @totals: the sum
 * @result: the page
 */
void totals_add(struct totals *totals, const struct page_result *result)
{
	totals->pages++;
	totals->stored += result->stored;
	for (enum direction way = 0; way < NR_DIRECTIONS; way++)
		totals->ns[way] += result->ns[way];
}

/**
 * totals_of() - add up pages
 * @results: one codec's
 * @count: how many
 *
 * Return: their sum.
 */
struct totals totals_of(const struct page_result *results, size_t count)
{
	struct totals totals = {};

	for (size_t i = 0; i < count; i++)
		totals_add(&totals, &results[i]);
	return totals;
}

/**
 * percentile_ns() - the time within which a share of the pages were done
 * @results: one codec's
 * @count: how many, at least 1
 * @direction: which time
 * @percent: the share, 1 to 100
 *
 * Return: the time.
 */
u32 percentile_ns(const struct page_result *results, size_t count, enum direction direction,
		  unsigned int percent)
{
	u32 *times = xcalloc(count, sizeof(*times));
	u32 ns;

	for (size_t i = 0; i < count; i++)
		times[i] = results[i].ns[direction];
	qsort(times, count, sizeof(*times), compare_times);
	ns = times[DIV_ROUND_UP(count * percent, 100) - 1];
	free(times);
	return ns;
}
