/* SPDX-License-Identifier: GPL-2.0 */
/* The memory that a zram device would use with other algorithms. */
#ifndef HUFFCTL_ESTIMATE_H
#define HUFFCTL_ESTIMATE_H

#include "adapters.h"
#include "machine/machine.h"
#include "pages/sample.h"

enum rival { RIVAL_HUFFCOMP, RIVAL_ZSTD, RIVAL_LZ4, NR_RIVALS };

extern const char *const rival_names[NR_RIVALS];

/**
 * struct estimate_settings - what all devices share
 * @sample_size: the most bytes of pages to take from each
 * @level: huffcomp's, for a device that has none
 * @lengths: its tables
 */
struct estimate_settings {
	size_t sample_size;
	int level;
	struct hc_lengths lengths;
};

/**
 * struct estimate - one device's
 * @memory: the bytes that it would use with each rival
 * @current: the rival that it does use, or %NR_RIVALS
 * @level: huffcomp's
 * @sampled: the pages that this rests on
 * @population: those that they stand for
 */
struct estimate {
	u64 memory[NR_RIVALS];
	enum rival current;
	int level;
	size_t sampled;
	u64 population;
};

double estimate_memory(struct codec *codec, const struct sample *sample);
int estimate_device(const struct estimate_settings *settings, const struct zram_device *device,
		    const char *path, struct estimate *estimate);
void estimate_earlier_zswap(struct machine *machine, bool may_be_old);

#endif /* HUFFCTL_ESTIMATE_H */
