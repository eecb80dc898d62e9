/* SPDX-License-Identifier: GPL-2.0 */
/* Memory for the many small texts and lists of one run, which is freed all at once. */
#ifndef HUFFCTL_ARENA_H
#define HUFFCTL_ARENA_H

#include <stdarg.h>

#include "error.h"

/* Add a cleared element to an array, and give its address. The array may move. */
#define arena_push(array, count) \
	((array) = arena_grow(array, count, sizeof(*(array))), &(array)[(count)++])

void *arena_adopt(void *memory);
void *arena_grow(void *array, size_t count, size_t size);
__printf(1, 0) char *vformat(const char *format, va_list args);
__printf(1, 2) char *formatted(const char *format, ...);
size_t arena_mark(void);
void arena_release(size_t mark);

#endif /* HUFFCTL_ARENA_H */
