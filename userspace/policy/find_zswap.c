// SPDX-License-Identifier: GPL-2.0
/* What keeps zswap from saving as much as it was meant to. */
#include "findings.h"
#include "parts.h"

#define DROP_UNIT	"sudo systemctl disable --now " ZSWAP_UNIT
#define DISABLE_ZSWAP	"echo 0 | sudo tee " ZSWAP_PARAMETERS "enabled"
#define WAIT_FOR_PAGES	"wait for them to be used or freed"
#define PLAIN_PATH_CHARACTERS \
	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-+:@"

/* A container's units are not the machine's. */
static struct unit zswap_unit(const struct machine *machine)
{
	return machine->kernel.in_container ? (struct unit){} : machine->units[UNIT_ZSWAP];
}

/* Returns whether the command line is left to be asked. @state ends a sentence about zswap. */
static bool find_unmet(struct findings *findings, enum problem_id id, const char *state)
{
	const struct machine *machine = findings->machine;
	const struct unit unit = zswap_unit(machine);

	if (unit.active || (unit.enabled && unit.enabled < machine->kernel.booted)) {
		problem_add(findings, id,
			    "run 'sudo systemctl restart " ZSWAP_UNIT "'",
			    ZSWAP_UNIT " asks for zswap with huffcomp, but zswap %s", state);
		return false;
	}
	if (unit.enabled)
		note_add(findings, PENDING_ZSWAP,
			 ZSWAP_UNIT " is enabled, but zswap %s until it is started", state);
	return is_huffcomp(boot_option(&machine->kernel, "zswap.compressor") ?: "");
}

static void find_in_enabled(struct findings *findings)
{
	const struct zswap_state *zswap = &findings->machine->zswap;
	int most = pages_in_one(zswap->allocator);

	if (!is_huffcomp(zswap->compressor)) {
		if (find_unmet(findings, ZSWAP_FALLBACK, formatted("uses %s", zswap->compressor)))
			problem_add(findings, ZSWAP_FALLBACK,
				    formatted("%s; or put huffcomp in the initramfs",
					      use_remedy(findings, TARGET_ZSWAP, OR_FOR_GOOD)),
				    "the kernel's command line gives zswap huffcomp, but it uses %s, as when the module was not there in time",
				    zswap->compressor);
		return;
	}
	if (most)
		problem_add(findings, ZSWAP_ALLOCATOR,
			    use_remedy(findings, TARGET_ZSWAP, OR_FOR_GOOD),
			    "zswap's allocator %s holds at most %d pages in one, however well they compress",
			    zswap->allocator, most);
	if (!findings->machine->memory.swap)
		problem_add(findings, ZSWAP_NO_SWAP,
			    "make a swap partition or file on a disk (see mkswap(8)) and run 'sudo swapon PATH'",
			    "zswap gets no pages, since there is no swap behind it");
	if (!zswap->max_percent)
		problem_add(findings, ZSWAP_NO_ROOM,
			    "run 'echo 20 | sudo tee " ZSWAP_PARAMETERS "max_pool_percent'",
			    "zswap may use no memory, since its max_pool_percent is 0");
}

static const char *and_swap_again(const char *commands, const struct swap_area *area)
{
	return formatted("%s%ssudo swapoff %s && sudo swapon %s%s", commands,
			 commands[0] ? " && " : "", area->path,
			 area->priority < 0 ? "" : formatted("-p %d ", area->priority), area->path);
}

/*
 * Each area by name, since "swapon -a" would bring back only those in fstab. After a swapoff,
 * zram-generator resets its device, and a swapon would race with that.
 */
static const char *old_pool_remedy(const struct machine *machine)
{
	const char *commands = "";
	bool can = machine->swaps.count && !swap_with_role(machine, ROLE_FRONT) &&
		   !machine->kernel.in_container && swap_fits_in_memory(machine);

	for_each_area(area, &machine->swaps) {
		can &= area->has_path && !area->path[strspn(area->path, PLAIN_PATH_CHARACTERS)];
		if (area->role == ROLE_DISK)
			commands = and_swap_again(commands, area);
	}
	/* Whichever comes last ranks last. */
	for_each_area(area, &machine->swaps)
		if (area->role == ROLE_RESERVE)
			commands = and_swap_again(commands, area);
	if (!can)
		return WAIT_FOR_PAGES ", or reboot";
	return formatted(WAIT_FOR_PAGES "; or, since all swapped pages fit in memory now, run '%s'",
			 commands);
}

static void find_old_pool(struct findings *findings)
{
	const struct zswap_state *zswap = &findings->machine->zswap;
	bool was_ours = is_huffcomp(zswap->old_compressor);
	bool is_ours = is_huffcomp(zswap->compressor);
	const char *detail = "";

	/* After "use previous", our pages just drain. */
	if (!zswap->old_compressor[0] ||
	    (!is_ours && (!was_ours || !findings->machine->state.wish.target)))
		return;
	if (was_ours && !is_ours)
		detail = ", so the module cannot be unloaded or change its tables";
	else if (was_ours && is_huffcomp_max(zswap->old_compressor) ==
			     is_huffcomp_max(zswap->compressor))
		detail = ", with the previous allocator";
	problem_add(findings, ZSWAP_OLD_POOL, old_pool_remedy(findings->machine),
		    "an old zswap pool still holds pages that %s compressed%s",
		    zswap->old_compressor, detail);
}

/* The one that "huffctl use" would keep. */
static const char *keep_one(const struct machine *machine, bool by_unit)
{
	const struct plan plan = plan_of_choice(machine);

	if (!plan.code && plan.wish.target == TARGET_ZSWAP &&
	    is_huffcomp(machine->zswap.compressor))
		return by_unit ? "run 'sudo huffctl use zswap --permanent'" :
				 "run 'sudo huffctl use zswap'";
	/* The wish would bring zswap back. */
	if (!by_unit && machine->state.wish.target == TARGET_ZSWAP)
		return formatted("run 'sudo huffctl use %s%s'", plan.code ? "previous" : "zram",
				 machine->state.lasting.target && !plan.code ? " --permanent" : "");
	return by_unit ? "run '" DROP_UNIT " && " DISABLE_ZSWAP "'" :
			 "run '" DISABLE_ZSWAP "', and boot with zswap.enabled=0";
}

/**
 * find_in_zswap() - look for a zswap that saves less than it was meant to
 * @findings: gains what is found
 *
 * A zswap that has nothing to do with huffcomp is left alone, unless it is in
 * the way of zram.
 */
void find_in_zswap(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct zram_list front = front_of(machine);
	const struct unit unit = zswap_unit(machine);
	bool by_unit = unit.enabled || unit.active;

	if (!machine->zswap.present)
		return;
	if (machine->zswap.enabled && front.count)
		problem_add(findings, ZSWAP_BEFORE_ZRAM, keep_one(machine, by_unit),
			    "zswap is in front of the swap on %s%s: it takes the pages first, and those it passes on are compressed again",
			    front.devices->name,
			    by_unit ? ", since " ZSWAP_UNIT " enables it at boot" : "");
	if (machine->zswap.enabled)
		find_in_enabled(findings);
	else if (front.count && unit.enabled)
		note_add(findings, PENDING_ZSWAP,
			 ZSWAP_UNIT " is enabled, and puts zswap in front of %s at the next boot",
			 front.devices->name);
	/* Whoever gave zswap.enabled has thought about it. */
	else if (!front.count && find_unmet(findings, ZSWAP_DISABLED, "is disabled") &&
		 !boot_option(&machine->kernel, "zswap.enabled"))
		problem_add(findings, ZSWAP_DISABLED,
			    use_remedy(findings, TARGET_ZSWAP, OR_FOR_GOOD),
			    "the kernel's command line gives zswap huffcomp, but does not enable zswap");
	find_old_pool(findings);
}
