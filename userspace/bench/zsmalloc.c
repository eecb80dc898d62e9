// SPDX-License-Identifier: GPL-2.0
/*
 * A model of zsmalloc.
 *
 * An object is rounded up to one of about 256 size classes, and each class packs
 * its objects into chains of a few pages. What is left at the end of a chain is
 * lost, so an object costs its share of the whole chain. Classes with the same
 * chain and number of objects thus cost the same, and zsmalloc merges them.
 */
#include "machine/kernel.h"
#include "zsmalloc.h"

#define HANDLE_SIZE		8
#define SMALLEST_OBJECT		32
/* The default of CONFIG_ZSMALLOC_CHAIN_SIZE, and the limit before that existed. */
#define LONGEST_CHAIN		8
#define OLD_LONGEST_CHAIN	4

struct chain {
	size_t bytes;
	size_t nr_objects;
};

/* The layouts differ in what they minimise: the bytes lost, or the whole percents. */
static size_t waste(size_t bytes, size_t object, enum zsmalloc_layout layout)
{
	size_t lost = bytes % object;

	return layout == ZSMALLOC_CURRENT ? lost : DIV_ROUND_UP(100 * lost, bytes);
}

static struct chain chain_of(unsigned int class, size_t page_size, enum zsmalloc_layout layout)
{
	size_t object = min(SMALLEST_OBJECT + class * (page_size / ZSMALLOC_CLASSES), page_size);
	size_t longest = layout == ZSMALLOC_CURRENT ? LONGEST_CHAIN : OLD_LONGEST_CHAIN;
	size_t best = page_size;

	for (size_t bytes = 2 * page_size; bytes <= longest * page_size; bytes += page_size)
		if (waste(bytes, object, layout) < waste(best, object, layout))
			best = bytes;
	return (struct chain){ best, best / object };
}

/**
 * zsmalloc_class() - find the size class of a compressed page
 * @length: the compressed length
 * @page_size: the size of a page
 *
 * Return: a number below %ZSMALLOC_CLASSES.
 */
unsigned int zsmalloc_class(size_t length, size_t page_size)
{
	size_t object = max_t(size_t, length + HANDLE_SIZE, SMALLEST_OBJECT);

	return min_t(size_t, DIV_ROUND_UP(object - SMALLEST_OBJECT, page_size / ZSMALLOC_CLASSES),
		     ZSMALLOC_CLASSES - 1);
}

/**
 * zram_memory() - the memory that zram spends on one compressed page among many
 * @length: the compressed length
 * @page_size: the size of a page
 * @layout: the kernel's
 *
 * zram keeps a page uncompressed once its class has one object to a page, which
 * costs the same.
 *
 * Return: its share of a full chain, to the nearest byte.
 */
size_t zram_memory(size_t length, size_t page_size, enum zsmalloc_layout layout)
{
	struct chain chain = chain_of(zsmalloc_class(length, page_size), page_size, layout);

	return (chain.bytes + chain.nr_objects / 2) / chain.nr_objects;
}

/**
 * zram_pool_memory() - the mem_used_total of a device that has only been written to
 * @objects: how many pages it holds in each size class
 * @page_size: the size of a page
 * @layout: the kernel's
 *
 * Return: the size of all chains, including each class's last, partly filled one.
 */
u64 zram_pool_memory(const u64 objects[ZSMALLOC_CLASSES], size_t page_size,
		     enum zsmalloc_layout layout)
{
	u64 bytes = 0, merged = 0;

	for (unsigned int class = 0; class < ZSMALLOC_CLASSES; class++) {
		struct chain chain = chain_of(class, page_size, layout);
		struct chain next = chain_of(class + 1, page_size, layout);

		merged += objects[class];
		if (class + 1 < ZSMALLOC_CLASSES && next.bytes == chain.bytes &&
		    next.nr_objects == chain.nr_objects)
			continue;
		bytes += DIV_ROUND_UP(merged, chain.nr_objects) * chain.bytes;
		merged = 0;
	}
	return bytes;
}

/**
 * running_zsmalloc_layout() - find the layout of the kernel that we run on
 *
 * Return: the layout.
 */
enum zsmalloc_layout running_zsmalloc_layout(void)
{
	const struct kernel kernel = kernel_read();

	return kernel_is_before(&kernel, "6.3") ? ZSMALLOC_BEFORE_6_3 : ZSMALLOC_CURRENT;
}
