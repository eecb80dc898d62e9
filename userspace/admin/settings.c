// SPDX-License-Identifier: GPL-2.0
/* huffctl get and huffctl set. */
#include <limits.h>
#include <stdlib.h>

#include "cli/command.h"
#include "settings.h"

#define UNTIL_RESET	"until it is reset and set up again"

enum setting_kind {
	SETTING_TEXT,
	SETTING_NUMBER,
	SETTING_SWITCH,
	SETTING_TABLES,
};

/* One with no attribute is read-only. */
struct setting {
	const char *name;
	enum setting_kind kind;
	size_t offset;
	enum huffcomp_attr attribute;
};

static const struct setting settings[] = {
	{ "version", SETTING_TEXT, offsetof(struct module_info, version) },
	{ "variant", SETTING_TEXT, offsetof(struct module_info, variant) },
	{ "layout", SETTING_TEXT, offsetof(struct module_info, layout) },
	{ "level", SETTING_NUMBER, offsetof(struct module_info, level), HUFFCOMP_A_LEVEL },
	{ "tables", SETTING_TABLES, offsetof(struct module_info, custom_codes) },
	{ "timing", SETTING_SWITCH, offsetof(struct module_info, timing), HUFFCOMP_A_TIMING },
	{ "holders", SETTING_NUMBER, offsetof(struct module_info, holders) },
	{ "fingerprint", SETTING_TEXT, offsetof(struct module_info, fingerprint) },
};

static const struct setting *find_setting(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!strcmp(name, settings[i].name))
			return &settings[i];
	usage_error("unknown setting '%s'", name);
}

static void print_value(const struct setting *setting, const struct module_info *info,
			struct json *json)
{
	const void *field = (const char *)info + setting->offset;
	const u32 *number = field;
	const char *text = field;

	if (setting->kind == SETTING_TABLES)
		text = *number ? "custom" : "built-in";

	if (setting->kind == SETTING_NUMBER && json)
		json_u64(json, setting->name, *number);
	else if (setting->kind == SETTING_NUMBER)
		printf("%u\n", *number);
	else if (setting->kind == SETTING_SWITCH && json)
		json_bool(json, setting->name, *number);
	else if (setting->kind == SETTING_SWITCH)
		puts(*number ? "on" : "off");
	else if (json)
		json_string(json, setting->name, text);
	else
		puts(text);
}

/**
 * settings_print() - print settings
 * @info: their values
 * @only: the name of the one to print, without its label; or NULL for all
 * @json: an open object to add them to, or NULL for text
 */
void settings_print(const struct module_info *info, const char *only, struct json *json)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if (only && strcmp(only, settings[i].name))
			continue;
		if (!only && !json)
			printf("%-8s ", settings[i].name);
		print_value(&settings[i], info, json);
	}
}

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
	only = optind < argc ? find_setting(argv[optind])->name : NULL;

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

static void add_kept_level(char **text, const char *device, const char *role,
			   const struct zram_algorithm *algorithm, int level)
{
	const char *joint = *text ? "; " : "";
	int kept = algorithm->level;

	/* It never has the module's level, so a reset would change nothing. */
	if (is_huffcomp_max(algorithm->name))
		return;
	if (kept == LEVEL_UNKNOWN)
		xappend(text, "%s%s keeps its own level%s " UNTIL_RESET, joint, device, role);
	else if (kept != LEVEL_NONE && kept != level)
		xappend(text, "%s%s keeps level %d%s " UNTIL_RESET, joint, device, kept, role);
}

/**
 * kept_levels() - name the devices that do not follow the module to a level
 * @zram: the devices
 * @level: the module's
 *
 * Return: a clause for each, to free(); or NULL if there are none.
 */
char *kept_levels(const struct zram_list *zram, int level)
{
	char *text = NULL;

	for_each_device(device, zram) {
		add_kept_level(&text, device->name, "", &device->primary, level);
		for_each_secondary(priority, device)
			add_kept_level(&text, device->name, " for recompression",
				       &device->secondary[priority], level);
	}
	return text;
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
	struct zram_list zram;
	char *kept;
	int ret;

	ret = module_get_info(&before, true) ?: module_set(changes) ?:
	      module_get_info(&after, false);
	if (ret)
		return ret;
	zram = zram_list_read();
	kept = changes->given[HUFFCOMP_A_LEVEL] ? kept_levels(&zram, after.level) : NULL;
	if (kept)
		notice("%s", kept);
	if (as_json)
		json_result(&before, &after, kept);
	free(kept);
	free(zram.devices);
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
		const struct setting *setting = find_setting(argv[i]);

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
