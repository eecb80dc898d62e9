// SPDX-License-Identifier: GPL-2.0
/* huffctl status, which is also what huffctl alone does. */
#include <stdlib.h>

#include "cli/command.h"
#include "netlink.h"
#include "status.h"

#define OPTION_PROMETHEUS	OPTION_LONG_ONLY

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
		ret = module_get_info(&status->module, false);
	if (ret)
		return ret;
	status->zram = zram_list_read();
	zswap_read(&status->zswap);

	if (!status->loaded)
		diagnose_missing_module(&status->problems);
	diagnose_zram(&status->problems, &status->zram);
	diagnose_zswap(&status->problems, &status->zswap, &status->zram);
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
	bool as_json = false, prometheus = false, exact = false;
	struct status status;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		as_json |= key == 'j';
		prometheus |= key == OPTION_PROMETHEUS;
		exact |= key == 'b';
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
	status_free(&status);
	return 0;
}

const struct command status_command = {
	.name = "status",
	.usage = "[OPTION]...",
	.summary = "show the module, zram and zswap, and what is wrong",
	.description =
		"Show the module's settings, each zram device with the algorithm and level that\n"
		"it really uses, and zswap. Name the cause and the remedy of each problem.\n"
		"Any user may, and nothing is changed or loaded.",
	.options = (const struct command_option[]){
		{ 'b', "bytes", NULL, "print sizes as exact numbers of bytes" },
		{ 'j', "json", NULL, "print JSON" },
		{ OPTION_PROMETHEUS, "prometheus", NULL, "print the node exporter's text format" },
		{}
	},
	.run = run_status,
};
