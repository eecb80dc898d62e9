// SPDX-License-Identifier: GPL-2.0
/*
 * What counting a call costs. Times mean nothing in an emulated guest, so this
 * runs the very object code that kbuild made for Linux 6.1 on x86-64, natively.
 * In a process %gs is zero, which turns per-CPU variables into plain ones.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "stats_cost.h"

#define CALLS	1000000
#define ROUNDS	51

unsigned long this_cpu_off;
/* Negative means that no reschedule is due. */
int __preempt_count = -0x7fffffff - 1;
/* With no CPUs to set up, hc_stats_init() only allocates. */
unsigned int nr_cpu_ids;

/* The kernel patches out calls to __fentry__, so keeping them errs on the high side. */
asm(".pushsection .text\n"
	".globl __fentry__, __x86_return_thunk, _find_next_bit\n"
	"_find_next_bit: xor %eax, %eax\n"
	"__fentry__: __x86_return_thunk: ret\n"
	".popsection");

void *__alloc_percpu(size_t size, size_t align)
{
	return aligned_alloc(align, size);
}

static void count_compress(unsigned int length)
{
	static const char block[16];

	hc_stats_compressed(0, 4096, block, length);
}

static void count_decompress(unsigned int length)
{
	hc_stats_decompressed(0, length, 4096);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return time.tv_sec * 1e9 + time.tv_nsec;
}

static int compare(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

static double median_ns(void (*count)(unsigned int length))
{
	double ns[ROUNDS];

	for (int round = 0; round < ROUNDS; round++) {
		double start = now();

		for (unsigned int i = 0; i < CALLS; i++)
			count(1 + (i * 2654435761U >> 20));
		ns[round] = (now() - start) / CALLS;
	}
	qsort(ns, ROUNDS, sizeof(*ns), compare);
	return ns[ROUNDS / 2];
}

int main(void)
{
	if (hc_stats_init())
		return EXIT_FAILURE;
	printf("counting a compress call:   %.1f ns\n", median_ns(count_compress));
	printf("counting a decompress call: %.1f ns\n", median_ns(count_decompress));
	return EXIT_SUCCESS;
}
