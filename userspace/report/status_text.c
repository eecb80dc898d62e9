// SPDX-License-Identifier: GPL-2.0
/* The status for people. */
#include "cli/text.h"
#include "module/settings.h"
#include "status.h"

/* The labels mean what they do in zramctl. */
const struct status_field zram_fields[NR_ZRAM_SIZES] = {
	[ZRAM_DISKSIZE] = { "disksize", "DISKSIZE", "Capacity of the zram device" },
	[ZRAM_DATA] = { "data", "DATA", "Data stored, before compression" },
	[ZRAM_COMPRESSED] = { "compressed", "COMPR", "Data stored, after compression" },
	[ZRAM_TOTAL] = { "total", "TOTAL", "Memory used, with the allocator's overhead" },
};

const struct status_field zswap_fields[NR_ZSWAP_COUNTERS] = {
	[ZSWAP_LIMIT_HITS] = { "limit_hits", "times at its limit",
			       "Times that zswap found its pool at the limit" },
	[ZSWAP_WRITTEN_BACK] = { "written_back_pages", "pages written back",
				 "Pages that zswap moved on to the disk" },
	[ZSWAP_REJECTS] = { "rejected_pages", "pages rejected",
			    "Pages that zswap could not compress or find memory for" },
};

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

	if (device->role == ROLE_RESERVE)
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

static void print_zram(const struct machine *machine, bool exact)
{
	const struct zram_list *zram = &machine->zram;
	int width = algorithm_width(zram);
	char text[SIZE_TEXT_SIZE];

	if (!zram->count) {
		puts(machine->kernel.sys_is_hidden ? "zram     unknown" : "zram     no devices");
		return;
	}
	printf("%-8s %-*s", "NAME", width, "ALGORITHM");
	for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
		printf(" %11s", zram_fields[size].label);
	puts(" LEVEL  STATE");
	for (size_t i = 0; i < zram->count; i++) {
		const struct zram_device *device = &zram->devices[i];

		printf("%-8s %-*s", device->name, width, device->primary.name);
		for (size_t size = 0; size < NR_ZRAM_SIZES; size++)
			printf(" %11s", format_size(text, device->sizes[size], exact));
		printf(" %5s  %s\n", format_level(text, device->primary.level),
		       device_state(machine, device));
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

static void print_zswap(const struct machine *machine, bool exact)
{
	char data[SIZE_TEXT_SIZE], total[SIZE_TEXT_SIZE];
	struct zswap_state zswap = machine->zswap;

	if (!zswap.present) {
		puts(machine->kernel.sys_is_hidden ? "zswap    unknown" :
		     "zswap    not in this kernel");
		return;
	}
	printf("zswap    %s, compressor %s", zswap.enabled ? "enabled" : "disabled",
	       make_printable(zswap.compressor));
	if ((zswap.enabled || zswap.data) && !machine->kernel.memory_is_hidden)
		printf(", holds %s in %s", format_size(data, zswap.data, exact),
		       format_size(total, zswap.total, exact));
	putchar('\n');
	if (is_huffcomp(zswap.old_compressor) && !is_huffcomp(zswap.compressor))
		puts("         its pages from huffcomp stay until they are used or freed");
	if (!zswap.enabled)
		return;
	printf("         allocator %s, up to %u%% of memory, which is %s\n",
	       make_printable(zswap.allocator), zswap.max_percent,
	       format_size(total, zswap.limit, exact));
	print_counters(&zswap);
}

static void print_swap(const struct memory *memory, bool exact)
{
	char used[SIZE_TEXT_SIZE], size[SIZE_TEXT_SIZE];

	if (memory->swap)
		printf("swap     %s of %s in use\n", format_size(used, memory->swapped, exact),
		       format_size(size, memory->swap, exact));
	else
		puts("swap     none");
}

static void print_findings(const struct findings *findings)
{
	const char *gap = "\n";

	for_each_note_kind(kind) {
		for_each_note(id, kind, findings) {
			printf("%s%-8s %s\n", gap, kind->name, findings->notes[id]);
			gap = "";
		}
	}
	for_each_problem(id, findings)
		printf("\nproblem  %s\nremedy   %s\n", findings->of[id].cause,
		       findings->of[id].remedy);
}

/* What a device has written back is no longer in memory. */
static void print_headline(const struct findings *findings, bool exact)
{
	const struct machine *machine = findings->machine;
	bool in_zswap = machine->zswap.enabled && is_huffcomp(machine->zswap.compressor);
	u64 data = in_zswap ? machine->zswap.data : 0, total = in_zswap ? machine->zswap.total : 0;
	char held[SIZE_TEXT_SIZE], saved[SIZE_TEXT_SIZE];
	bool in_zram = false;

	for_each_device(device, &machine->zram) {
		if (!device->sizes[ZRAM_DISKSIZE] || !is_huffcomp(device->primary.name))
			continue;
		in_zram = true;
		data += device->sizes[ZRAM_DATA] - device->written_back;
		total += device->sizes[ZRAM_TOTAL];
	}
	in_zswap &= machine->is_loaded && machine->memory.swap;
	if (machine->kernel.sys_is_hidden) {
		puts("Whether huffcomp is at work cannot be seen from here.");
	} else if (!in_zram && !in_zswap) {
		puts(suggests_use(findings) ?
		     "huffcomp is not in use. To switch swap to it, run 'sudo huffctl use'." :
		     "huffcomp is not at work.");
	} else {
		printf("huffcomp is at work in %s%s%s", in_zram ? "zram" : "",
		       in_zram && in_zswap ? " and " : "", in_zswap ? "zswap" : "");
		if (in_zswap && machine->kernel.memory_is_hidden)
			puts(".");
		else if (data <= total)
			puts(", and saves no memory yet.");
		else
			printf(": it holds %s, and saves %s of memory.\n",
			       format_size(held, data, exact),
			       format_size(saved, data - total, exact));
	}
}

/**
 * status_print_text() - print the status for people
 * @findings: those, with their snapshot
 * @exact: print sizes as bare integers
 */
void status_print_text(const struct findings *findings, bool exact)
{
	const struct machine *machine = findings->machine;

	print_headline(findings, exact);
	putchar('\n');
	print_zram(machine, exact);
	if (machine->zram.count)
		putchar('\n');
	print_zswap(machine, exact);
	print_swap(&machine->memory, exact);
	print_findings(findings);
	printf("\nhuffctl  %s\nmodule   %s\n", HUFFCOMP_VERSION,
	       machine->is_loaded ? "loaded" : "not loaded");
	if (machine->is_loaded)
		settings_print(&machine->module, NULL, NULL);
}
