// SPDX-License-Identifier: GPL-2.0
/* huffctl status, which is also what huffctl alone does. */
#include "bench/estimate.h"
#include "commands.h"
#include "report/status.h"

enum {
	OPTION_PROMETHEUS = OPTION_LONG_ONLY,
	OPTION_CHECK,
};

/**
 * status_read() - take a snapshot, and look for problems
 * @findings: the result
 * @estimates: it is worth sampling memory, once in a while, for what zswap gains
 *
 * Return: 0, or an exit code once the error is reported.
 */
int status_read(struct findings *findings, bool estimates)
{
	struct machine *machine = arena_adopt(xcalloc(1, sizeof(*machine)));
	int ret = observe(machine, OBSERVE_SETTINGS, NULL);

	recent_read(machine);
	if (estimates)
		estimate_earlier_zswap(machine, true);
	*findings = find_all(machine);
	return ret;
}

/**
 * explain_missing_module() - report %EXIT_NO_MODULE, in one line
 */
void explain_missing_module(void)
{
	struct machine machine = { kernel_read() };
	struct findings findings = { &machine };

	machine.loading = loading_read(&machine.kernel, false);
	find_missing_module(&findings);
	for_each_problem(id, &findings) {
		notice("%s; %s", findings.of[id].cause, findings.of[id].remedy);
		break;
	}
}

static int run_status(int argc, char **argv)
{
	bool as_json = false, prometheus = false, exact = false, check = false;
	struct findings findings;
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

	ret = status_read(&findings, prometheus);
	if (ret)
		return ret;
	if (prometheus)
		status_print_prometheus(&findings);
	else if (as_json)
		status_print_json(&findings);
	else
		status_print_text(&findings, exact);
	for_each_problem(id, &findings)
		ret = check ? EXIT_PROBLEM : 0;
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
