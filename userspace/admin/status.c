// SPDX-License-Identifier: GPL-2.0
/* huffctl status, which is also what huffctl alone does. */
#include <stdlib.h>

#include "cli/command.h"
#include "cli/text.h"
#include "netlink.h"
#include "problem.h"
#include "settings.h"

#define MAX_PROBLEMS	3

struct status {
	bool loaded;
	struct module_info module;
	struct zram_list zram;
	struct zswap_state zswap;
	struct problem problems[MAX_PROBLEMS];
	size_t nr_problems;
};

static void find_problems(struct status *status)
{
	struct problem *next = status->problems;

	if (!status->loaded)
		diagnose_missing_module(next++);
	next += diagnose_stock_zram(next, &status->zram);
	next += diagnose_zswap_before_zram(next, &status->zram, &status->zswap);
	status->nr_problems = next - status->problems;
}

static const char *device_state(const struct zram_device *device)
{
	if (!device->sizes[ZRAM_DISKSIZE])
		return "unused";
	return device->swap ? "swap" : "disk";
}

static void print_zram(const struct zram_list *zram, bool exact)
{
	char text[SIZE_TEXT_SIZE];

	if (!zram->count) {
		puts("zram     no devices");
		return;
	}
	printf("%-8s %-9s", "NAME", "ALGORITHM");
	for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
		printf(" %11s", zram_fields[size].heading);
	puts("  STATE");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		printf("%-8s %-9s", device->name, device->algorithm);
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			printf(" %11s", format_size(text, device->sizes[size], exact));
		printf("  %s\n", device_state(device));
	}
}

static void print_zswap(struct zswap_state zswap, bool exact)
{
	char data[SIZE_TEXT_SIZE], total[SIZE_TEXT_SIZE];

	if (!zswap.present) {
		puts("zswap    not in this kernel");
		return;
	}
	printf("zswap    %s, compressor %s", zswap.enabled ? "enabled" : "disabled",
	       make_printable(zswap.compressor));
	if (zswap.enabled || zswap.data)
		printf(", holds %s in %s", format_size(data, zswap.data, exact),
		       format_size(total, zswap.total, exact));
	putchar('\n');
}

static void print_text(const struct status *status, bool exact)
{
	printf("huffctl  %s\nmodule   %s\n", HUFFCOMP_VERSION,
	       status->loaded ? "loaded" : "not loaded");
	if (status->loaded)
		settings_print(&status->module, NULL, NULL);
	putchar('\n');
	print_zram(&status->zram, exact);
	if (status->zram.count)
		putchar('\n');
	print_zswap(status->zswap, exact);
	for (size_t i = 0; i < status->nr_problems; i++)
		printf("\nproblem  %s\nremedy   %s\n", status->problems[i].cause,
		       status->problems[i].remedy);
}

static void json_zram(struct json *json, const struct zram_list *zram)
{
	json_array(json, "zram");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		json_object(json, NULL);
		json_string(json, "name", device->name);
		json_string(json, "algorithm", device->algorithm);
		json_string(json, "state", device_state(device));
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			json_u64(json, zram_fields[size].key, device->sizes[size]);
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
	json_u64(json, "data", zswap->data);
	json_u64(json, "total", zswap->total);
	json_end(json);
}

static void print_json(const struct status *status)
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
	for (size_t i = 0; i < status->nr_problems; i++) {
		json_object(&json, NULL);
		json_string(&json, "id", status->problems[i].id);
		json_string(&json, "cause", status->problems[i].cause);
		json_string(&json, "remedy", status->problems[i].remedy);
		json_end(&json);
	}
	json_end(&json);
	json_end(&json);
}

static int run_status(int argc, char **argv)
{
	bool as_json = false, exact = false;
	struct status status;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		as_json |= key == 'j';
		exact |= key == 'b';
	}
	expect_operands(argc, argv, 0, 0);

	ret = netlink_probe(&status.loaded);
	if (!ret && status.loaded)
		ret = module_get_info(&status.module, false);
	if (ret)
		return ret;
	status.zram = zram_list_read();
	zswap_read(&status.zswap);
	find_problems(&status);

	if (as_json)
		print_json(&status);
	else
		print_text(&status, exact);
	free(status.zram.devices);
	return 0;
}

const struct command status_command = {
	.name = "status",
	.usage = "[OPTION]...",
	.summary = "show the module, zram and zswap, and what is wrong",
	.description =
		"Show the module's settings, each zram device with the algorithm that it really\n"
		"uses, and zswap. Name the cause and the remedy of the usual problems.\n"
		"Any user may, and nothing is changed or loaded.",
	.options = (const struct command_option[]){
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON" },
		{}
	},
	.run = run_status,
};
