// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: workload lz4|zstd|portable|neon LEVEL <PAGES
 *
 * Compress and decompress each 4 KiB page, as two recordings of tracer.c, and
 * print the size of all the blocks.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "huffcomp_codec.h"
#include "../kernel/peers.h"

#define PAGE_BYTES	4096

static struct hc_context context;
static unsigned int level;

static void *allocate(size_t size)
{
	void *memory;

	if (posix_memalign(&memory, PAGE_BYTES, size))
		errx(EXIT_FAILURE, "out of memory");
	return memory;
}

static size_t our_state_size(size_t page_size, int unused)
{
	return hc_workspace_size();
}

static bool our_init(void *state, size_t page_size, int unused)
{
	struct hc_tables *tables = allocate(hc_tables_size());

	context.tables = tables;
	context.workspace = state;
	return !hc_tables_build(tables, &hc_builtin_lengths, HC_LAYOUT_LANES);
}

static size_t our_compress(void *state, const u8 *page, size_t size, u8 *block)
{
	unsigned int length = 2 * size;

	return hc_compress(&context, level, page, size, block, &length) ? 0 : length;
}

static size_t our_decompress(void *state, const u8 *block, size_t length, u8 *page, size_t size)
{
	unsigned int written = size;

	return hc_decompress(&context, block, length, page, &written) == HC_OK ? written : 0;
}

static const struct kernel_peer *choose_codec(const char *name)
{
	static const struct kernel_peer ours = {
		our_state_size, our_init, our_compress, our_decompress
	};

	if (!strcmp(name, "lz4"))
		return &kernel_lz4;
	if (!strcmp(name, "zstd"))
		return &kernel_zstd;
	for (; context.variant <= hc_last_variant(); context.variant++) {
		if (!strcmp(name, hc_variant_name(context.variant)))
			return &ours;
	}
	errx(EXIT_FAILURE, "no codec is called '%s'", name);
}

static void toggle_recording(void)
{
	getppid();
}

static size_t round_trip(const struct kernel_peer *codec, void *state, const u8 *page)
{
	static u8 block[2 * PAGE_BYTES] __aligned(PAGE_BYTES);
	static u8 copy[PAGE_BYTES] __aligned(PAGE_BYTES);
	size_t length, written;

	toggle_recording();
	length = codec->compress(state, page, PAGE_BYTES, block);
	toggle_recording();

	toggle_recording();
	written = codec->decompress(state, block, length, copy, PAGE_BYTES);
	toggle_recording();

	if (written != PAGE_BYTES || memcmp(page, copy, PAGE_BYTES))
		errx(EXIT_FAILURE, "a page did not come back");
	return length;
}

int main(int argc, char **argv)
{
	u8 *page = allocate(PAGE_BYTES);
	const struct kernel_peer *codec;
	size_t total = 0;
	void *state;

	if (argc != 3)
		errx(EXIT_FAILURE, "usage: workload lz4|zstd|portable|neon LEVEL <PAGES");
	codec = choose_codec(argv[1]);
	level = atoi(argv[2]);
	state = allocate(codec->state_size(PAGE_BYTES, level));
	if (codec->init && !codec->init(state, PAGE_BYTES, level))
		errx(EXIT_FAILURE, "%s cannot be set up", argv[1]);
	while (fread(page, PAGE_BYTES, 1, stdin))
		total += round_trip(codec, state, page);
	printf("%zu\n", total);
	return 0;
}
