// SPDX-License-Identifier: GPL-2.0
/* The clock that huffctl times everything by. */
#include <time.h>

#include "clock.h"

/**
 * now_ns() - read the monotonic clock
 *
 * Return: nanoseconds since some fixed moment.
 */
u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}
