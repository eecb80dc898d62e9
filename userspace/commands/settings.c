// SPDX-License-Identifier: GPL-2.0
/* huffctl get and huffctl set. */
#include <limits.h>

#include "commands.h"
#include "module/settings.h"

static int run_get(int argc, char **argv)
{
	struct module_info info;
	struct json json = {};
	bool as_json = false;
	const char *only;
	int ret;

	while (next_option(argc, argv) == 'j')
		as_json = true;
	expect_operands(argc, argv, 0, 1);
	only = optind < argc ? setting_named(argv[optind])->name : NULL;

	ret = module_get_settings(&info, false);
	if (ret)
		return ret;
	if (as_json)
		json_object(&json, NULL);
	settings_print(&info, only, as_json ? &json : NULL);
	if (as_json)
		json_end(&json);
	return 0;
}

const struct command get_command = {
	.name = "get",
	.usage = "[--json] [NAME]",
	.summary = "show the module's settings",
	.description =
		"Show the module's settings, or the bare value of one. Any user may. They are\n"
		"version, variant, layout, level, tables, timing, holders and fingerprint.",
	.options = (const struct command_option[]){
		{ 'j', "json", NULL, "print JSON" },
		{}
	},
	.run = run_get,
};

static u32 parse_value(const struct setting *setting, const char *text)
{
	if (setting->kind == SETTING_NUMBER)
		return number_argument(setting->name, text, 0, HC_LEVEL_MAX);
	if (strcmp(text, "on") && strcmp(text, "off"))
		usage_error("%s must be 'on' or 'off', not '%s'", setting->name, text);
	return !strcmp(text, "on");
}

static void json_result(const struct module_info *before, const struct module_info *after,
			bool pending)
{
	struct json json = {};

	json_object(&json, NULL);
	json_bool(&json, "changed",
		  before->level != after->level || before->timing != after->timing);
	json_bool(&json, "pending", pending);
	settings_print(after, "level", &json);
	settings_print(after, "timing", &json);
	json_end(&json);
}

static int change_settings(const struct module_changes *changes, bool as_json)
{
	struct module_info before, after;
	struct machine machine;
	const char *kept;
	int ret;

	ret = module_get_info(&before, true) ?: module_set(changes) ?:
	      module_get_info(&after, false);
	if (ret)
		return ret;
	machine_read_swap(&machine);
	kept = changes->given[HUFFCOMP_A_LEVEL] ? kept_levels(&machine.zram, after.level) : NULL;
	if (kept)
		notice("%s", kept);
	if (as_json)
		json_result(&before, &after, kept);
	return 0;
}

static int run_set(int argc, char **argv)
{
	struct module_changes changes = {};
	bool as_json = false;

	while (next_option(argc, argv) == 'j')
		as_json = true;
	expect_operands(argc, argv, 1, INT_MAX);
	for (int i = optind; i < argc; i += 2) {
		const struct setting *setting = setting_named(argv[i]);

		if (!setting->attribute)
			usage_error("'%s' cannot be set", setting->name);
		if (changes.given[setting->attribute])
			usage_error("'%s' is given twice", setting->name);
		if (i + 1 == argc)
			usage_error("'%s' needs a value", setting->name);
		changes.given[setting->attribute] = true;
		changes.value[setting->attribute] = parse_value(setting, argv[i + 1]);
	}
	return change_settings(&changes, as_json);
}

const struct command set_command = {
	.name = "set",
	.usage = "[--json] [level N] [timing on|off]",
	.summary = "change the level, or turn timing on or off",
	.description =
		"Change the module's settings, all or none. This takes root.\n\n"
		"  level 0     Huffman coding alone\n"
		"  level 1     fastest\n"
		"  level 2     the default\n"
		"  level 3     smaller\n"
		"  level 4     smallest, and slow enough to keep for idle pages\n"
		"  timing on   time every call, for the percentiles of 'huffctl stats'\n\n"
		"zswap uses a new level at once. A zram device that is set up keeps its level;\n"
		"before Linux 6.12 it cannot, so there the change is refused.",
	.options = (const struct command_option[]){
		{ 'j', "json", NULL, "print JSON, which says whether anything changed" },
		{}
	},
	.run = run_set,
};
