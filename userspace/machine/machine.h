/* SPDX-License-Identifier: GPL-2.0 */
/* One snapshot of the machine. All that is decided or reported goes by it, and by nothing else. */
#ifndef HUFFCTL_MACHINE_H
#define HUFFCTL_MACHINE_H

#include "defaults.h"
#include "module/module.h"
#include "modules.h"
#include "state.h"

#define SLEEP_HOOK	"/usr/lib/systemd/system-sleep/huffcomp"
#define HIBERNATE_UNIT	"hibernate.target"
#define SWAP_TARGET	"swap.target"

/**
 * enum depth - how much to read; each includes those before it
 * @OBSERVE_RUNNING: the kernel, the module, memory and swap
 * @OBSERVE_SETTINGS: all else that any user may look at
 * @OBSERVE_INSIDE: what it takes to set swap up again
 */
enum depth { OBSERVE_RUNNING, OBSERVE_SETTINGS, OBSERVE_INSIDE };

/**
 * struct oom_daemon - a program that kills others once memory and swap are both short
 * @name: its name, or NULL if there is none
 * @memory: it waits until only this share of RAM is available
 * @swap: and only this share of swap is free
 *
 * Both shares are 0 for one that is enabled, but does not run now.
 */
struct oom_daemon {
	const char *name;
	double memory;
	double swap;
};

/**
 * struct cgroup - one that has a limit; the amounts are in bytes, or %COUNT_UNKNOWN
 * @path: its folder
 * @memory_max: its limit on memory
 * @swap_max: its limit on swap
 * @limits_zswap: it has one on zswap
 * @used: its memory, less the page cache that it can drop at once
 * @swapped: what it has in swap
 * @resident: what it has in RAM that could be swapped
 */
struct cgroup {
	const char *path;
	u64 memory_max;
	u64 swap_max;
	bool limits_zswap;
	u64 used;
	u64 swapped;
	u64 resident;
};

/* The limits of cgroup v1 are not read. */
struct cgroups {
	struct cgroup *of;
	size_t count;
	bool are_v1;
};

/* @file is where sysctl's own files set it, and @other where something else does; or NULL. */
struct sysctl {
	int value;
	const char *file;
	const char *other;
};

/**
 * struct spill - the place for the file of --spill
 * @folder: as it was given, or NULL
 * @path: the file there
 * @is_in_memory: the folder is on no disk
 * @room: the bytes that are free there
 * @left: the files that earlier runs have left, there or elsewhere, and are no swap
 */
struct spill {
	const char *folder;
	const char *path;
	bool is_in_memory;
	u64 room;
	struct paths left;
};

/**
 * struct machine - the snapshot, whose lists and texts are in the arena
 * @kernel: the running one
 * @is_loaded: our module is
 * @module: valid only if so
 * @loading: whether it could be
 * @memory: RAM and swap
 * @swaps: the areas
 * @zram: the devices
 * @zswap: its state
 * @driver: which zram there is; this and the rest take %OBSERVE_SETTINGS
 * @has_systemd: it booted the machine
 * @units: ours
 * @timer_runs: that for recompression does; this takes %OBSERVE_INSIDE
 * @swap_is_masked: the admin wants no swap at boot
 * @fstab: what it says of swap
 * @has_swap_unit: an enabled unit seems to switch on swap that is not on zram
 * @can_hibernate: the kernel knows where its image goes, and the admin has not ruled that out
 * @has_sleep_hook: ours is installed
 * @daemon: what acts before the OOM killer
 * @cgroups: those with a limit
 * @sysctls: those that "use" sets
 * @zswap_rule: where a rule of udev's switches zswap off when zram changes, or NULL
 * @later_zswap_rule: likewise, for a device after the first
 * @pool_place: where the admin sets the size of its pool, or NULL
 * @traffic: the counts since the boot
 * @defaults: /etc/default/huffcomp
 * @state: our files
 * @spill: where pages may wait
 * @owners: all that could set zram up at boot, from owners_read()
 * @nr_owners: how many
 * @decode_failed_lately: from recent_read()
 * @measured: a bit for each codec that costs_measure() has tried
 * @saved_in_ram: the share that each would save on the pages in RAM
 */
struct machine {
	struct kernel kernel;
	bool is_loaded;
	struct module_info module;
	struct loading loading;
	struct memory memory;
	struct swap_list swaps;
	struct zram_list zram;
	struct zswap_state zswap;
	struct driver driver;
	bool has_systemd;
	struct unit units[NR_UNITS];
	bool timer_runs;
	bool swap_is_masked;
	struct fstab fstab;
	bool has_swap_unit;
	bool can_hibernate;
	bool has_sleep_hook;
	struct oom_daemon daemon;
	struct cgroups cgroups;
	struct sysctl sysctls[NR_SYSCTLS];
	const char *zswap_rule;
	const char *later_zswap_rule;
	const char *pool_place;
	struct traffic traffic;
	struct defaults defaults;
	struct state state;
	struct spill spill;
	struct owner *owners;
	size_t nr_owners;
	bool decode_failed_lately;
	unsigned int measured;
	double saved_in_ram[NR_COSTS];
};

int machine_read(struct machine *machine, enum depth depth, const char *spill_folder);
void machine_read_swap(struct machine *machine);
void costs_measure(struct machine *machine, int cost);
void recent_read(struct machine *machine);
void device_inspect(struct zram_device *device);
struct traffic traffic_read(const struct machine *machine);
u64 block_device_id(const char *path);

/* The parts of machine_read(). */
struct oom_daemon oom_daemon_read(const struct memory *memory);
struct cgroups cgroups_read(void);
void sysctls_read(struct machine *machine);
bool is_on_card(const char *path);
void inside_read(struct machine *machine);

#endif /* HUFFCTL_MACHINE_H */
