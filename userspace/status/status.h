/* SPDX-License-Identifier: GPL-2.0 */
/* One reading of the machine, from which text, JSON and Prometheus are all printed. */
#ifndef HUFFCTL_STATUS_H
#define HUFFCTL_STATUS_H

#include "admin/module.h"
#include "admin/problem.h"

/**
 * struct status - the machine
 * @loaded: the module is
 * @module: valid only if so
 * @zram: the devices
 * @zswap: its state
 * @swap: the sums over all swap
 * @sys_is_hidden: nothing is known of zram and zswap
 * @swaps_are_hidden: it is not known which devices are swap
 * @memory_is_hidden: /proc/meminfo is a container's, so zswap's sizes are not known
 * @problems: what was found
 */
struct status {
	bool loaded;
	struct module_info module;
	struct zram_list zram;
	struct zswap_state zswap;
	struct swap_totals swap;
	bool sys_is_hidden;
	bool swaps_are_hidden;
	bool memory_is_hidden;
	struct problems problems;
};

/* How each output names one of zswap's counters. */
struct zswap_field {
	const char *key;
	const char *label;
	const char *help;
};

extern const struct zswap_field zswap_fields[NR_ZSWAP_COUNTERS];

static inline const char *device_state(const struct status *status,
				       const struct zram_device *device)
{
	if (!device->sizes[ZRAM_DISKSIZE])
		return "unused";
	return device->swap ? "swap" : status->swaps_are_hidden ? "unknown" : "disk";
}

int status_read(struct status *status);
void status_free(struct status *status);

void status_print_text(const struct status *status, bool exact);
void status_print_json(const struct status *status);
void status_print_prometheus(const struct status *status);

#endif /* HUFFCTL_STATUS_H */
