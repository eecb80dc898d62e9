/* SPDX-License-Identifier: GPL-2.0 */
/* /etc/default/huffcomp: the level and the tables for every boot. */
#ifndef HUFFCTL_DEFAULTS_H
#define HUFFCTL_DEFAULTS_H

#include "conf.h"
#include "problem.h"
#include "tables/table_file.h"

/**
 * struct defaults - what the file asks for; start from a cleared one
 * @conf: its lines
 * @level_line: the one that gives a valid level, or NULL
 * @level: that level
 * @table_line: the one that names a valid table file, or NULL
 * @table: that file
 * @codes: its codes
 */
struct defaults {
	struct conf conf;
	const struct conf_line *level_line;
	int level;
	const struct conf_line *table_line;
	char *table;
	struct code_set *codes;
};

char *defaults_path(void);
void defaults_read(struct defaults *defaults, const char *path, struct problems *problems);
void defaults_free(struct defaults *defaults);
const struct zram_device *level_pinned_by(const struct zram_list *zram);

#endif /* HUFFCTL_DEFAULTS_H */
