/* SPDX-License-Identifier: GPL-2.0 */
/* The clocks that huffctl goes by. */
#ifndef HUFFCTL_CLOCK_H
#define HUFFCTL_CLOCK_H

#include <time.h>

#include "shim.h"

#define NSEC_PER_MSEC	1000000ULL
#define NSEC_PER_SEC	1000000000ULL

static inline u64 timespec_ns(struct timespec time)
{
	return time.tv_sec * NSEC_PER_SEC + time.tv_nsec;
}

u64 now_ns(void);
u64 uptime_ns(void);

#endif /* HUFFCTL_CLOCK_H */
