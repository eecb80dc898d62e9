// SPDX-License-Identifier: GPL-2.0
/* The status as JSON. */
#include "settings.h"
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

static void json_zram(struct json *json, const struct zram_list *zram)
{
	json_array(json, "zram");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		json_object(json, NULL);
		json_string(json, "name", device->name);
		json_algorithm(json, &device->primary);
		json_string(json, "state", device_state(device));
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			json_u64(json, zram_fields[size].key, device->sizes[size]);
		json_secondaries(json, device);
		json_end(json);
	}
	json_end(json);
}

static void json_zswap(struct json *json, const struct zswap_state *zswap)
{
	json_object(json, "zswap");
	json_bool(json, "present", zswap->present);
	json_bool(json, "enabled", zswap->enabled);
	json_string(json, "compressor", zswap->present ? zswap->compressor : NULL);
	json_string(json, "allocator", zswap->present ? zswap->allocator : NULL);
	json_u64(json, "max_pool_percent", zswap->max_percent);
	json_u64(json, "data", zswap->data);
	json_u64(json, "total", zswap->total);
	json_end(json);
}

/**
 * status_print_json() - print the status as one object on one line
 * @status: the status
 */
void status_print_json(const struct status *status)
{
	struct json json = {};

	json_object(&json, NULL);
	json_string(&json, "huffctl", HUFFCOMP_VERSION);
	json_object(&json, "module");
	json_bool(&json, "loaded", status->loaded);
	if (status->loaded)
		settings_print(&status->module, NULL, &json);
	json_end(&json);
	json_zram(&json, &status->zram);
	json_zswap(&json, &status->zswap);
	json_array(&json, "problems");
	for_each_problem(id, &status->problems) {
		json_object(&json, NULL);
		json_string(&json, "id", problem_names[id]);
		json_string(&json, "cause", status->problems.of[id].cause);
		json_string(&json, "remedy", status->problems.of[id].remedy);
		json_end(&json);
	}
	json_end(&json);
	json_end(&json);
}
