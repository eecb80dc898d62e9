// SPDX-License-Identifier: GPL-2.0
/*
 * How much swap on zram a machine gets. performance.rst has the reasons for the shares.
 *
 * Pages that do not compress never fill a large device, since RAM runs out first. So
 * whatever waits for zram to be full would wait for ever: a disk behind it, or an OOM
 * daemon. A disk can have the room added behind it, in a reserve. For the rest, none is added.
 */
#include "admin/protection.h"
#include "cost.h"
#include "order.h"
#include "size.h"

/* So much fills up before RAM does, even if nothing compresses. */
#define SAFE_PERCENT		50
/* Behind zswap, which gains nothing from a disk once that has no free slot. */
#define ZSWAP_PERCENT		100
/* The most that programs can be promised. The kernel needs the rest. */
#define HONOURED_PERCENT	75
/* Less is not worth a device. */
#define LEAST_PERCENT		6

static u64 share_of_ram(unsigned int percent)
{
	return meminfo_bytes("MemTotal:") * percent / 100 >> 20 << 20;
}

static u64 remainder_of(u64 whole, u64 part)
{
	u64 rest = (whole - min(whole, part)) >> 20 << 20;

	return rest < share_of_ram(LEAST_PERCENT) ? 0 : rest;
}

/**
 * uncommitted_ram() - find how much RAM is safe from programs under strict overcommit
 *
 * Return: the bytes that zram or zswap may take, with every promise still kept.
 */
u64 uncommitted_ram(void)
{
	u64 for_programs = meminfo_bytes("MemAvailable:") + resident_bytes();

	return remainder_of(min(for_programs, share_of_ram(HONOURED_PERCENT)),
			    meminfo_bytes("CommitLimit:") - meminfo_bytes("SwapTotal:"));
}

static __printf(3, 4) bool restrain(struct sizes *sizes, enum growth growth, const char *why, ...)
{
	va_list args;

	sizes->growth = growth;
	va_start(args, why);
	vsnprintf(sizes->why, sizeof(sizes->why), why, args);
	va_end(args);
	return true;
}

static bool heed_protections(struct sizes *sizes)
{
	const char *daemon = oom_daemon_read().name;

	if (overcommit_is_strict())
		return restrain(sizes, GROWTH_NONE,
				"with vm.overcommit_memory=2 programs are promised all of swap");
	if (daemon)
		return restrain(sizes, GROWTH_NONE, "%s acts only once swap is nearly full",
				daemon);
	if (can_hibernate() && !swap_on_disk())
		return restrain(sizes, GROWTH_NONE, "the machine hibernates to a disk that is off");
	return false;
}

static bool heed_disks(struct sizes *sizes, const struct zram_list *front)
{
	for_each_device(device, front)
		if (disk_is_behind(device))
			return restrain(sizes, can_rank_last(front) ? GROWTH_BEHIND : GROWTH_NONE,
					"the kernel uses the swap on disk only once zram is full");
	return false;
}

static bool heed_admin(struct sizes *sizes, const struct owner *owner,
		       const struct zram_list *front)
{
	char *place = admins_size_place(owner);
	bool heeded = place && restrain(sizes, GROWTH_NONE, "%s sets it", place);

	free(place);
	if (heeded)
		return true;
	if (owner->is_admins && front->devices[0].swap)
		return restrain(sizes, GROWTH_NONE, "a file under /etc sets it up");
	for_each_device(device, front) {
		const char *limit = conf_value(&owner->settings, device->name, LIMIT_KEY);

		if (device->memory_limit || (limit[0] && strcmp(limit, "0")))
			return restrain(sizes, GROWTH_NONE,
					"%s has a memory limit, at which the machine can hang",
					device == front->devices ? "it" : device->name);
		if (device != front->devices && device->backing[0])
			return restrain(sizes, GROWTH_NONE, "%s, which writes back, is behind it",
					device->name);
	}
	return false;
}

/* Returns 0 if the owner does not tell. */
static u64 owners_size(const struct owner *owner, const char *name)
{
	struct zram_device device = {};

	if (generator_swaps_on(owner, name))
		generator_device(&owner->before, name, &device);
	else if (!is_script(owner) || !script_device(owner, false, &device) ||
		 strcmp(device.name, name))
		return 0;
	return device.sizes[ZRAM_DISKSIZE];
}

/* The size that a device would have without us, or 0 if it would not be there. */
static u64 own_size(const struct job *job, const struct zram_device *device)
{
	const struct zram_device *first = layout_find(&job->baseline.layout, device->name);
	u64 size = device->sizes[ZRAM_DISKSIZE], told = 0;

	/* With --size auto, an earlier --size is no longer a size to keep. */
	if (!job->has_record || !is_huffcomp(device->primary.name) ||
	    (!job->options.size_given && !sizes_are_close(size, share_of_ram(RULE_PERCENT))))
		return size;
	if (job->options.at_boot || admins_size_counts(&job->owner, &job->choice))
		told = owners_size(&job->owner, device->name);
	return told ?: first ? first->sizes[ZRAM_DISKSIZE] : 0;
}

/* A disk or a daemon may still be on its way, so a boot adds no more than "use" did. */
static void heed_boot(struct sizes *sizes, const struct job *job, enum growth earlier)
{
	if (job->options.at_boot && earlier > sizes->growth)
		restrain(sizes, earlier, "the machine was different when it was switched");
}

static void size_for_zram(struct sizes *sizes, const struct job *job, const struct zram_list *front)
{
	u64 now = front->devices[0].sizes[ZRAM_DISKSIZE], own = own_size(job, front->devices);
	u64 rule = share_of_ram(RULE_PERCENT), safe = share_of_ram(SAFE_PERCENT);

	sizes->is_for_safety = heed_protections(sizes);
	if (!sizes->is_for_safety && !heed_admin(sizes, &job->owner, front))
		sizes->is_for_safety = heed_disks(sizes, front);
	heed_boot(sizes, job, job->choice.growth);
	/* An owner's settings have the rule in them, if "use" went by that. */
	if (job->owner.kind != OWNER_NONE && !sizes_are_close(now, rule))
		heed_boot(sizes, job, GROWTH_BEHIND);
	sizes->by_rule = !job->choice.size && sizes->growth == GROWTH_ANY &&
			 (own < rule || sizes_are_close(own, rule));
	sizes->first = job->choice.size ?: sizes->by_rule ? rule : own ?:
		       overcommit_is_strict() ? min(safe, uncommitted_ram()) : safe;
	if (!job->choice.size && sizes_are_close(now, sizes->first))
		sizes->first = now;
	if (!job->choice.size && sizes->growth == GROWTH_BEHIND && swap_on_disk())
		sizes->reserve = remainder_of(rule, layout_size(front) - now + sizes->first);
}

/* The reserve also takes the place of the devices that go. */
static void size_for_zswap(struct sizes *sizes, const struct job *job,
			   const struct zram_list *front)
{
	struct zram_list now = layout_read();
	u64 kept = layout_size(front), own = layout_size(&job->baseline.layout);
	u64 so_far = layout_size(&now) - kept + reserve_read().sizes[ZRAM_DISKSIZE];

	sizes->is_for_safety = swap_on_disk() && heed_protections(sizes);
	if (job->lasting.target == TARGET_ZSWAP)
		heed_boot(sizes, job, job->lasting.growth);
	if (!swap_on_disk()) {
		sizes->reserve = so_far;
	} else if (!can_rank_last(&now)) {
		restrain(sizes, GROWTH_NONE, "no device can rank behind a disk without a priority");
	} else if (sizes->growth != GROWTH_NONE) {
		sizes->reserve = max(round_up(so_far, SIZE_UNIT), share_of_ram(ZSWAP_PERCENT));
	} else {
		own = overcommit_is_strict() ? own : max(own, share_of_ram(SAFE_PERCENT));
		sizes->reserve = remainder_of(own, kept);
	}
	free(now.devices);
}

/**
 * decide_sizes() - decide how much swap on zram the machine is to have
 * @job: the job, whose choice says whether that is for zram or for zswap
 * @front: the devices that are to be swap, but for the reserve, with the sizes that they
 *	have now. For zram there is at least one, which has no size if it is to be added.
 *
 * Return: the sizes.
 */
struct sizes decide_sizes(const struct job *job, const struct zram_list *front)
{
	struct sizes sizes = {};

	if (job->choice.target == TARGET_ZSWAP)
		size_for_zswap(&sizes, job, front);
	else
		size_for_zram(&sizes, job, front);
	return sizes;
}
