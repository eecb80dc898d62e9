/* SPDX-License-Identifier: GPL-2.0 */
/* The clock that huffctl times everything by. */
#ifndef HUFFCTL_CLOCK_H
#define HUFFCTL_CLOCK_H

#include "shim.h"

#define NSEC_PER_MSEC	1000000ULL
#define NSEC_PER_SEC	1000000000ULL

u64 now_ns(void);

#endif /* HUFFCTL_CLOCK_H */
