/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. They state what must hold with assert(). */
#ifndef HUFFCOMP_FUZZ_H
#define HUFFCOMP_FUZZ_H

#include <sanitizer/common_interface_defs.h>
#include <stdlib.h>

#include "cli/outfile.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);
size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed);
size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t max_size);

/* Stops the run unless @fault is NULL. A run drops stderr, but keeps the sanitizers' output. */
static inline void report_fault(const char *fault)
{
	if (fault) {
		__sanitizer_report_error_summary(fault);
		abort();
	}
}

/* In an allocation of exactly @size, so that ASan sees a stray byte. */
static inline u8 *exact_copy(const void *data, size_t size)
{
	return memcpy(malloc(size), data, size);
}

static inline FILE *memory_input(const void *data, size_t size)
{
	return fmemopen((void *)data, size, "r");
}

/* After fclose() of its stream, *@data holds what was written, for free(). */
static inline struct outfile memory_output(char **data, size_t *size)
{
	return (struct outfile){ .stream = open_memstream(data, size), .name = "memory" };
}

#endif /* HUFFCOMP_FUZZ_H */
