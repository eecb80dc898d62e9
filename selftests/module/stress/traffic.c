// SPDX-License-Identifier: GPL-2.0
/* Pages that go to zram or to swap, and come back to be compared. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "stress.h"

#define BATCH_BYTES	((ssize_t)BATCH_PAGES * getpagesize())
/* Making a page costs more than compressing it, so most are only altered. */
#define REMAKE_ONE_IN	16

static uint8_t *expected, *actual;

static uint8_t *map_batch(void)
{
	uint8_t *batch = mmap(NULL, BATCH_BYTES, PROT_READ | PROT_WRITE,
			      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	MUST(batch != MAP_FAILED);
	return batch;
}

static bool is_same_filled(const uint8_t *page)
{
	return !memcmp(page, page + sizeof(long), getpagesize() - sizeof(long));
}

/* Every page differs from what was last in its place, so a stale one cannot pass. */
static void next_batch(struct tally *tally)
{
	size_t size = getpagesize();

	if (!expected) {
		expected = map_batch();
		actual = map_batch();
		fill_pages(expected, BATCH_PAGES);
	}
	for (uint8_t *page = expected; page < expected + BATCH_BYTES; page += size) {
		if (random() % REMAKE_ONE_IN)
			page[random() % size] ^= 1 + random() % 255;
		else
			fill_sample(page, size, random());
		tally->same_filled += is_same_filled(page);
	}
}

static void verify_batch(struct tally *tally)
{
	MUST(!memcmp(actual, expected, BATCH_BYTES));
	tally->verified += BATCH_PAGES;
}

void block_step(struct tally *tally, unsigned int index)
{
	int fd = open(zram_node(), O_RDWR | O_DIRECT | O_CLOEXEC);

	MUST(fd >= 0);
	next_batch(tally);
	MUST(pwrite(fd, expected, BATCH_BYTES, index * BATCH_BYTES) == BATCH_BYTES);
	MUST(pread(fd, actual, BATCH_BYTES, index * BATCH_BYTES) == BATCH_BYTES);
	verify_batch(tally);
	close(fd);
}

void swap_step(struct tally *tally, unsigned int index)
{
	next_batch(tally);
	memcpy(actual, expected, BATCH_BYTES);
	MUST(!madvise(actual, BATCH_BYTES, MADV_PAGEOUT));
	verify_batch(tally);
}
