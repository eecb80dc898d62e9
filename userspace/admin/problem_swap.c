// SPDX-License-Identifier: GPL-2.0
/* What keeps zram and zswap from saving memory through huffcomp. */
#include <glob.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cli/clock.h"
#include "problem.h"
#include "room.h"
#include "unit.h"

#define USE_ZRAM	"run 'sudo huffctl use zram'"
#define USE_ZSWAP	"run 'sudo huffctl use zswap'"
#define OR_USE_ZSWAP	"or swap to a disk and " USE_ZSWAP
#define AT_EVERY_BOOT	"; for every boot, add --permanent"
#define DROP_UNIT	"sudo systemctl disable --now " ZSWAP_UNIT
#define DISABLE_ZSWAP	"echo 0 | sudo tee " ZSWAP_PARAMETERS "enabled"
#define WAIT_FOR_PAGES	"wait for them to be used or freed"

#define KEEP_ONE \
	"keep one, with 'huffctl use zram' or, given a disk, 'huffctl use zswap'; " \
	"or run '" DISABLE_ZSWAP "' and boot with zswap.enabled=0"
#define KEEP_ONE_WITH_UNIT \
	"to keep zram, run '" DROP_UNIT " && " DISABLE_ZSWAP "'; " \
	"to keep zswap, given a disk, 'sudo huffctl use zswap --permanent'"

/* Written by huffcomp-zram. */
#define PENDING_BUILDS		"/var/lib/huffcomp-zram/pending/"

#define PLAIN_PATH_CHARACTERS \
	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-+:@"

static void diagnose_pending(struct problems *problems)
{
	char *kernels = NULL;
	glob_t markers = {};

	glob(PENDING_BUILDS "*", 0, NULL, &markers);
	for (size_t i = 0; i < markers.gl_pathc; i++) {
		const char *release = markers.gl_pathv[i] + strlen(PENDING_BUILDS);
		char *modules = xasprintf("/lib/modules/%s/kernel", release);

		if (!access(modules, F_OK))
			xappend(&kernels, "%s%s", kernels ? " and " : "", release);
		free(modules);
	}
	if (kernels)
		problem_add(problems, ZRAM_PENDING,
			    "connect to a network, and wait for huffcomp-zram-retry.service or run 'sudo huffcomp-zram update'",
			    "the new zram for Linux %s is pending, since its source could not be downloaded",
			    kernels);
	free(kernels);
	globfree(&markers);
}

static const char *stock_zram_remedy(void)
{
	struct utsname kernel;
	char *replacement;

	if (access("/sys/module/zram/initstate", F_OK))
		return "zram is built in: build a kernel with 'make in-tree', " OR_USE_ZSWAP;
	if (access(NEW_ZRAM_RULE, F_OK))
		return USE_ZRAM ", or 'sudo huffcomp-zram enable' and reboot, " OR_USE_ZSWAP;
	uname(&kernel);
	replacement = installed_module(kernel.release, "/huffcomp-zram.ko");
	if (!replacement)
		return "the new zram is not loaded: run 'sudo huffcomp-zram update' and reboot";
	free(replacement);
	return "the new zram is built: reboot, or if you have, run 'sudo huffcomp-zram update'";
}

/* zswap does not need the new zram for that. */
static bool serves_only_as_reserve(const struct zram_list *zram)
{
	bool has_reserve = false;

	for_each_device(device, zram) {
		if (device->sizes[ZRAM_DISKSIZE] && !device->is_reserve)
			return false;
		has_reserve |= device->is_reserve;
	}
	return has_reserve;
}

/**
 * diagnose_zram() - look for a zram driver that cannot use huffcomp, now or after a reboot
 * @problems: gains what is found
 * @zram: the devices
 */
void diagnose_zram(struct problems *problems, const struct zram_list *zram)
{
	diagnose_pending(problems);
	if (zram->count && zram->devices[0].refuses_huffcomp && !serves_only_as_reserve(zram))
		problem_add(problems, STOCK_ZRAM, stock_zram_remedy(),
			    "this kernel's stock zram has a fixed list of algorithms and cannot use huffcomp");
}

static const char *zram_swap(const struct zram_list *zram)
{
	for (size_t i = 0; i < zram->count; i++)
		if (zram->devices[i].swap && !zram->devices[i].is_reserve)
			return zram->devices[i].name;
	return NULL;
}

static bool asked_for_at_boot(void)
{
	char name[ALGORITHM_NAME_SIZE];

	return boot_option("zswap.compressor", name, sizeof(name)) && is_huffcomp(name);
}

/* Whether our unit has run in this boot, or should have. */
static bool asked_for_by_unit(void)
{
	u64 enabled = unit_enabled_since(ZSWAP_UNIT);

	return !in_container() &&
	       (unit_active_since(ZSWAP_UNIT) || (enabled && enabled < boot_time()));
}

/* @state ends a sentence that starts with what the unit is for. */
static bool diagnose_unit(struct problems *problems, enum problem_id id, const char *state)
{
	if (asked_for_by_unit()) {
		problem_add(problems, id,
			    "run 'sudo systemctl restart " ZSWAP_UNIT "'; or, if that was meant, '"
			    DROP_UNIT "'",
			    ZSWAP_UNIT " asks for zswap with huffcomp, but zswap %s", state);
		return true;
	}
	if (!in_container() && unit_is_enabled(ZSWAP_UNIT))
		note_add(problems, PENDING_ZSWAP,
			 ZSWAP_UNIT " is enabled, but zswap %s until it is started", state);
	return false;
}

static void diagnose_disabled(struct problems *problems)
{
	char unused[8];

	if (diagnose_unit(problems, ZSWAP_DISABLED, "is disabled"))
		return;
	/* Whoever gave zswap.enabled has thought about it. */
	if (asked_for_at_boot() && !boot_option("zswap.enabled", unused, sizeof(unused)))
		problem_add(problems, ZSWAP_DISABLED, USE_ZSWAP AT_EVERY_BOOT,
			    "the kernel's command line gives zswap huffcomp, but does not enable zswap");
}

static void diagnose_other_compressor(struct problems *problems, const char *compressor)
{
	char *state = xasprintf("uses %s", compressor);

	if (!diagnose_unit(problems, ZSWAP_FALLBACK, state) && asked_for_at_boot())
		problem_add(problems, ZSWAP_FALLBACK,
			    USE_ZSWAP AT_EVERY_BOOT " or put huffcomp in the initramfs",
			    "the kernel's command line gives zswap huffcomp, but it uses %s, as when the module was not there in time",
			    compressor);
	free(state);
}

static void diagnose_before_zram(struct problems *problems, const char *device)
{
	bool by_unit = !in_container() &&
		       (unit_is_enabled(ZSWAP_UNIT) || unit_active_since(ZSWAP_UNIT));

	problem_add(problems, ZSWAP_BEFORE_ZRAM, by_unit ? KEEP_ONE_WITH_UNIT : KEEP_ONE,
		    "zswap is in front of the swap on %s%s: it takes the pages first, and those it passes on are compressed again",
		    device, by_unit ? ", since " ZSWAP_UNIT " enables it at boot" : "");
}

static void diagnose_allocator(struct problems *problems, const char *allocator)
{
	int most = !strcmp(allocator, "zbud") ? 2 : !strcmp(allocator, "z3fold") ? 3 : 0;

	if (most)
		problem_add(problems, ZSWAP_ALLOCATOR,
			    USE_ZSWAP ", which selects " ZSMALLOC AT_EVERY_BOOT,
			    "zswap's allocator %s holds at most %d pages in one, however well they compress",
			    allocator, most);
}

static void diagnose_enabled(struct problems *problems, const struct zswap_state *zswap)
{
	if (!is_huffcomp(zswap->compressor)) {
		diagnose_other_compressor(problems, zswap->compressor);
		return;
	}
	diagnose_allocator(problems, zswap->allocator);
	if (!swap_totals_read().size)
		problem_add(problems, ZSWAP_NO_SWAP,
			    "make a swap partition or file on a disk (see mkswap(8)) and run 'sudo swapon PATH', or use zram instead, with 'huffctl use zram'",
			    "zswap gets no pages, since there is no swap behind it");
	if (!zswap->max_percent)
		problem_add(problems, ZSWAP_NO_ROOM,
			    "run 'echo 20 | sudo tee " ZSWAP_PARAMETERS "max_pool_percent'",
			    "zswap may use no memory, since its max_pool_percent is 0");
}

/* After a swapoff, zram-generator resets the device, and a swapon would race with that. */
static bool can_swap_again(const struct swap_list *swaps, const char *zram_device)
{
	for (size_t i = 0; i < swaps->count; i++) {
		const char *path = swaps->areas[i].path;

		if (path[strspn(path, PLAIN_PATH_CHARACTERS)] || access(path, F_OK))
			return false;
	}
	return swaps->count && !zram_device && !in_container() && swap_fits_in_memory();
}

static void append_swap_again(char **text, const struct swap_area *area)
{
	char priority[16] = "";

	if (area->priority >= 0)
		snprintf(priority, sizeof(priority), "-p %d ", area->priority);
	xappend(text, "%ssudo swapoff %s && sudo swapon %s%s", *text ? " && " : "", area->path,
		priority, area->path);
}

/* Each area by name, since "swapon -a" would bring back only those in fstab. */
static char *swap_again_remedy(const struct swap_list *swaps)
{
	char *commands = NULL, *text;

	for_each_area(area, swaps)
		if (!area->is_reserve)
			append_swap_again(&commands, area);
	/* Whichever comes last ranks last. */
	for_each_area(area, swaps)
		if (area->is_reserve)
			append_swap_again(&commands, area);
	text = xasprintf(WAIT_FOR_PAGES "; or, since all swapped pages fit in memory now, run '%s'",
			 commands);
	free(commands);
	return text;
}

static void diagnose_old_pool(struct problems *problems, const struct zswap_state *zswap,
			      const struct swap_list *swaps, const char *zram_device)
{
	bool was_ours = is_huffcomp(zswap->old_compressor);
	bool is_ours = is_huffcomp(zswap->compressor);
	const char *detail = "";
	char *remedy;

	if (!zswap->old_compressor[0] || (!was_ours && !is_ours))
		return;
	if (was_ours && !is_ours)
		detail = ", so the module cannot be unloaded or change its tables";
	else if (was_ours && is_huffcomp_max(zswap->old_compressor) ==
			     is_huffcomp_max(zswap->compressor))
		detail = ", with the previous allocator";
	remedy = can_swap_again(swaps, zram_device) ? swap_again_remedy(swaps) :
						      xasprintf(WAIT_FOR_PAGES ", or reboot");
	problem_add(problems, ZSWAP_OLD_POOL, remedy,
		    "an old zswap pool still holds pages that %s compressed%s",
		    zswap->old_compressor, detail);
	free(remedy);
}

/**
 * diagnose_zswap() - look for a zswap that saves less than it was meant to
 * @problems: gains what is found
 * @zswap: its state
 * @zram: the zram devices
 *
 * A zswap that has nothing to do with huffcomp is left alone, unless it is in
 * the way of zram.
 */
void diagnose_zswap(struct problems *problems, const struct zswap_state *zswap,
		    const struct zram_list *zram)
{
	const char *device = zram_swap(zram);
	struct swap_list swaps;

	if (!zswap->present)
		return;
	swap_list_read(&swaps);
	if (zswap->enabled && device)
		diagnose_before_zram(problems, device);
	if (zswap->enabled)
		diagnose_enabled(problems, zswap);
	else if (!device)
		diagnose_disabled(problems);
	else if (!in_container() && unit_is_enabled(ZSWAP_UNIT))
		note_add(problems, PENDING_ZSWAP,
			 ZSWAP_UNIT " is enabled, and puts zswap in front of %s at the next boot",
			 device);
	diagnose_old_pool(problems, zswap, &swaps, device);
}
