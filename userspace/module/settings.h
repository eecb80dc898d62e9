/* SPDX-License-Identifier: GPL-2.0 */
/* The module's settings and properties, as get, set and status know them. */
#ifndef HUFFCTL_MODULE_SETTINGS_H
#define HUFFCTL_MODULE_SETTINGS_H

#include "cli/json.h"
#include "module.h"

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

const struct setting *setting_named(const char *name);
void settings_print(const struct module_info *info, const char *only, struct json *json);

#endif /* HUFFCTL_MODULE_SETTINGS_H */
