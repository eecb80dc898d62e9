/* SPDX-License-Identifier: GPL-2.0 */
/* /etc/default/huffcomp: the level and the tables for every boot. */
#ifndef HUFFCTL_MACHINE_DEFAULTS_H
#define HUFFCTL_MACHINE_DEFAULTS_H

#include "conf.h"
#include "tables/table_file.h"

/**
 * struct defaults - what the file asks for; start from a cleared one
 * @conf: its lines
 * @flaws: those that are wrong. An invalid one keeps all the others from applying.
 * @level_line: the one that gives the level, or NULL
 * @level: that level
 * @table_line: the one that names a table file, or NULL
 * @table: that file
 * @table_changed: when it was, in nanoseconds since 1970
 * @codes: its codes
 */
struct defaults {
	struct conf conf;
	struct flaws flaws;
	const struct conf_line *level_line;
	int level;
	const struct conf_line *table_line;
	const char *table;
	u64 table_changed;
	struct code_set *codes;
};

const char *defaults_path(void);
void defaults_read(struct defaults *defaults, const char *path);

#endif /* HUFFCTL_MACHINE_DEFAULTS_H */
