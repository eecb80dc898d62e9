/* SPDX-License-Identifier: GPL-2.0 */
/* What "use" keeps on file: the admin's choice, and how the machine was before. */
#ifndef HUFFCTL_USE_RECORD_H
#define HUFFCTL_USE_RECORD_H

#include "admin/zswap.h"
#include "layout.h"

#define RECORD_FOLDER	"/var/lib/huffcomp"
#define CHOICE_FOLDER	"/etc/huffcomp"
/* zram-generator may need this before /var is there. */
#define CHOICE_FILE	CHOICE_FOLDER "/use.conf"
#define LIVE_CHOICE	STATE_FOLDER "/use.conf"

/* Owners count a device's size in MiB. */
#define SIZE_UNIT	BIT_ULL(20)

enum target {
	TARGET_NONE,
	TARGET_ZRAM,
	TARGET_ZSWAP,
};

/* Where room may be added: in the first zram device, only behind the disks, or nowhere. */
enum growth {
	GROWTH_ANY,
	GROWTH_BEHIND,
	GROWTH_NONE,
	NR_GROWTHS
};

/**
 * struct choice - what was asked for; a later "use" changes only what it names
 * @target: what is to use huffcomp
 * @size: of the zram device, or 0 to go by the rule
 * @level: huffcomp's, or %LEVEL_NONE
 * @secondary: the device has huffcomp-max as its secondary algorithm
 * @timer: the timer for recompression runs
 * @keep_zram: zswap leaves swap on zram as it is; this is never inherited
 * @growth: what the machine allowed at the time, which a boot does not go beyond
 */
struct choice {
	enum target target;
	u64 size;
	int level;
	bool secondary;
	bool timer;
	bool keep_zram;
	enum growth growth;
};

enum sysctl_id {
	SYSCTL_SWAPPINESS,
	SYSCTL_PAGE_CLUSTER,
	NR_SYSCTLS
};

extern const char *const sysctl_names[NR_SYSCTLS];

enum unit_id {
	UNIT_BOOT,
	UNIT_ZSWAP,
	UNIT_TIMER,
	NR_UNITS
};

extern const char *const unit_names[NR_UNITS];

/**
 * struct baseline - the machine before the first "use"
 * @layout: its swap on zram, in an array to free()
 * @reserve: the size of the one that huffcomp-zswap.service had added, or 0
 * @had_driver: zram was loaded
 * @zswap: as far as it can be set
 * @sysctls: their values
 * @enabled: which of our units were
 * @level: the module's
 */
struct baseline {
	struct zram_list layout;
	u64 reserve;
	bool had_driver;
	struct zswap_state zswap;
	int sysctls[NR_SYSCTLS];
	bool enabled[NR_UNITS];
	int level;
};

int sysctl_value(enum sysctl_id id);

bool choice_take(struct choice *choice, const struct conf_line *line);
void choice_read(struct choice *choice, bool permanent);
bool admins_size_counts(const struct owner *owner, const struct choice *choice);
int choice_save(const struct choice *choice, bool permanent);

void baseline_take(struct baseline *baseline);
int baseline_update(struct baseline *baseline);
bool baseline_read(struct baseline *baseline);
int baseline_save(const struct baseline *baseline, bool permanent);

int records_forget_permanent(const struct baseline *baseline);
int records_forget_live(void);

#endif /* HUFFCTL_USE_RECORD_H */
