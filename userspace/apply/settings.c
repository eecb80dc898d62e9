// SPDX-License-Identifier: GPL-2.0
/* The steps that change a file, a unit, a sysctl or the module's settings. */
#include <libgen.h>
#include <unistd.h>

#include "steps.h"

/**
 * do_file() - take a %STEP_FILE, and leave no empty folder of ours
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_file(const struct step *step, const struct plan *plan)
{
	const char *folder = dirname(formatted("%s", step->name));
	int ret = save_text(step->name, step->value);

	if (!step->value && (strstr(folder, ALGORITHM) || strstr(folder, DROP_INS)))
		rmdir(folder);
	return ret;
}

/**
 * do_unit() - take a %STEP_UNIT
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_unit(const struct step *step, const struct plan *plan)
{
	/* A mask is for this boot alone, and a link for later ones alone. */
	const char *option = strstr(step->value, "mask") ? "--runtime" : "--no-reload";

	if (run_program(ARGV("systemctl", "--quiet", option, step->value, step->name)))
		return 0;
	return fail(EXIT_ERROR, "cannot %s %s", step->value, step->name);
}

/**
 * do_sysctl() - take a %STEP_SYSCTL
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_sysctl(const struct step *step, const struct plan *plan)
{
	int error = write_line(step->value, "/proc/sys/vm/%s", step->name);

	return error ? fail_errno(error, "cannot set vm.%s", step->name) : 0;
}

/**
 * set_module_level() - set the level that zswap and new devices get
 * @level: the level, or a negative one to leave it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int set_module_level(int level)
{
	const struct module_changes changes = {
		.given[HUFFCOMP_A_LEVEL] = true,
		.value[HUFFCOMP_A_LEVEL] = level,
	};
	struct module_info info;

	if (level < 0)
		return 0;
	return module_get_info(&info, true) ?: info.level == level ? 0 : module_set(&changes);
}

/**
 * do_level() - take a %STEP_LEVEL
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_level(const struct step *step, const struct plan *plan)
{
	return set_module_level(atoi(step->value));
}

/**
 * do_tables() - take a %STEP_TABLES
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_tables(const struct step *step, const struct plan *plan)
{
	return module_load_tables(plan->machine->defaults.codes, plan->machine->defaults.table);
}
