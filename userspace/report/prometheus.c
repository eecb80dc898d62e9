// SPDX-License-Identifier: GPL-2.0
/* The text format that Prometheus's node exporter collects. */
#include <stdlib.h>

#include "cli/error.h"
#include "cli/text.h"
#include "prometheus.h"

/**
 * metric_declare() - print the lines that come before a metric's samples
 * @metric: its name
 * @type: "counter", "gauge" or "histogram"
 * @help: what it means, without a full stop
 */
void metric_declare(const char *metric, const char *type, const char *help)
{
	printf("# HELP %s %s.\n# TYPE %s %s\n", metric, help, metric, type);
}

static void put_label(const char *name, const char *value)
{
	char *text = make_printable(xasprintf("%s", value));

	printf("%s=\"", name);
	for (const char *at = text; *at; at++)
		printf("%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
	putchar('"');
	free(text);
}

/**
 * metric_sample() - print one sample
 * @metric: its name
 * @value: its value
 * @...: the name and the value of each label, and then NULL
 */
void metric_sample(const char *metric, u64 value, ...)
{
	bool labelled = false;
	const char *name;
	va_list labels;

	fputs(metric, stdout);
	va_start(labels, value);
	while ((name = va_arg(labels, const char *))) {
		putchar(labelled ? ',' : '{');
		put_label(name, va_arg(labels, const char *));
		labelled = true;
	}
	va_end(labels);
	printf("%s %llu\n", labelled ? "}" : "", value);
}
