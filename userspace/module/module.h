/* SPDX-License-Identifier: GPL-2.0 */
/* The running module, as plain structures. */
#ifndef HUFFCTL_MODULE_H
#define HUFFCTL_MODULE_H

#include "../../uapi/huffcomp.h"

#include "cli/direction.h"
#include "tables/table_file.h"

#define MODULE_NAME_SIZE	32

struct module_info {
	char version[MODULE_NAME_SIZE];
	char variant[MODULE_NAME_SIZE];
	char layout[MODULE_NAME_SIZE];
	u32 level;
	u32 timing;
	u32 code_max_bits;
	u32 custom_codes;
	u32 holders;
	u32 decode_errors;
	/* Only from module_get_settings(). */
	struct fingerprint fingerprint;
};

/* The settings to change, by their attribute. */
struct module_changes {
	bool given[HUFFCOMP_A_MAX + 1];
	u32 value[HUFFCOMP_A_MAX + 1];
};

/* A named counter, or a bucket, whose limit is U64_MAX if it is the last. */
struct statistic_part {
	char name[MODULE_NAME_SIZE];
	u64 limit;
	u64 count;
};

/* A plain counter has only a total, named counters only parts, and a histogram both. */
struct statistic {
	u64 total;
	unsigned int nr_parts;
	struct statistic_part parts[HUFFCOMP_MAX_BUCKETS];
};

struct module_stats {
	struct statistic of[NR_DIRECTIONS][HUFFCOMP_A_STATS_MAX + 1];
};

int module_get_info(struct module_info *info, bool load);
int module_get_settings(struct module_info *info, bool load);
int module_set(const struct module_changes *changes);
int module_get_stats(struct module_stats *stats, bool reset);
int module_get_tables(struct code_set *set);
int module_set_tables(const struct code_set *set);
int module_load_tables(struct code_set *set, const char *path);

#endif /* HUFFCTL_MODULE_H */
