// SPDX-License-Identifier: GPL-2.0
/*
 * A model of zsmalloc.
 *
 * An object is rounded up to one of about 256 size classes, and each class packs
 * its objects into chains of a few pages. What is left at the end of a chain is
 * lost, so an object costs its share of the whole chain. Classes with the same
 * chain and number of objects thus cost the same, and zsmalloc merges them.
 */
#include <sys/utsname.h>

#include "zsmalloc.h"

#define HANDLE_SIZE	8
#define SMALLEST_CLASS	32
#define CLASSES_A_PAGE	256
/* The default of CONFIG_ZSMALLOC_CHAIN_SIZE, and the limit before that existed. */
#define LONGEST_CHAIN		8
#define OLD_LONGEST_CHAIN	4

/* The layouts differ in what they minimise: the bytes lost, or the whole percents. */
static size_t chain_waste(size_t bytes, size_t class, enum zsmalloc_layout layout)
{
	return layout == ZSMALLOC_CURRENT ? bytes % class : DIV_ROUND_UP(bytes % class * 100, bytes);
}

static size_t chain_bytes(size_t class, size_t page_size, enum zsmalloc_layout layout)
{
	size_t longest = layout == ZSMALLOC_CURRENT ? LONGEST_CHAIN : OLD_LONGEST_CHAIN;
	size_t best = page_size;

	for (size_t bytes = 2 * page_size; bytes <= longest * page_size; bytes += page_size)
		if (chain_waste(bytes, class, layout) < chain_waste(best, class, layout))
			best = bytes;
	return best;
}

/**
 * zram_memory() - the memory that zram spends on a compressed page
 * @length: the compressed length
 * @page_size: the size of a page
 * @layout: the kernel's
 *
 * Chains that are only partly filled are not counted. zram keeps a page
 * uncompressed once its class has one object to a page, which costs the same.
 *
 * Return: the size, to the nearest byte.
 */
size_t zram_memory(size_t length, size_t page_size, enum zsmalloc_layout layout)
{
	size_t object = max_t(size_t, length + HANDLE_SIZE, SMALLEST_CLASS);
	size_t class = SMALLEST_CLASS + round_up(object - SMALLEST_CLASS, page_size / CLASSES_A_PAGE);
	size_t bytes, nr_objects;

	if (class >= page_size)
		return page_size;
	bytes = chain_bytes(class, page_size, layout);
	nr_objects = bytes / class;
	return (bytes + nr_objects / 2) / nr_objects;
}

/**
 * running_zsmalloc_layout() - find the layout of the kernel that we run on
 *
 * Return: the layout.
 */
enum zsmalloc_layout running_zsmalloc_layout(void)
{
	struct utsname system;

	if (!uname(&system) && strverscmp(system.release, "6.3") < 0)
		return ZSMALLOC_BEFORE_6_3;
	return ZSMALLOC_CURRENT;
}
