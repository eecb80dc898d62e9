/* SPDX-License-Identifier: GPL-2.0 */
/* What the processor's caches hold when a codec is timed. */
#ifndef HUFFCTL_CACHES_H
#define HUFFCTL_CACHES_H

#include "adapters.h"

#if defined(__x86_64__) || defined(__aarch64__)
#define CAN_EVICT	true
#else
#define CAN_EVICT	false
#endif

/**
 * enum cache_state - what happens before the timer starts
 * @CACHES_WARM: the input is read, and the output goes where the last did. Good
 *	for profiling, but like nothing real.
 * @CACHES_BURST: the inputs and outputs of a whole turn are flushed to RAM, once,
 *	as in reclaim and most swap-ins
 * @CACHES_LONE: the same, and other data is read before each page, as for one
 *	page fault in a busy program
 * @CACHES_COLD: the codec's code, tables and data are flushed before each page
 * @NR_CACHE_STATES: the number of values
 */
enum cache_state { CACHES_WARM, CACHES_BURST, CACHES_LONE, CACHES_COLD, NR_CACHE_STATES };

const char *cache_state_name(enum cache_state state);

void read_through(const u8 *start, size_t size);
void evict(const void *start, size_t size);
void evict_codec(const struct codec *codec);

#endif /* HUFFCTL_CACHES_H */
