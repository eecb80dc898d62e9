// SPDX-License-Identifier: GPL-2.0
/* The module's settings and properties, as get, set and status know them. */
#include "cli/command.h"
#include "settings.h"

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

/**
 * setting_named() - look a setting up, or exit with a usage error
 * @name: as it was typed
 *
 * Return: the setting.
 */
const struct setting *setting_named(const char *name)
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
