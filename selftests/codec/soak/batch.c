// SPDX-License-Identifier: GPL-2.0
/* A worker's job: the round trips of one batch, in a process that ends with it. */
#include <err.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include "pages/sample.h"
#include "soak.h"

static struct hc_context context;
/* Each buffer ends at a guard page, and starts as far before it as it is long. */
static u8 *page_end, *block_end, *output_end;

static u8 *guarded_end(size_t size)
{
	size_t guard = getpagesize(), room = round_up(size, guard);
	u8 *area = map_buffer(room + guard);

	if (mprotect(area + room, guard, PROT_NONE))
		err(EXIT_FAILURE, "cannot make a guard page");
	return area + room;
}

static void *guarded_object(size_t size)
{
	return guarded_end(size) - round_up(size, HC_ALIGN);
}

static void set_up(enum table_set set, enum hc_layout layout)
{
	struct hc_tables *tables = guarded_object(hc_tables_size());
	struct hc_lengths lengths;

	make_lengths(&lengths, set);
	if (hc_tables_build(tables, &lengths, layout))
		errx(EXIT_FAILURE, "valid tables were refused");
	context.tables = tables;
	context.workspace = guarded_object(hc_workspace_size());
	page_end = guarded_end(LARGEST_PAGE);
	block_end = guarded_end(LARGEST_PAGE + HC_MAX_OVERHEAD);
	output_end = guarded_end(LARGEST_PAGE + HC_MAX_OVERHEAD);
}

/* A byte that the codec fails to write must not be right from the call before. */
static u8 *fresh_output(unsigned int room)
{
	static u8 filler;

	return memset(output_end - room, ++filler, room);
}

/* Returns the size of the block, which is at the start of the room, or 0 on error. */
static unsigned int compress_with(const struct trial *trial, enum hc_variant variant,
				  unsigned int room)
{
	unsigned int size = SIZE_BYTES(trial->size);
	u8 *output = fresh_output(room);

	context.variant = variant;
	return hc_compress(&context, trial->level, page_end - size, size, output, &room) ? 0 : room;
}

static bool comes_back(const struct trial *trial, enum hc_variant variant, unsigned int block_size)
{
	unsigned int size = SIZE_BYTES(trial->size), length = size;
	u8 *output = fresh_output(size);

	context.variant = variant;
	return !hc_decompress(&context, block_end - block_size, block_size, output, &length) &&
	       length == size && !memcmp(output, page_end - size, size);
}

static bool gives_same_block(const struct trial *trial, enum hc_variant variant, unsigned int size)
{
	return compress_with(trial, variant, size) == size &&
	       !memcmp(output_end - size, block_end - size, size);
}

static bool blame(struct outcome *outcome, enum hc_variant variant, const char *fault)
{
	snprintf(outcome->fault, sizeof(outcome->fault), "%s %s", hc_variant_name(variant), fault);
	return false;
}

static void count_page(struct tally *tally, const struct trial *trial, unsigned int block_size)
{
	const u8 *block = block_end - block_size;

	tally->pages++;
	tally->compared += trial->compared;
	tally->digest += crc32_z(0, block, block_size);
	tally->levels[trial->level]++;
	tally->writers[trial->writer]++;
	tally->readers[trial->reader]++;
	tally->sizes[trial->size]++;
	tally->sources[trial->source]++;
	tally->tables[trial->tables]++;
	tally->layouts[trial->layout]++;
	tally->modes[hc_block_mode(block)]++;
}

static bool try_page(struct outcome *outcome)
{
	const struct trial *trial = &outcome->trial;
	unsigned int room = SIZE_BYTES(trial->size) + HC_MAX_OVERHEAD;
	unsigned int size = compress_with(trial, trial->writer, room);

	if (!size || size > room)
		return blame(outcome, trial->writer, "does not compress it");
	memcpy(block_end - size, output_end - room, size);
	if (!comes_back(trial, trial->reader, size))
		return blame(outcome, trial->reader, "does not restore it");

	for (enum hc_variant other = 0; trial->compared && other <= hc_last_variant(); other++) {
		if (other != trial->writer && !gives_same_block(trial, other, size))
			return blame(outcome, other, "makes another block");
		if (other != trial->reader && !comes_back(trial, other, size))
			return blame(outcome, other, "does not restore it");
	}
	count_page(&outcome->tally, trial, size);
	return true;
}

/**
 * run_batch() - try a batch's pages until one fails; once in a process
 * @plan: the plan
 * @first: the index of the batch's first page
 * @count: at most BATCH_PAGES
 * @outcome: a cleared one, which is kept up to date
 *
 * Return: whether all passed.
 */
bool run_batch(const struct plan *plan, u32 first, u32 count, struct outcome *outcome)
{
	struct trial *trial = &outcome->trial;

	choose_trial(trial, plan, first);
	begin_batch(plan, first / BATCH_PAGES);
	set_up(trial->tables, trial->layout);
	for (u32 i = 0; i < count; i++) {
		choose_trial(trial, plan, first + i);
		make_page(page_end - SIZE_BYTES(trial->size), trial, plan);
		if (!try_page(outcome))
			return false;
	}
	return true;
}
