/* SPDX-License-Identifier: GPL-2.0 */
/* What zswap has gained, as text, as JSON and for Prometheus. */
#ifndef HUFFCTL_REPORT_GAIN_H
#define HUFFCTL_REPORT_GAIN_H

#include "cli/json.h"
#include "machine/machine.h"

void gain_print_text(const struct machine *machine, bool exact);
void gain_print_json(const struct machine *machine, struct json *json);
void gain_print_prometheus(const struct machine *machine);

#endif /* HUFFCTL_REPORT_GAIN_H */
