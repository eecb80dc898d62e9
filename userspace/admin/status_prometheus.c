// SPDX-License-Identifier: GPL-2.0
/* The status for Prometheus's node exporter. */
#include "prometheus.h"
#include "status.h"

static void put_gauge(const char *metric, u64 value, const char *help)
{
	metric_declare(metric, "gauge", help);
	metric_sample(metric, value, NULL);
}

static void put_module(const struct module_info *info)
{
	metric_declare("huffcomp_info", "gauge", "The module that is loaded");
	metric_sample("huffcomp_info", 1, "version", info->version, "variant", info->variant, NULL);
	put_gauge("huffcomp_level", info->level, "The level for zswap and for new zram devices");
	put_gauge("huffcomp_holders", info->holders, "References that zram and zswap hold");
}

static void put_device(const char *metric, const struct zram_device *device, u64 value)
{
	metric_sample(metric, value, "device", device->name, "algorithm", device->primary.name,
		      NULL);
}

static void put_zram(const struct zram_list *zram)
{
	char metric[METRIC_SIZE];

	for (size_t size = 0; size < NR_ZRAM_SIZES; size++) {
		snprintf(metric, sizeof(metric), "huffcomp_zram_%s_bytes", zram_fields[size].key);
		metric_declare(metric, "gauge", zram_fields[size].help);
		for (size_t i = 0; i < zram->count; i++)
			put_device(metric, &zram->devices[i], zram->devices[i].sizes[size]);
	}
	metric_declare("huffcomp_zram_level", "gauge", "The level that the device runs at");
	for (size_t i = 0; i < zram->count; i++)
		if (zram->devices[i].primary.level >= 0)
			put_device("huffcomp_zram_level", &zram->devices[i],
				   zram->devices[i].primary.level);
}

/* With @levels, each sample is a known level, and otherwise 1. */
static void put_secondaries(const struct zram_list *zram, const char *metric, bool levels,
			    const char *help)
{
	metric_declare(metric, "gauge", help);
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		for_each_secondary(priority, device) {
			const struct zram_algorithm *algorithm = &device->secondary[priority];
			const char digit[] = { '0' + priority, '\0' };
			int value = levels ? algorithm->level : 1;

			if (value >= 0)
				metric_sample(metric, value, "device", device->name, "priority",
					      digit, "algorithm", algorithm->name, NULL);
		}
	}
}

static void put_zswap(const struct zswap_state *zswap)
{
	metric_declare("huffcomp_zswap_info", "gauge", "What zswap uses for new pages");
	metric_sample("huffcomp_zswap_info", 1, "compressor", zswap->compressor,
		      "allocator", zswap->allocator, NULL);
	put_gauge("huffcomp_zswap_enabled", zswap->enabled, "Whether zswap takes new pages");
	put_gauge("huffcomp_zswap_data_bytes", zswap->data, "Data in zswap, before compression");
	put_gauge("huffcomp_zswap_total_bytes", zswap->total, "Memory that zswap uses for it");
}

/**
 * status_print_prometheus() - print the status as metrics
 * @status: the status
 */
void status_print_prometheus(const struct status *status)
{
	put_gauge("huffcomp_loaded", status->loaded, "Whether the module is loaded");
	if (status->loaded)
		put_module(&status->module);
	if (status->zram.count) {
		put_zram(&status->zram);
		put_secondaries(&status->zram, "huffcomp_zram_secondary_info", false,
				"An algorithm that the device recompresses with");
		put_secondaries(&status->zram, "huffcomp_zram_secondary_level", true,
				"The level that it recompresses at");
	}
	if (status->zswap.present)
		put_zswap(&status->zswap);

	/* Absent ones too, so that a series does not come and go. */
	metric_declare("huffcomp_problem", "gauge", "Whether huffctl status finds this problem");
	for (enum problem_id id = 0; id < NR_PROBLEMS; id++)
		metric_sample("huffcomp_problem", !!status->problems.of[id].cause,
			      "id", problem_names[id], NULL);
}
