// SPDX-License-Identifier: GPL-2.0
/* The clocks that huffctl goes by. */
#include "clock.h"

static u64 read_clock(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return timespec_ns(now);
}

/**
 * now_ns() - read the monotonic clock
 *
 * Return: nanoseconds since some fixed moment.
 */
u64 now_ns(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

/**
 * uptime_ns() - read the clock that goes on during suspend
 *
 * Return: nanoseconds since the machine booted.
 */
u64 uptime_ns(void)
{
	return read_clock(CLOCK_BOOTTIME);
}
