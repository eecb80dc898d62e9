/* SPDX-License-Identifier: GPL-2.0 */
/* What plans and findings are made of. */
#ifndef HUFFCTL_POLICY_PARTS_H
#define HUFFCTL_POLICY_PARTS_H

#include "cli/text.h"
#include "plan.h"

/* The remedy, in each refusal for lack of memory. */
#define FREE_ABOUT	"; free about %s of memory"

/* Nearest to huffcomp in size, and in the stock zram too. */
#define STAND_IN	"zstd"
/* From Linux 6.19, all areas without a priority have this one. Before, each has a lower one. */
#define SHARED_PRIORITY	(-1)

static inline bool is_ranked_by_age(int priority)
{
	return priority < SHARED_PRIORITY;
}

static inline struct zram_list front_of(const struct machine *machine)
{
	return zram_with_role(&machine->zram, ROLE_FRONT);
}

/* Without a shrinker, pages stay in the pool even as memory runs out. See performance.rst. */
static inline unsigned int our_pool_percent(const struct zswap_state *zswap)
{
	return zswap->has_shrinker ? 40 : 30;
}

/* The kernel and the programs that run need the rest of RAM. */
static inline u64 most_for_pool(const struct memory *memory)
{
	return round_up(memory->ram * 80 / 100, SIZE_UNIT);
}

/* Each owner rounds in its own way, and each kernel leaves a different amount of RAM. */
static inline bool sizes_are_close(u64 one, u64 other)
{
	return max(one, other) - min(one, other) <= other / 32;
}

/**
 * struct replacement - a change of the swap on zram
 * @wanted: the devices that are to be swap; any other stops being that
 * @reserve: the one that is to be behind the disks, unless its size is 0
 * @reload: the stock zram must make way for the new one
 * @keeps_bridge: one that is there stays
 */
struct replacement {
	struct zram_list wanted;
	struct zram_device reserve;
	bool reload;
	bool keeps_bridge;
};

/**
 * struct course - what a replacement has to stop and start
 * @leaving: the areas to drain
 * @coming: the devices to start, from the highest priority down
 * @starts_reserve: the reserve is to be started too, after those
 * @has_gap: some of what is coming has to wait for what is leaving
 * @bridge: what stands in meanwhile; it has a size of 0 if there is to be no new one
 */
struct course {
	struct swap_list leaving;
	struct zram_list coming;
	bool starts_reserve;
	bool has_gap;
	struct zram_device bridge;
};

/**
 * struct sizes - how much swap on zram a machine gets
 * @first: the size of the first device, or 0 if it can safely have none
 * @reserve: the size of the device behind the disks, or 0
 * @growth: how far the machine lets zram grow
 * @is_for_safety: more would do harm, and not only go against the admin's settings
 * @why: why @growth is not %GROWTH_ANY, to follow "since"
 */
struct sizes {
	u64 first;
	u64 reserve;
	enum growth growth;
	bool is_for_safety;
	const char *why;
};

/* plan.c */
__printf(3, 4) int refuse(struct plan *plan, int code, const char *format, ...);
__printf(2, 3) void advise(struct plan *plan, const char *format, ...);
__printf(4, 5) struct step *add_step(struct plan *plan, enum step_kind kind, const char *name,
				     const char *text, ...);
void add_write(struct plan *plan, const char *path, const char *old, const char *text);
void add_file(struct plan *plan, enum state_file id, const char *text);
struct step *add_unit(struct plan *plan, const char *unit, const char *action, const char *undoing);

/* settings.c */
void add_enabling(struct plan *plan, enum unit_id id, bool wanted);
void add_timer(struct plan *plan, bool wanted);
void add_sysctls(struct plan *plan, bool for_zram);
void add_level(struct plan *plan, int level);
struct step *add_zswap_switch(struct plan *plan, bool enabled);
void add_zswap(struct plan *plan, const struct zswap_state *wanted);
const struct zram_device *level_pinned_by(const struct zram_list *zram);

/* layout.c */
struct zram_device reserve_in(const struct zram_list *devices);
struct zram_device reserve_of(u64 size, const struct zram_device *model);
u64 layout_size(const struct zram_list *layout);
u64 swap_with_role(const struct machine *machine, enum role role);
bool is_our_doing(const struct zram_device *device);
bool device_is(const struct zram_device *device, const struct zram_device *wanted);
void add_under_free_name(struct zram_list *layout, const struct zram_device *device,
			 const struct machine *machine);
struct zram_list devices_to_add(const struct plan *plan, bool as_owner_asks);
const char *describe_device(const struct zram_device *device, const struct machine *machine);

/* order.c */
struct swap_list disks_between(const struct machine *machine, int lowest, int highest);
bool disk_is_behind(const struct machine *machine, const struct zram_device *device);
bool can_rank_last(const struct machine *machine, const struct zram_list *devices);
struct swap_list overtaking_disks(const struct machine *machine, const struct zram_list *wanted,
				  const struct zram_device *device);
int priority_in_order(const struct machine *machine, const struct zram_list *wanted,
		      const struct zram_device *device);
bool are_quick_to_restart(struct plan *plan, const struct swap_list *disks, u64 more_pages);
struct swap_list raised_disks(const struct machine *machine);

/* move.c and cgroups.c */
const char *move_obstacle(struct plan *plan, const struct swap_list *leaving, u64 on_disk,
			  const struct zram_list *coming, const struct zram_list *receivers);
bool cgroups_have_room(const struct machine *machine, bool other_swap);
u64 cgroups_unswappable(const struct cgroups *cgroups);
const char *cgroup_limited_below(const struct cgroups *cgroups, u64 size, bool or_in_swap);
bool swap_fits_in_memory(const struct machine *machine);

/* course.c and replace.c */
void course_find(struct course *course, const struct plan *plan, const struct replacement *change);
const char *reserve_obstacle(struct plan *plan, const struct replacement *change);
const char *replace_obstacle(struct plan *plan, const struct replacement *change);
int replace_check(struct plan *plan, const struct replacement *change, const char *or_reboot);
void add_replacement(struct plan *plan, const struct replacement *change);
void add_disk_on(struct plan *plan, const struct swap_area *disk, int priority);
void add_limits(struct plan *plan, const struct zram_list *devices);

/* size.c */
u64 uncommitted_ram(const struct memory *memory);
struct sizes decide_sizes(const struct plan *plan, const struct zram_list *front);

/* choice.c and use*.c */
void plan_zram(struct plan *plan);
void advise_on_target(struct plan *plan);
bool zram_can_go(const struct machine *machine);
void plan_zswap(struct plan *plan);
void plan_previous(struct plan *plan);
bool driver_takes_huffcomp(const struct machine *machine);
const char *hibernation_obstacle(const struct plan *plan);
int check_hibernation(struct plan *plan);
int check_permanent(struct plan *plan);
void add_records(struct plan *plan);
void add_lasting(struct plan *plan);

#endif /* HUFFCTL_POLICY_PARTS_H */
