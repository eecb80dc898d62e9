/* SPDX-License-Identifier: GPL-2.0 */
/* One reading of the machine, from which text, JSON and Prometheus are all printed. */
#ifndef HUFFCTL_STATUS_H
#define HUFFCTL_STATUS_H

#include "module.h"
#include "problem.h"

/* @module is valid only if @loaded. */
struct status {
	bool loaded;
	struct module_info module;
	struct zram_list zram;
	struct zswap_state zswap;
	struct problems problems;
};

static inline const char *device_state(const struct zram_device *device)
{
	if (!device->sizes[ZRAM_DISKSIZE])
		return "unused";
	return device->swap ? "swap" : "disk";
}

int status_read(struct status *status);
void status_free(struct status *status);

void status_print_text(const struct status *status, bool exact);
void status_print_json(const struct status *status);
void status_print_prometheus(const struct status *status);

#endif /* HUFFCTL_STATUS_H */
