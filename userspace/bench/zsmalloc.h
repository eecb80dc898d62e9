/* SPDX-License-Identifier: GPL-2.0 */
/* The memory that zram spends on a compressed page. */
#ifndef HUFFCTL_ZSMALLOC_H
#define HUFFCTL_ZSMALLOC_H

#include "shim.h"

#define ZSMALLOC_CLASSES	256U

/* Linux 6.3 changed how zsmalloc, zram's allocator, lays its objects out. */
enum zsmalloc_layout { ZSMALLOC_CURRENT, ZSMALLOC_BEFORE_6_3 };

enum zsmalloc_layout running_zsmalloc_layout(void);
unsigned int zsmalloc_class(size_t length, size_t page_size);
size_t zram_memory(size_t length, size_t page_size, enum zsmalloc_layout layout);
u64 zram_pool_memory(const u64 objects[ZSMALLOC_CLASSES], size_t page_size,
		     enum zsmalloc_layout layout);

#endif /* HUFFCTL_ZSMALLOC_H */
