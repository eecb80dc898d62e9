/* SPDX-License-Identifier: GPL-2.0 */
/* What we keep on file. file-formats.rst describes it, and later releases must go on reading it. */
#ifndef HUFFCTL_MACHINE_STATE_H
#define HUFFCTL_MACHINE_STATE_H

#include "units.h"
#include "zswap.h"

#define STATE_VERSION	1
/* Emptied at boot, as the devices are. */
#define STATE_FOLDER	"/run/huffcomp"
#define LOCK_FILE	STATE_FOLDER "/use.lock"
#define DROP_INS	"/systemd/zram-generator.conf.d"
/* Owners count a device's size in MiB. */
#define SIZE_UNIT	BIT_ULL(20)

/**
 * enum state_file - our files
 * @FILE_WISH: what "use --permanent" asked for
 * @FILE_BASELINE: how the machine was before
 * @FILE_LIVE_WISH: a wish for this boot alone, which comes first
 * @FILE_LIVE_BASELINE: likewise
 * @FILE_JOURNAL: the swap that there was, while a run is changing it
 * @FILE_RAISED: the disks that we gave a priority, a line each
 * @FILE_SPILL: names the file of --spill, for as long as that exists
 * @FILE_DRIVER: it was we who enabled the new zram. huffcomp-zram knows this one too.
 * @FILE_CONVERGED: our unit has had its say in this boot
 * @FILE_TRAFFIC: the counts when zswap was switched
 * @FILE_EXTRA_COST: see &state.extra_cost
 * @FILE_ZSWAP_SLEEPS: zswap is off for a hibernation
 * @FILE_ZRAM_SLEEPS: likewise
 * @FILE_FALLBACK: tells zram-generator what to use on a boot without huffcomp
 * @FILE_STARTING: tells it of one device, while we have it start that
 * @FILE_OLD_DROP_IN: told it to use huffcomp, in release 0.3.0
 * @FILE_OLD_LIVE_DROP_IN: likewise, for one boot
 * @NR_FILES: how many there are
 */
enum state_file {
	FILE_WISH,
	FILE_BASELINE,
	FILE_LIVE_WISH,
	FILE_LIVE_BASELINE,
	FILE_JOURNAL,
	FILE_RAISED,
	FILE_SPILL,
	FILE_DRIVER,
	FILE_CONVERGED,
	FILE_TRAFFIC,
	FILE_EXTRA_COST,
	FILE_ZSWAP_SLEEPS,
	FILE_ZRAM_SLEEPS,
	FILE_FALLBACK,
	FILE_STARTING,
	FILE_OLD_DROP_IN,
	FILE_OLD_LIVE_DROP_IN,
	NR_FILES
};

enum target { TARGET_NONE, TARGET_ZRAM, TARGET_ZSWAP, NR_TARGETS };
/* Where room may be added: in the first zram device, only behind the disks, or nowhere. */
enum growth { GROWTH_ANY, GROWTH_BEHIND, GROWTH_NONE, NR_GROWTHS };
enum sysctl_id { SYSCTL_SWAPPINESS, SYSCTL_PAGE_CLUSTER, NR_SYSCTLS };

extern const char *const state_paths[NR_FILES];
extern const char *const target_names[NR_TARGETS];
extern const char *const growth_names[NR_GROWTHS];
extern const char *const sysctl_names[NR_SYSCTLS];

/**
 * struct wish - what was asked for; a later "use" changes only what it names
 * @target: what is to use huffcomp
 * @size: of the zram device, or 0 to go by the rule
 * @pool: zswap's share of RAM in percent, or 0 to go by the rule
 * @level: huffcomp's, or %LEVEL_NONE
 * @secondary: 1 for huffcomp-max as the secondary algorithm, 0 for none, -1 for as it is
 * @timer: the timer for recompression runs
 * @keep_zram: zswap leaves swap on zram as it is; this is never inherited
 * @growth: what the machine allowed at the time, which a boot does not go beyond
 * @disks: how many swap areas on a disk it had then, for which a boot waits
 */
struct wish {
	enum target target;
	u64 size;
	int pool;
	int level;
	int secondary;
	bool timer;
	bool keep_zram;
	enum growth growth;
	int disks;
};

#define NO_WISH		((struct wish){ .level = LEVEL_NONE, .secondary = -1 })

/**
 * struct baseline - the machine before the first "use"
 * @layout: its swap on zram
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
	bool enabled[UNIT_DEFAULTS];
	int level;
};

/**
 * struct journal - the swap that there was when a run began to change it
 * @devices: the zram devices, with the reserve
 * @disks: the disks that the run is to switch off and on
 * @temporary: the names of the devices that are to go once they are no swap
 */
struct journal {
	struct zram_list devices;
	struct swap_list disks;
	struct paths temporary;
};

/**
 * struct state - all of it
 * @texts: that of each file, or NULL
 * @is_dated: the file is sound, but from release 0.3.0, which gave it no version
 * @damaged: the file that should hold the baseline and does not, or NULL
 * @flaws: what is wrong with any of them
 * @lasting: the wish for later boots
 * @lasting_lines: where that is written
 * @wish: the one in force
 * @has_baseline: there has been a "use", and @baseline is from before it
 * @baseline: the one in force
 * @journal: valid if it has a text
 * @traffic: the counts when zswap was switched, or else 0
 * @extra_cost: the share of its size that a page would take in addition, in the zswap of
 *	@baseline; or NaN
 * @is_busy: another process is changing the machine
 */
struct state {
	const char *texts[NR_FILES];
	bool is_dated[NR_FILES];
	const char *damaged;
	struct flaws flaws;
	struct wish lasting;
	struct conf lasting_lines;
	struct wish wish;
	bool has_baseline;
	struct baseline baseline;
	struct journal journal;
	struct traffic traffic;
	double extra_cost;
	bool is_busy;
};

void state_read(struct state *state);
const char *wish_text(const struct wish *wish);
const char *baseline_text(const struct baseline *baseline, bool lasts);
const char *traffic_text(const struct traffic *traffic);
const char *journal_text(const struct journal *journal);

#endif /* HUFFCTL_MACHINE_STATE_H */
