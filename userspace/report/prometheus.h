/* SPDX-License-Identifier: GPL-2.0 */
/* The text format that Prometheus's node exporter collects. */
#ifndef HUFFCTL_PROMETHEUS_H
#define HUFFCTL_PROMETHEUS_H

#include "shim.h"

#define METRIC_SIZE	96

void metric_declare(const char *metric, const char *type, const char *help);
__attribute__((__sentinel__)) void metric_sample(const char *metric, u64 value, ...);

#endif /* HUFFCTL_PROMETHEUS_H */
