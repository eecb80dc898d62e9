// SPDX-License-Identifier: GPL-2.0
/* Repeatable input, of the kinds that lead to each of the codec's modes. */
#include <sys/mman.h>
#include <unistd.h>

#include "../../lib/kinds.h"
#include "lib.h"

/* Making a page costs more than compressing it, so a long run repeats this many. */
#define NR_ORIGINALS	(16 * NR_SAMPLE_KINDS)

static uint8_t *originals;

void fill_sample(uint8_t *buffer, size_t length, unsigned int seed)
{
	static const enum kind kinds[NR_SAMPLE_KINDS] = {
		[SAMPLE_TEXT] = LATIN,
		[SAMPLE_RECORDS] = HEAP,
		[SAMPLE_SKEWED] = SKEWED,
		[SAMPLE_SPARSE] = NEARLY_ZERO,
		[SAMPLE_TEXT_AND_RECORDS] = PACKED_RECORDS,
		[SAMPLE_REPEAT] = REPEAT,
		[SAMPLE_RANDOM] = NOISE,
	};
	int32_t state[32];
	/* The caller may be drawing from random() too. A seed of 0 would act as 1. */
	char *callers_state = initstate(seed + 1, (char *)state, sizeof(state));

	generate(buffer, length, kinds[seed % NR_SAMPLE_KINDS]);
	setstate(callers_state);
}

/* Makes the pages that fill_pages() copies, unless that has been done. */
void make_originals(void)
{
	size_t size = getpagesize();

	if (originals)
		return;
	originals = calloc(NR_ORIGINALS, size);
	/* Locked, or they could come back from swap damaged as their copies are. */
	MUST(originals && !mlock(originals, NR_ORIGINALS * size));
	for (unsigned int seed = 0; seed < NR_ORIGINALS; seed++)
		fill_sample(originals + seed * size, size, seed);
}

/* An original with @index added to it, so that no page can pass for another. */
static void fill_page(uint8_t *page, size_t size, size_t index)
{
	size_t marked = index % NR_SAMPLE_KINDS == SAMPLE_REPEAT ? size : sizeof(u64);

	make_originals();
	memcpy(page, originals + index % NR_ORIGINALS * size, size);
	for (size_t at = 0; at < marked; at += sizeof(u64))
		put_unaligned_le64(get_unaligned_le64(page + at) + index, page + at);
}

void fill_pages(uint8_t *pages, size_t count)
{
	size_t size = getpagesize();

	for (size_t i = 0; i < count; i++)
		fill_page(pages + i * size, size, i);
}

bool pages_are_intact(const uint8_t *pages, size_t count)
{
	static uint8_t expected[LONGEST];
	size_t size = getpagesize();

	for (size_t i = 0; i < count; i++) {
		fill_page(expected, size, i);
		if (memcmp(pages + i * size, expected, size))
			return false;
	}
	return true;
}
