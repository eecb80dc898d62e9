// SPDX-License-Identifier: GPL-2.0
/* What zswap has gained. */
#include <math.h>

#include "gain.h"

static u64 rise(u64 now, u64 then)
{
	return now == COUNT_UNKNOWN || then == COUNT_UNKNOWN ? COUNT_UNKNOWN : now - min(now, then);
}

/* The sample tells only how much more a page would take, since it is not of these pages. */
static void estimate_earlier(struct gain *gain, const struct machine *machine)
{
	const struct zswap_state *now = &machine->zswap, *earlier = &machine->state.baseline.zswap;
	u64 limit = machine->memory.ram * (earlier->max_percent ?: USUAL_POOL_PERCENT) / 100;
	int most = pages_in_one(earlier->allocator);
	double cost;

	if (!now->data || !is_huffcomp(now->compressor) || isnan(machine->state.extra_cost))
		return;
	cost = fmin(1, fmax((double)now->total / now->data + machine->state.extra_cost,
			    most ? 1.0 / most : 0));
	gain->earlier = earlier;
	gain->earlier_total = now->data * cost;
	gain->earlier_overflow = !earlier->enabled ? now->data :
				 gain->earlier_total > limit ? now->data - limit / cost : 0;
}

/**
 * find_gain() - work out what zswap has spared the disk
 * @machine: a snapshot with %OBSERVE_SETTINGS
 *
 * Return: the gain.
 */
struct gain find_gain(const struct machine *machine)
{
	const struct traffic *now = &machine->traffic, *then = &machine->state.traffic;
	u64 loaded = rise(now->loaded, then->loaded), page_size = machine->kernel.page_size;
	u64 kept = rise(rise(now->stored, then->stored),
			rise(now->written_back, then->written_back));
	u64 swapped_in = rise(now->swapped_in, then->swapped_in);
	struct gain gain = {
		.is_since_switch = machine->state.texts[FILE_TRAFFIC],
		.spared_writes = kept == COUNT_UNKNOWN ? kept : kept * page_size,
		.spared_reads = loaded == COUNT_UNKNOWN ? loaded : loaded * page_size,
		.share_from_memory = NAN,
	};

	if (loaded != COUNT_UNKNOWN && swapped_in != COUNT_UNKNOWN && loaded + swapped_in)
		gain.share_from_memory = 1 - (double)rise(swapped_in, rise(now->from_zram,
									   then->from_zram)) /
					     (loaded + swapped_in);
	estimate_earlier(&gain, machine);
	return gain;
}
