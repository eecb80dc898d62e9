/* SPDX-License-Identifier: GPL-2.0 */
/* The module's settings and properties, as get and status both show them. */
#ifndef HUFFCTL_SETTINGS_H
#define HUFFCTL_SETTINGS_H

#include "cli/json.h"
#include "module.h"
#include "zram.h"

void settings_print(const struct module_info *info, const char *only, struct json *json);
char *kept_levels(const struct zram_list *zram, int level);

#endif /* HUFFCTL_SETTINGS_H */
