// SPDX-License-Identifier: GPL-2.0
/* huffctl apply: put /etc/default/huffcomp in force, as far as the swap in use allows. */
#include <unistd.h>

#include "admin/defaults.h"
#include "admin/module.h"
#include "admin/netlink.h"
#include "admin/settings.h"
#include "admin/unit.h"
#include "cli/command.h"
#include "job.h"

/* Returns whether any of it has to wait. */
static bool level_waits(const struct defaults *defaults, const struct zram_list *zram,
			const struct module_info *info)
{
	const struct zram_device *pin = level_pinned_by(zram);

	if (!pin || info->level == defaults->level)
		return false;
	advise("level %d is pending, since %s depends on level %u", defaults->level, pin->name,
	       info->level);
	return true;
}

static int apply_level(const struct defaults *defaults, const struct module_info *info,
		       bool *pending)
{
	struct zram_list zram = zram_list_read();
	char *kept = NULL;
	int ret = 0;

	if (level_waits(defaults, &zram, info)) {
		*pending = true;
	} else {
		ret = change_level(defaults->level);
		kept = ret ? NULL : kept_levels(&zram, defaults->level);
	}
	if (kept) {
		advise("%s", kept);
		*pending = true;
	}
	free(kept);
	free(zram.devices);
	return ret;
}

static int apply_tables(struct defaults *defaults, const struct module_info *info, bool *pending)
{
	struct fingerprint wanted = code_set_fingerprint(defaults->codes);
	bool changed = strcmp(wanted.text, info->fingerprint.text);
	int ret = 0;

	if (changed && info->holders) {
		advise("the tables of %s are pending, since zram or zswap uses the old ones",
		       defaults->table);
		*pending = true;
		return 0;
	}
	if (!is_dry_run() && !info->holders)
		ret = module_load_tables(defaults->codes, defaults->table);
	if (!ret && changed)
		report_change("huffcomp: tables %s, from %s", wanted.text, defaults->table);
	return ret;
}

static int apply(struct defaults *defaults)
{
	struct module_info info = {};
	bool loaded = true, pending = false;
	int ret;

	if (!defaults->level_line && !defaults->table_line)
		return 0;
	/* A dry run loads nothing, and so checks a file on any machine. */
	ret = is_dry_run() ? netlink_probe(&loaded) : 0;
	if (!ret && loaded)
		ret = module_get_settings(&info, !is_dry_run());
	if (!ret && defaults->table_line)
		ret = apply_tables(defaults, &info, &pending);
	if (!ret && defaults->level_line)
		ret = apply_level(defaults, &info, &pending);
	if (!ret && pending)
		report_pending();
	return ret;
}

/* A drop-in for our unit may set them, and the file overrides that. */
static void take_units_environment(struct conf *conf)
{
	static const char *const keys[] = { "LEVEL", "TABLE" };

	if (!is_run_by_unit())
		return;
	conf->is_shell = true;
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		char *line = xasprintf("%s='%s'", keys[i], getenv(keys[i]) ?: "");

		conf_parse(conf, DEFAULTS_UNIT "'s environment", line);
		free(line);
	}
}

static int apply_file(const char *path)
{
	struct problems problems = {};
	struct defaults defaults = {};
	int ret;

	take_units_environment(&defaults.conf);
	defaults_read(&defaults, path, &problems);
	if (problems.of[SETTING_IGNORED].cause)
		advise("%s", problems.of[SETTING_IGNORED].cause);
	if (problems.of[SETTING_INVALID].cause)
		ret = fail(EXIT_INPUT, "%s", problems.of[SETTING_INVALID].cause);
	else if (defaults.conf.denied)
		ret = fail_errno(EACCES, "%s: cannot open", defaults.conf.denied);
	else
		ret = apply(&defaults);
	problems_free(&problems);
	defaults_free(&defaults);
	return ret;
}

static int run_apply(int argc, char **argv)
{
	bool dry_run = false, as_json = false;
	char *usual = defaults_path();
	const char *path;
	int key, ret;

	while ((key = next_option(argc, argv)) != -1) {
		dry_run |= key == 'n';
		as_json |= key == 'j';
	}
	expect_operands(argc, argv, 0, 1);
	path = argv[optind] ?: usual;

	report_begin(dry_run, as_json);
	/* A machine need not have the file that its boot reads. */
	if (strcmp(path, usual) && access(path, F_OK))
		ret = fail_errno(errno, "%s: cannot open", path);
	else
		ret = apply_file(path);
	report_end();
	free(usual);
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
