// SPDX-License-Identifier: GPL-2.0
/* The status for Prometheus's node exporter. */
#include "gain.h"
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
	metric_declare("huffcomp_tables_info", "gauge", "The tables that are in use");
	metric_sample("huffcomp_tables_info", 1, "fingerprint", info->fingerprint.text, NULL);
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

static void put_details(const struct zram_list *zram)
{
	static const struct {
		const char *metric, *type, *help;
		size_t offset;
	} details[] = {
		{ "huffcomp_zram_memory_limit_bytes", "gauge", "Most memory that it may use, or 0",
		  offsetof(struct zram_device, memory_limit) },
		{ "huffcomp_zram_written_back_bytes", "gauge", "Data on its backing device",
		  offsetof(struct zram_device, written_back) },
		{ "huffcomp_zram_failed_reads_total", "counter", "Reads that failed",
		  offsetof(struct zram_device, failed_reads) },
		{ "huffcomp_zram_failed_writes_total", "counter", "Writes that failed",
		  offsetof(struct zram_device, failed_writes) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(details); i++) {
		metric_declare(details[i].metric, details[i].type, details[i].help);
		for_each_device(device, zram)
			put_device(details[i].metric, device,
				   *(const u64 *)((const char *)device + details[i].offset));
	}
	metric_declare("huffcomp_zram_backing_info", "gauge", "Where it writes pages back to");
	for_each_device(device, zram)
		if (device->backing[0])
			metric_sample("huffcomp_zram_backing_info", 1, "device", device->name,
				      "backing_device", device->backing, NULL);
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

static void put_zswap(const struct zswap_state *zswap, bool has_sizes)
{
	char metric[METRIC_SIZE];

	metric_declare("huffcomp_zswap_info", "gauge", "What zswap uses for new pages");
	metric_sample("huffcomp_zswap_info", 1, "compressor", zswap->compressor,
		      "allocator", zswap->allocator, NULL);
	put_gauge("huffcomp_zswap_enabled", zswap->enabled, "Whether zswap takes new pages");
	put_gauge("huffcomp_zswap_limit_bytes", zswap->limit, "Most memory that zswap may use");
	for (size_t i = 0; i < NR_ZSWAP_COUNTERS; i++) {
		if (zswap->counters[i] == COUNT_UNKNOWN)
			continue;
		snprintf(metric, sizeof(metric), "huffcomp_zswap_%s_total", zswap_fields[i].key);
		metric_declare(metric, "counter", zswap_fields[i].help);
		metric_sample(metric, zswap->counters[i], NULL);
	}
	if (!has_sizes)
		return;
	put_gauge("huffcomp_zswap_data_bytes", zswap->data, "Data in zswap, before compression");
	put_gauge("huffcomp_zswap_total_bytes", zswap->total, "Memory that zswap uses for it");
}

/* Absent ones too, so that a series does not come and go. */
static void put_findings(const struct findings *findings)
{
	char metric[METRIC_SIZE];

	for_each_note_kind(kind) {
		snprintf(metric, sizeof(metric), "huffcomp_%s", kind->name);
		metric_declare(metric, "gauge", kind->help);
		for (enum note_id id = kind->first; id < kind->end; id++)
			metric_sample(metric, !!findings->notes[id], "id", note_names[id], NULL);
	}
	metric_declare("huffcomp_problem", "gauge", "Whether huffctl status finds this problem");
	for (enum problem_id id = 0; id < NR_PROBLEMS; id++)
		metric_sample("huffcomp_problem", !!findings->of[id].cause, "id", problem_names[id],
			      NULL);
}

/**
 * status_print_prometheus() - print the status as metrics
 * @findings: those, with their snapshot
 */
void status_print_prometheus(const struct findings *findings)
{
	const struct machine *machine = findings->machine;

	put_gauge("huffcomp_loaded", machine->is_loaded, "Whether the module is loaded");
	if (machine->is_loaded)
		put_module(&machine->module);
	if (machine->zram.count) {
		put_zram(&machine->zram);
		put_details(&machine->zram);
		put_secondaries(&machine->zram, "huffcomp_zram_secondary_info", false,
				"An algorithm that the device recompresses with");
		put_secondaries(&machine->zram, "huffcomp_zram_secondary_level", true,
				"The level that it recompresses at");
	}
	if (machine->zswap.present)
		put_zswap(&machine->zswap, !machine->kernel.memory_is_hidden);
	if (machine->zswap.enabled && !machine->kernel.in_container)
		gain_print_prometheus(machine);
	put_gauge("huffcomp_swap_size_bytes", machine->memory.swap, "All of the machine's swap");
	put_gauge("huffcomp_swap_used_bytes", machine->memory.swapped, "Swap that is in use");
	put_findings(findings);
}
