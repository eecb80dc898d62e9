// SPDX-License-Identifier: GPL-2.0
/* The status as JSON. */
#include "module/settings.h"
#include "status.h"

static void json_algorithm(struct json *json, const struct zram_algorithm *algorithm)
{
	json_string(json, "algorithm", algorithm->name);
	if (algorithm->level < 0)
		json_null(json, "level");
	else
		json_u64(json, "level", algorithm->level);
}

static void json_secondaries(struct json *json, const struct zram_device *device)
{
	json_array(json, "secondary");
	for_each_secondary(priority, device) {
		json_object(json, NULL);
		json_u64(json, "priority", priority);
		json_algorithm(json, &device->secondary[priority]);
		json_end(json);
	}
	json_end(json);
}

static void json_zram(struct json *json, const struct machine *machine)
{
	const struct zram_list *zram = &machine->zram;

	json_array(json, "zram");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		json_object(json, NULL);
		json_string(json, "name", device->name);
		json_algorithm(json, &device->primary);
		json_string(json, "state", device_state(machine, device));
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			json_u64(json, zram_fields[size].key, device->sizes[size]);
		json_secondaries(json, device);
		json_bool(json, "reserve", device->role == ROLE_RESERVE);
		json_u64(json, "memory_limit", device->memory_limit);
		json_string(json, "backing_device", device->backing[0] ? device->backing : NULL);
		json_u64(json, "written_back", device->written_back);
		json_u64(json, "failed_reads", device->failed_reads);
		json_u64(json, "failed_writes", device->failed_writes);
		json_end(json);
	}
	json_end(json);
}

static void json_zswap(struct json *json, const struct machine *machine)
{
	const struct zswap_state *zswap = &machine->zswap;
	bool has_sizes = !machine->kernel.sys_is_hidden && !machine->kernel.memory_is_hidden;

	json_object(json, "zswap");
	if (machine->kernel.sys_is_hidden) {
		json_null(json, "present");
		json_null(json, "enabled");
	} else {
		json_bool(json, "present", zswap->present);
		json_bool(json, "enabled", zswap->enabled);
	}
	json_string(json, "compressor", zswap->present ? zswap->compressor : NULL);
	json_string(json, "allocator", zswap->present ? zswap->allocator : NULL);
	json_count(json, "max_pool_percent",
		   machine->kernel.sys_is_hidden ? COUNT_UNKNOWN : zswap->max_percent);
	json_count(json, "data", has_sizes ? zswap->data : COUNT_UNKNOWN);
	json_count(json, "total", has_sizes ? zswap->total : COUNT_UNKNOWN);
	json_count(json, "limit", machine->kernel.sys_is_hidden ? COUNT_UNKNOWN : zswap->limit);
	for (size_t i = 0; i < NR_ZSWAP_COUNTERS; i++)
		json_count(json, zswap_fields[i].key, zswap->counters[i]);
	json_end(json);
}

static void json_findings(struct json *json, const struct findings *findings)
{
	for_each_note_kind(kind) {
		json_array(json, kind->name);
		for_each_note(id, kind, findings) {
			json_object(json, NULL);
			json_string(json, "id", note_names[id]);
			json_string(json, "text", findings->notes[id]);
			json_end(json);
		}
		json_end(json);
	}
	json_array(json, "problems");
	for_each_problem(id, findings) {
		json_object(json, NULL);
		json_string(json, "id", problem_names[id]);
		json_string(json, "cause", findings->of[id].cause);
		json_string(json, "remedy", findings->of[id].remedy);
		json_end(json);
	}
	json_end(json);
}

/**
 * status_print_json() - print the status as one object on one line
 * @findings: those, with their snapshot
 */
void status_print_json(const struct findings *findings)
{
	const struct machine *machine = findings->machine;
	struct json json = {};

	json_object(&json, NULL);
	json_string(&json, "huffctl", HUFFCOMP_VERSION);
	json_object(&json, "module");
	json_bool(&json, "loaded", machine->is_loaded);
	if (machine->is_loaded)
		settings_print(&machine->module, NULL, &json);
	json_end(&json);
	json_zram(&json, machine);
	json_zswap(&json, machine);
	json_object(&json, "swap");
	json_u64(&json, "size", machine->memory.swap);
	json_u64(&json, "used", machine->memory.swapped);
	json_end(&json);
	json_findings(&json, findings);
	json_end(&json);
}
