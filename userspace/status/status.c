// SPDX-License-Identifier: GPL-2.0
/* huffctl status, which is also what huffctl alone does. */
#include <stdlib.h>

#include "admin/netlink.h"
#include "cli/command.h"
#include "diagnose.h"

enum {
	OPTION_PROMETHEUS = OPTION_LONG_ONLY,
	OPTION_CHECK,
};

const struct zswap_field zswap_fields[NR_ZSWAP_COUNTERS] = {
	[ZSWAP_LIMIT_HITS] = { "limit_hits", "times at its limit",
			       "Times that zswap found its pool at the limit" },
	[ZSWAP_WRITTEN_BACK] = { "written_back_pages", "pages written back",
				 "Pages that zswap moved on to the disk" },
	[ZSWAP_REJECTS] = { "rejected_pages", "pages rejected",
			    "Pages that zswap could not compress or find memory for" },
};

static void note_what_is_hidden(struct status *status)
{
	struct problems *problems = &status->problems;

	status->sys_is_hidden = sys_is_hidden();
	status->swaps_are_hidden = is_imitated("/proc/swaps");
	status->memory_is_hidden = is_imitated("/proc/meminfo");
	if (status->sys_is_hidden)
		note_add(problems, UNSEEN_SYS, "zram and zswap, since /sys is not mounted here");
	if (status->swaps_are_hidden)
		note_add(problems, UNSEEN_SWAPS,
			 "which devices are swap, since /proc/swaps is not the kernel's");
	if (status->memory_is_hidden)
		note_add(problems, UNSEEN_MEMORY,
			 "what zswap holds and how much RAM is free, since /proc/meminfo is not the kernel's");
	if (in_container())
		note_add(problems, UNSEEN_SETTINGS, "the host's settings, from a container");
	if (status->zswap.enabled && status->zswap.counters[ZSWAP_LIMIT_HITS] == COUNT_UNKNOWN)
		note_add(problems, UNSEEN_COUNTERS,
			 "zswap's counters, which take root and debugfs");
}

/**
 * status_read() - read the module, zram and zswap, and look for problems
 * @status: the result, for status_free() unless there is an error
 *
 * Return: 0, or an exit code once the error is reported.
 */
int status_read(struct status *status)
{
	int ret;

	memset(status, 0, sizeof(*status));
	ret = netlink_probe(&status->loaded);
	if (!ret && status->loaded)
		ret = module_get_settings(&status->module, false);
	if (ret)
		return ret;
	status->zram = zram_list_read();
	zswap_read(&status->zswap);
	status->swap = swap_totals_read();
	note_what_is_hidden(status);

	if (!status->loaded)
		diagnose_missing_module(&status->problems);
	diagnose_zram(&status->problems, &status->zram);
	diagnose_zswap(&status->problems, &status->zswap, &status->zram);
	if (!in_container())
		diagnose_settings(status);
	diagnose_health(status);
	return 0;
}

/**
 * status_free() - free what status_read() allocated
 * @status: the status
 */
void status_free(struct status *status)
{
	problems_free(&status->problems);
	free(status->zram.devices);
}

static int run_status(int argc, char **argv)
{
	bool as_json = false, prometheus = false, exact = false, check = false;
	struct status status;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		as_json |= key == 'j';
		prometheus |= key == OPTION_PROMETHEUS;
		exact |= key == 'b';
		check |= key == OPTION_CHECK;
	}
	expect_operands(argc, argv, 0, 0);
	if (prometheus && as_json)
		usage_error("--prometheus does not go with --json");

	ret = status_read(&status);
	if (ret)
		return ret;
	if (prometheus)
		status_print_prometheus(&status);
	else if (as_json)
		status_print_json(&status);
	else
		status_print_text(&status, exact);
	for_each_problem(id, &status.problems)
		ret = check ? EXIT_PROBLEM : 0;
	status_free(&status);
	return flush_stdout() ?: ret;
}

const struct command status_command = {
	.name = "status",
	.usage = "[OPTION]...",
	.summary = "show the module, zram and zswap, and what is wrong",
	.description =
		"Show the module's settings, each zram device with the algorithm and level that\n"
		"it really uses, and zswap. Compare them with what the settings ask for, and with\n"
		"their limits. Name the cause and the remedy of each problem, what is pending\n"
		"until the next boot, and what cannot be seen from here.\n"
		"Any user may, and nothing is changed or loaded.",
	.options = (const struct command_option[]){
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON" },
		{ OPTION_PROMETHEUS, "prometheus", NULL, "print the node exporter's text format" },
		{ OPTION_CHECK, "check", NULL, "exit with 7 if there is a problem" },
		{}
	},
	.run = run_status,
};
