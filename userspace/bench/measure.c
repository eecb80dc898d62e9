// SPDX-License-Identifier: GPL-2.0
/*
 * Codecs take turns on batches of pages, so that a change in the machine's
 * speed falls on all alike. Every call is timed by itself, and a page's time
 * is the median of those of its rounds that were not interrupted.
 */
#include <stdlib.h>

#include "cli/clock.h"
#include "cli/error.h"
#include "cli/progress.h"
#include "measure.h"
#include "pages/sample.h"

#define CLOCK_READINGS		1001
/* A call this many times as long as the fastest on the same page was interrupted. */
#define INTERRUPTED_FACTOR	3ULL
/* What a busy program reads between two page faults. */
#define OTHER_DATA_SIZE		(4 * 1024 * 1024)

/**
 * struct run - a trial under way
 * @trial: the trial
 * @page_size: the size of a page
 * @clock_ns: what reading the clock adds to a time
 * @round: the current round
 * @results: as measure() got them
 * @times: from new_times()
 * @blocks: a batch's blocks, each with room for two pages
 * @copies: the pages that they decode to
 * @page: in the warm and cold states, the one page that a codec reads or writes
 * @block: likewise, the one block
 * @other_data: what is read before a lone fault
 */
struct run {
	const struct trial *trial;
	size_t page_size;
	u32 clock_ns;
	unsigned int round;
	struct page_result *results;
	u32 *times;
	u8 *blocks;
	u8 *copies;
	u8 *page;
	u8 *block;
	u8 *other_data;
};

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

static u32 clock_cost(void)
{
	u32 times[CLOCK_READINGS];

	for (size_t i = 0; i < CLOCK_READINGS; i++) {
		u64 start = now_ns();

		times[i] = now_ns() - start;
	}
	return typical_time(times, CLOCK_READINGS);
}

/**
 * new_times() - allocate room for a trial's times, or exit
 * @trial: the trial
 *
 * Return: the room, for times_of() and then settle_times().
 */
u32 *new_times(const struct trial *trial)
{
	return xcalloc(trial->nr_codecs * trial->nr_pages * NR_DIRECTIONS * trial->rounds,
		       sizeof(u32));
}

/**
 * settle_times() - give each result the typical time of its rounds
 * @trial: the trial
 * @times: from new_times(); they are freed
 * @results: as measure() gets them
 */
void settle_times(const struct trial *trial, u32 *times, struct page_result *results)
{
	for (size_t i = 0; i < trial->nr_codecs * trial->nr_pages; i++)
		for (enum direction way = 0; way < NR_DIRECTIONS; way++)
			results[i].ns[way] = typical_time(times_of(trial, times, i, way),
							  trial->rounds);
	free(times);
}

/**
 * spoil_copy() - see that a byte which a decoder fails to write is not right by chance
 * @copy: where pages are to be decoded
 * @pages: what they should decode to
 * @size: the size of both
 */
void spoil_copy(u8 *copy, const u8 *pages, size_t size)
{
	for (size_t at = 0; at < size; at += sizeof(u64))
		put_unaligned_le64(~get_unaligned_le64(pages + at), copy + at);
}

/* Whether codecs work on the batch where it lies, and not on a copy of each page. */
static bool is_in_place(const struct run *run)
{
	return run->trial->caches == CACHES_BURST || run->trial->caches == CACHES_LONE;
}

static u64 start_timer(const struct run *run, const struct codec *codec)
{
	if (run->trial->caches == CACHES_LONE) {
		read_through(run->other_data, OTHER_DATA_SIZE);
	} else if (run->trial->caches == CACHES_COLD) {
		evict_codec(codec);
		evict(run->page, run->page_size);
		evict(run->block, 2 * run->page_size);
	}
	/* The clock's own code and data are not to be cold. */
	now_ns();
	return now_ns();
}

static void stop_timer(const struct run *run, u64 start, size_t result, enum direction direction)
{
	u64 elapsed = min_t(u64, now_ns() - start, U32_MAX);

	elapsed -= min_t(u64, elapsed, run->clock_ns);
	times_of(run->trial, run->times, result, direction)[run->round] = elapsed;
}

/* Returns the length of @block, or 0 on error. */
static size_t time_compress(const struct run *run, const struct codec *codec, const u8 *page,
			    u8 *block, size_t result)
{
	const u8 *from = is_in_place(run) ? page : memcpy(run->page, page, run->page_size);
	u8 *to = is_in_place(run) ? block : run->block;
	u64 start = start_timer(run, codec);
	size_t length = codec->compress(codec, from, to);

	stop_timer(run, start, result, COMPRESS);
	if (to != block)
		memcpy(block, to, length);
	return length;
}

/* Returns whether the codec says that it has filled @page. */
static bool time_decompress(const struct run *run, const struct codec *codec, const u8 *block,
			    size_t length, u8 *page, size_t result)
{
	const u8 *from = is_in_place(run) ? block : memcpy(run->block, block, length);
	u8 *to = is_in_place(run) ? page : memcpy(run->page, page, run->page_size);
	u64 start = start_timer(run, codec);
	bool decoded = codec->decompress(codec, from, length, to);

	stop_timer(run, start, result, DECOMPRESS);
	if (to != page)
		memcpy(page, to, run->page_size);
	return decoded;
}

/* @pages is the batch, of @size bytes, and @result is the index of its first result. */
static bool compress_batch(const struct run *run, const struct codec *codec, const u8 *pages,
			   size_t size, size_t result)
{
	if (is_in_place(run)) {
		evict(pages, size);
		evict(run->blocks, 2 * size);
	}
	for (size_t at = 0; at < size; at += run->page_size, result++) {
		run->results[result].length = time_compress(run, codec, pages + at,
							    run->blocks + 2 * at, result);
		if (!run->results[result].length)
			return false;
	}
	return true;
}

static bool decompress_batch(const struct run *run, const struct codec *codec, const u8 *pages,
			     size_t size, size_t result)
{
	spoil_copy(run->copies, pages, size);
	if (is_in_place(run)) {
		evict(run->blocks, 2 * size);
		evict(run->copies, size);
	}
	for (size_t at = 0; at < size; at += run->page_size, result++)
		if (!time_decompress(run, codec, run->blocks + 2 * at, run->results[result].length,
				     run->copies + at, result))
			return false;
	return !memcmp(run->copies, pages, size);
}

static int take_turn(const struct run *run, size_t index, size_t first, size_t count)
{
	const struct trial *trial = run->trial;
	const struct codec *codec = &trial->codecs[index];
	size_t size = count * run->page_size, result = index * trial->nr_pages + first;
	const u8 *pages = trial->pages + first * run->page_size;

	if (!compress_batch(run, codec, pages, size, result))
		return fail(EXIT_ERROR, "%s failed to compress a page", codec->name);
	if (!decompress_batch(run, codec, pages, size, result))
		return fail(EXIT_ERROR, "%s did not give a page back intact", codec->name);
	for (struct page_result *page = run->results + result; count--; page++)
		page->memory = zram_memory(page->length, run->page_size, trial->layout);
	return 0;
}

/* Memory that was never written is one shared page of zeros, and faults when it is. */
static u8 *touched_buffer(size_t size)
{
	return memset(map_buffer(size), 1, size);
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
	size_t size = trial->codecs->page_size;
	struct run run = {
		.trial = trial,
		.page_size = size,
		.clock_ns = clock_cost(),
		.results = results,
		.times = new_times(trial),
		.blocks = touched_buffer(2 * BATCH_SIZE),
		.copies = map_buffer(BATCH_SIZE),
		.page = touched_buffer(size),
		.block = touched_buffer(2 * size),
		.other_data = trial->caches == CACHES_LONE ? touched_buffer(OTHER_DATA_SIZE) : NULL,
	};
	int ret = 0;

	for (; !ret && run.round < trial->rounds; run.round++)
		ret = run_round(&run);
	settle_times(trial, run.times, results);

	unmap_buffer(run.blocks, 2 * BATCH_SIZE);
	unmap_buffer(run.copies, BATCH_SIZE);
	unmap_buffer(run.page, size);
	unmap_buffer(run.block, 2 * size);
	if (run.other_data)
		unmap_buffer(run.other_data, OTHER_DATA_SIZE);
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
	totals->memory += result->memory;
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
