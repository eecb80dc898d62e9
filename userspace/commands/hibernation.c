// SPDX-License-Identifier: GPL-2.0
/* huffctl hibernation: get out of the way of a hibernation, and come back after it. */
#include "commands.h"

static int run_hibernation(int argc, char **argv)
{
	const struct request request = { NO_WISH };
	bool is_before;

	next_option(argc, argv);
	expect_operands(argc, argv, 1, 1);
	is_before = !strcmp(argv[optind], "pre");
	if (!is_before && strcmp(argv[optind], "post"))
		usage_error("unknown argument '%s'", argv[optind]);
	return check_privilege(false) ?:
	       run_planner(is_before ? plan_sleep : plan_waking, &request);
}

const struct command hibernation_command = {
	.name = "hibernation",
	.usage = "pre|post",
	.summary = "make way for a hibernation; systemd runs this",
	.description =
		"With 'pre', move the pages in zswap to the disk and disable it, and switch off a\n"
		"zram device that 'huffctl use' added in front of the disk. With 'post', undo that.\n"
		"systemd's sleep hook runs both; there is no need to.",
	.options = (const struct command_option[]){
		{}
	},
	.run = run_hibernation,
};
