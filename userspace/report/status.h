/* SPDX-License-Identifier: GPL-2.0 */
/* A snapshot and its findings as text, as JSON and for Prometheus. */
#ifndef HUFFCTL_REPORT_STATUS_H
#define HUFFCTL_REPORT_STATUS_H

#include "cli/json.h"
#include "policy/findings.h"

/* How each output names one of zram's sizes, or of zswap's counters. */
struct status_field {
	const char *key;
	const char *label;
	const char *help;
};

extern const struct status_field zram_fields[NR_ZRAM_SIZES];
extern const struct status_field zswap_fields[NR_ZSWAP_COUNTERS];

static inline const char *device_state(const struct machine *machine,
				       const struct zram_device *device)
{
	if (!device->sizes[ZRAM_DISKSIZE])
		return "unused";
	return device->role ? "swap" : machine->kernel.swaps_are_hidden ? "unknown" : "disk";
}

static inline void json_count(struct json *json, const char *key, u64 count)
{
	if (count == COUNT_UNKNOWN)
		json_null(json, key);
	else
		json_u64(json, key, count);
}

void status_print_text(const struct findings *findings, bool exact);
void status_print_json(const struct findings *findings);
void status_print_prometheus(const struct findings *findings);

#endif /* HUFFCTL_REPORT_STATUS_H */
