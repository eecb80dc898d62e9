// SPDX-License-Identifier: GPL-2.0
/* huffctl savings: what zram's pages would take with other algorithms, and what zswap gains. */
#include <math.h>

#include "cli/command.h"
#include "cli/json.h"
#include "cli/text.h"
#include "estimate.h"
#include "machine/machine.h"
#include "module/netlink.h"
#include "pages/device.h"
#include "report/gain.h"

#define USUAL_SAMPLE_SIZE	(8 * 1024 * 1024)
#define MAX_SAMPLE_SIZE		(1024 * 1024 * 1024)
/* A sample of fewer pages can be out by more than a tenth. */
#define FEW_PAGES		256

/* @exact is --bytes, and @json is NULL for text. */
struct job {
	struct estimate_settings settings;
	bool exact;
	struct json *json;
};

static void print_row(const struct job *job, const struct zram_device *device, const char *name,
		      u64 memory, bool is_estimate)
{
	u64 total = device->sizes[ZRAM_TOTAL];
	char text[SIZE_TEXT_SIZE];

	printf("  %-18s %12s %6.2f", name, format_size(text, memory, job->exact),
	       (double)(device->sizes[ZRAM_DATA] - device->written_back) / memory);
	if (is_estimate)
		printf("  %s (%.0f%%) %s",
		       format_size(text, max(memory, total) - min(memory, total), job->exact),
		       100 * fabs((double)memory / total - 1), memory < total ? "less" : "more");
	putchar('\n');
}

static void print_estimates(const struct job *job, const struct zram_device *device,
			    const struct estimate *estimate)
{
	char name[32];

	printf("  %-18s %12s %6s\n", "WITH", "MEMORY", "RATIO");
	print_row(job, device, "what it has now", device->sizes[ZRAM_TOTAL], false);
	snprintf(name, sizeof(name), ALGORITHM ", level %d", estimate->level);
	for (enum rival rival = 0; rival < NR_RIVALS; rival++)
		if (rival != estimate->current)
			print_row(job, device, rival == RIVAL_HUFFCOMP ? name : rival_names[rival],
				  estimate->memory[rival], true);
	printf("All rows but the first are estimates, from %zu of %llu pages%s.\n",
	       estimate->sampled, estimate->population,
	       estimate->sampled < min_t(u64, estimate->population, FEW_PAGES) ?
	       ", and rough" : "");
}

static void print_device(const struct job *job, const struct zram_device *device,
			 const struct estimate *estimate)
{
	char data[SIZE_TEXT_SIZE], total[SIZE_TEXT_SIZE];

	printf("%s holds %s in %s of memory, with %s", device->name,
	       format_size(data, device->sizes[ZRAM_DATA] - device->written_back, job->exact),
	       format_size(total, device->sizes[ZRAM_TOTAL], job->exact), device->primary.name);
	if (device->primary.level >= 0)
		printf(" at level %d", device->primary.level);
	printf("%s.\n", first_secondary(device) ? " and recompression" : "");
	if (device->written_back)
		printf("Another %s is on its backing device.\n",
		       format_size(data, device->written_back, job->exact));
	if (estimate->sampled)
		print_estimates(job, device, estimate);
}

static void json_device(struct json *json, const struct zram_device *device,
			const struct estimate *estimate)
{
	json_object(json, NULL);
	json_string(json, "name", device->name);
	json_string(json, "algorithm", device->primary.name);
	json_u64(json, "data", device->sizes[ZRAM_DATA]);
	json_u64(json, "written_back", device->written_back);
	json_u64(json, "total", device->sizes[ZRAM_TOTAL]);
	json_u64(json, "sampled_pages", estimate->sampled);
	json_u64(json, "level", estimate->level);
	json_object(json, "estimates");
	for (enum rival rival = 0; rival < NR_RIVALS; rival++)
		json_u64(json, rival_names[rival],
			 estimate->sampled ? estimate->memory[rival] : device->sizes[ZRAM_TOTAL]);
	json_end(json);
	json_end(json);
}

static void report_zswap(const struct job *job, const struct machine *machine)
{
	if (job->json) {
		json_object(job->json, "zswap");
		json_u64(job->json, "data", machine->zswap.data);
		json_u64(job->json, "total", machine->zswap.total);
		gain_print_json(machine, job->json);
		json_end(job->json);
	} else if (machine->zswap.enabled || machine->zswap.data) {
		gain_print_text(machine, job->exact);
	}
}

static void report(const struct job *job, const struct zram_list *zram,
		   const struct estimate *estimates)
{
	struct machine machine;

	machine_read(&machine, OBSERVE_SETTINGS, NULL);
	estimate_earlier_zswap(&machine, false);
	if (job->json) {
		json_object(job->json, NULL);
		json_array(job->json, "zram");
	} else if (!zram->count && !machine.zswap.enabled) {
		puts("No zram device is set up, and zswap is off.");
	}
	for (size_t i = 0; i < zram->count; i++) {
		if (job->json)
			json_device(job->json, &zram->devices[i], &estimates[i]);
		/* An idle reserve holds only its header. */
		else if (zram->devices[i].role != ROLE_RESERVE ||
			 zram->devices[i].sizes[ZRAM_DATA] > machine.kernel.page_size)
			print_device(job, &zram->devices[i], &estimates[i]);
	}
	if (job->json)
		json_end(job->json);
	report_zswap(job, &machine);
	if (job->json)
		json_end(job->json);
}

/* Without the module, huffcomp is as it would be once loaded. */
static int read_module(struct estimate_settings *settings)
{
	struct code_set *codes = xcalloc(1, sizeof(*codes));
	struct module_info info = { .level = HC_LEVEL_DEFAULT };
	bool loaded;
	int ret = netlink_probe(&loaded);

	if (!ret && loaded)
		ret = module_get_info(&info, false) ?: module_get_tables(codes);
	settings->level = min_t(u32, info.level, HC_LEVEL_MAX);
	lengths_from_code_set(&settings->lengths, codes);
	free(codes);
	return ret;
}

/* Leaves in @zram the devices that @names has, or without any, those that are set up. */
static int choose_devices(struct zram_list *zram, char *const names[], size_t count)
{
	struct swap_list swaps;
	size_t kept = 0;

	if (kernel_read().sys_is_hidden)
		return fail(EXIT_ERROR, "zram cannot be seen, since /sys is not mounted here");
	if (!count) {
		swap_list_read(&swaps);
		*zram = zram_list_read(&swaps);
		for_each_device(device, zram)
			if (device->sizes[ZRAM_DISKSIZE])
				zram->devices[kept++] = *device;
		zram->count = kept;
		return 0;
	}
	*zram = (struct zram_list){ arena_adopt(xcalloc(count, sizeof(*zram->devices))), count };
	for (size_t i = 0; i < count; i++)
		if (!zram_read_node(&zram->devices[i], names[i]) &&
		    !(is_zram_name(names[i]) && zram_read(&zram->devices[i], names[i])))
			return fail(EXIT_ERROR, "%s: no such zram device", names[i]);
	return 0;
}

static int show_savings(struct job *job, char *const names[], size_t count)
{
	struct zram_list zram = {};
	int ret = choose_devices(&zram, names, count) ?: read_module(&job->settings);
	struct estimate *estimates = xcalloc(zram.count, sizeof(*estimates));

	for (size_t i = 0; !ret && i < zram.count; i++) {
		char *path = count && !is_zram_name(names[i]) ?
			     xasprintf("%s", names[i]) : xasprintf("/dev/%s", zram.devices[i].name);

		ret = estimate_device(&job->settings, &zram.devices[i], path, &estimates[i]);
		free(path);
	}
	if (!ret)
		report(job, &zram, estimates);
	free(estimates);
	return ret;
}

static int run_savings(int argc, char **argv)
{
	struct job job = { .settings.sample_size = USUAL_SAMPLE_SIZE };
	struct json json = {};
	int key;

	while ((key = next_option(argc, argv)) != -1) {
		job.exact |= key == 'b';
		if (key == 'j')
			job.json = &json;
		if (key == 's')
			job.settings.sample_size = size_argument("--sample", optarg, HC_MAX_INPUT,
								 MAX_SAMPLE_SIZE);
	}
	return show_savings(&job, argv + optind, argc - optind);
}

const struct command savings_command = {
	.name = "savings",
	.usage = "[OPTION]... [DEVICE]...",
	.summary = "show the memory that is saved, and what the disk is spared",
	.description =
		"For zram, show how much memory its pages take, and estimate what they would take\n"
		"with huffcomp, zstd and lz4. For zswap, show the writes and reads that the disk\n"
		"was spared, and estimate what the earlier compressor would need. This reads a\n"
		"small sample of pages, and takes root, but not the module.",
	.options = (const struct command_option[]){
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON" },
		{ 's', "sample", "SIZE", "take at most SIZE of pages (default 8M)" },
		{}
	},
	.run = run_savings,
};
