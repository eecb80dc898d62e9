// SPDX-License-Identifier: GPL-2.0
/* huffctl apply: put /etc/default/huffcomp in force, as far as the swap in use allows. */
#include <unistd.h>

#include "commands.h"

/* A drop-in for our unit may set them, and the file overrides that. */
static void take_units_environment(struct conf *conf)
{
	static const char *const keys[] = { "LEVEL", "TABLE" };

	conf->is_shell = true;
	for (size_t i = 0; is_run_by_unit() && i < ARRAY_SIZE(keys); i++)
		conf_parse(conf, DEFAULTS_UNIT "'s environment",
			   formatted("%s='%s'", keys[i], getenv(keys[i]) ?: ""));
}

static int check_defaults(const struct defaults *defaults, struct outcome *outcome)
{
	struct findings findings = {};

	for_each_flaw(flaw, &defaults->flaws)
		problem_add(&findings,
			    flaw->kind == FLAW_INVALID ? SETTING_INVALID : SETTING_IGNORED,
			    flaw->remedy, "%s", flaw->cause);
	if (findings.of[SETTING_IGNORED].cause)
		*arena_push(outcome->advice.of, outcome->advice.count) =
			findings.of[SETTING_IGNORED].cause;
	if (findings.of[SETTING_INVALID].cause)
		return fail(EXIT_INPUT, "%s", findings.of[SETTING_INVALID].cause);
	if (defaults->conf.denied)
		return fail_errno(EACCES, "%s: cannot open", defaults->conf.denied);
	return 0;
}

static int apply_file(const char *path, struct outcome *outcome)
{
	const struct request request = { NO_WISH };
	struct defaults defaults = {};
	struct module_info info;
	struct machine machine;
	struct plan plan;
	int ret;

	take_units_environment(&defaults.conf);
	defaults_read(&defaults, path);
	ret = check_defaults(&defaults, outcome);
	if (ret || (!defaults.level_line && !defaults.table_line))
		return ret;
	/* A dry run loads nothing, and so checks a file on any machine. */
	ret = (outcome->is_dry || is_copy() ? 0 : module_get_info(&info, true)) ?:
	      machine_read(&machine, OBSERVE_RUNNING, NULL);
	if (ret)
		return ret;
	machine.defaults = defaults;
	plan = make_plan(plan_defaults, &machine, &request);
	return apply_plan(&plan, outcome);
}

static int run_apply(int argc, char **argv)
{
	const char *usual = defaults_path(), *path;
	enum style style = STYLE_CHANGES;
	struct outcome outcome = {};
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		outcome.is_dry |= key == 'n';
		style = key == 'j' ? STYLE_JSON : style;
	}
	expect_operands(argc, argv, 0, 1);
	path = argv[optind] ?: usual;
	/* A machine need not have the file that its boot reads. */
	if (strcmp(path, usual) && !exists("%s", path))
		ret = fail_errno(errno, "%s: cannot open", path);
	else
		ret = apply_file(path, &outcome);
	outcome_print(&outcome, style, NULL);
	return ret;
}

const struct command apply_command = {
	.name = "apply",
	.usage = "[OPTION]... [FILE]",
	.summary = "put the level and tables of /etc/default/huffcomp in force",
	.description =
		"Put LEVEL and TABLE from FILE, or /etc/default/huffcomp, in force, and print\n"
		"what changed. If either is wrong, neither is applied. What the swap in use keeps\n"
		"from changing is pending until the next boot, and no error. This takes root.\n"
		"huffcomp.service runs it at boot.",
	.options = (const struct command_option[]){
		{ 'n', "dry-run", NULL, "only check the file, and print what would change" },
		{ 'j', "json", NULL, "print JSON" },
		{}
	},
	.run = run_apply,
};
