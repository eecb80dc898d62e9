// SPDX-License-Identifier: GPL-2.0
/* The status for people. */
#include "admin/settings.h"
#include "cli/text.h"
#include "status.h"

static const char *format_level(char text[SIZE_TEXT_SIZE], int level)
{
	if (level < 0)
		return level == LEVEL_UNKNOWN ? "?" : "-";
	return format_size(text, level, true);
}

static void print_secondaries(const struct zram_device *device)
{
	char text[SIZE_TEXT_SIZE];

	for_each_secondary(priority, device) {
		const struct zram_algorithm *algorithm = &device->secondary[priority];

		printf("%-8s secondary %u: %s", "", priority, algorithm->name);
		if (algorithm->level != LEVEL_NONE)
			printf(", level %s", format_level(text, algorithm->level));
		putchar('\n');
	}
}

static void print_details(const struct zram_device *device, bool exact)
{
	char text[SIZE_TEXT_SIZE], backing[sizeof(device->backing)];

	if (device->is_reserve)
		printf("%-8s reserve: gets pages once the swap on disk is full\n", "");
	print_secondaries(device);
	if (device->memory_limit)
		printf("%-8s memory limit %s\n", "",
		       format_size(text, device->memory_limit, exact));
	if (device->backing[0])
		printf("%-8s backing device %s, holds %s\n", "",
		       make_printable(strcpy(backing, device->backing)),
		       format_size(text, device->written_back, exact));
	if (device->failed_reads || device->failed_writes)
		printf("%-8s failed %llu reads and %llu writes\n", "", device->failed_reads,
		       device->failed_writes);
}

static int algorithm_width(const struct zram_list *zram)
{
	size_t width = strlen("ALGORITHM");

	for (size_t i = 0; i < zram->count; i++)
		width = max(width, strlen(zram->devices[i].primary.name));
	return width;
}

static void print_zram(const struct status *status, bool exact)
{
	const struct zram_list *zram = &status->zram;
	int width = algorithm_width(zram);
	char text[SIZE_TEXT_SIZE];

	if (!zram->count) {
		puts(status->sys_is_hidden ? "zram     unknown" : "zram     no devices");
		return;
	}
	printf("%-8s %-*s", "NAME", width, "ALGORITHM");
	for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
		printf(" %11s", zram_fields[size].heading);
	puts(" LEVEL  STATE");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		printf("%-8s %-*s", device->name, width, device->primary.name);
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			printf(" %11s", format_size(text, device->sizes[size], exact));
		printf(" %5s  %s\n", format_level(text, device->primary.level),
		       device_state(status, device));
		print_details(device, exact);
	}
}

static void print_counters(const struct zswap_state *zswap)
{
	const char *joint = "         ";

	for (size_t i = 0; i < NR_ZSWAP_COUNTERS; i++) {
		if (zswap->counters[i] == COUNT_UNKNOWN)
			continue;
		printf("%s%llu %s", joint, zswap->counters[i], zswap_fields[i].label);
		joint = ", ";
	}
	if (joint[0] == ',')
		putchar('\n');
}

static void print_zswap(const struct status *status, bool exact)
{
	char data[SIZE_TEXT_SIZE], total[SIZE_TEXT_SIZE];
	struct zswap_state zswap = status->zswap;

	if (!zswap.present) {
		puts(status->sys_is_hidden ? "zswap    unknown" : "zswap    not in this kernel");
		return;
	}
	printf("zswap    %s, compressor %s", zswap.enabled ? "enabled" : "disabled",
	       make_printable(zswap.compressor));
	if ((zswap.enabled || zswap.data) && !status->memory_is_hidden)
		printf(", holds %s in %s", format_size(data, zswap.data, exact),
		       format_size(total, zswap.total, exact));
	putchar('\n');
	if (!zswap.enabled)
		return;
	printf("         allocator %s, up to %u%% of memory, which is %s\n",
	       make_printable(zswap.allocator), zswap.max_percent,
	       format_size(total, zswap.limit, exact));
	print_counters(&zswap);
}

static void print_swap(const struct swap_totals *swap, bool exact)
{
	char used[SIZE_TEXT_SIZE], size[SIZE_TEXT_SIZE];

	if (swap->size)
		printf("swap     %s of %s in use\n", format_size(used, swap->used, exact),
		       format_size(size, swap->size, exact));
	else
		puts("swap     none");
}

static void print_findings(const struct problems *problems)
{
	const char *gap = "\n";

	for_each_note_kind(kind) {
		for_each_note(id, kind, problems) {
			printf("%s%-8s %s\n", gap, kind->name, problems->notes[id]);
			gap = "";
		}
	}
	for_each_problem(id, problems)
		printf("\nproblem  %s\nremedy   %s\n", problems->of[id].cause,
		       problems->of[id].remedy);
}

/**
 * status_print_text() - print the status for people
 * @status: the status
 * @exact: print sizes as bare integers
 */
void status_print_text(const struct status *status, bool exact)
{
	printf("huffctl  %s\nmodule   %s\n", HUFFCOMP_VERSION,
	       status->loaded ? "loaded" : "not loaded");
	if (status->loaded)
		settings_print(&status->module, NULL, NULL);
	putchar('\n');
	print_zram(status, exact);
	if (status->zram.count)
		putchar('\n');
	print_zswap(status, exact);
	print_swap(&status->swap, exact);
	print_findings(&status->problems);
}
