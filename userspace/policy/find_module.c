// SPDX-License-Identifier: GPL-2.0
/* Why the module is not loaded, and why zram cannot use it. */
#include "findings.h"
#include "parts.h"

#define NOT_LOADED	"the huffcomp module is not loaded"
#define REMEDY_BUILD	"install this kernel's headers, then run 'sudo dkms autoinstall', " \
			"or 'make && sudo make install' in huffcomp's source"

static bool option_lists(const struct kernel *kernel, const char *option, const char *name)
{
	return strstr(formatted(",%s,", boot_option(kernel, option) ?: ""),
		      formatted(",%s,", name));
}

/* Returns whether the kernel itself is in the way, so that no file could help. */
static bool find_in_kernel(struct findings *findings)
{
	const struct loading *loading = &findings->machine->loading;
	const struct kernel *kernel = &findings->machine->kernel;

	/* The module registers with netlink before it does with the crypto API. */
	if (kernel->lacks_networking || loading->is_registered)
		problem_add(findings, NO_NETLINK,
			    "build the kernel with CONFIG_NET and CONFIG_HUFFCOMP_NETLINK; zram and zswap need neither",
			    "this kernel has no netlink interface to huffcomp, so huffctl cannot reach it");
	else if (loading->is_built_in)
		problem_add(findings, BUILT_IN_FAILED,
			    option_lists(kernel, "initcall_blacklist", ALGORITHM "_init") ?
			    "take huffcomp_init off the kernel's initcall_blacklist, and reboot" :
			    "run 'sudo dmesg | grep huffcomp' to see why",
			    "huffcomp is built into this kernel, but did not start");
	else if (loading->is_unsupported)
		problem_add(findings, MODULES_UNSUPPORTED,
			    "boot a kernel that does, such as your distribution's; or build huffcomp into this one with 'make in-tree KSRC=DIR'",
			    NOT_LOADED ": this kernel loads no modules (CONFIG_MODULES is off)");
	else if (loading->is_disabled && boot_option(kernel, "nomodule"))
		problem_add(findings, MODULES_DISABLED,
			    "take nomodule off the kernel's command line, and reboot",
			    NOT_LOADED
			    ": this kernel loads no modules, since it was booted with nomodule");
	else if (loading->is_disabled)
		problem_add(findings, MODULES_DISABLED,
			    "have it loaded before that is set: run 'echo huffcomp | sudo tee /etc/modules-load.d/huffcomp.conf' and reboot",
			    NOT_LOADED
			    ": this kernel loads no more modules, since kernel.modules_disabled is set");
	else if (option_lists(kernel, "module_blacklist", ALGORITHM))
		problem_add(findings, MODULE_BLACKLISTED, "take it off that list, and reboot",
			    NOT_LOADED ": module_blacklist on the kernel's command line names it");
	else
		return false;
	return true;
}

static void find_signature(struct findings *findings, bool is_fips)
{
	const struct loading *loading = &findings->machine->loading;
	const char *remedy =
		formatted("%s enrol the key ('sudo mokutil --import %s' for DKMS) and reboot%s",
			  loading->lacks_signature ? "sign it, as DKMS does," :
			  "run 'sudo modprobe huffcomp'; if its key is rejected,",
			  loading->certificate, is_fips ? "; or boot without fips=1" : "");
	enum problem_id id = is_fips ? MODULE_FIPS : MODULE_SIGNATURE;

	if (loading->lacks_signature)
		problem_add(findings, id, remedy, NOT_LOADED ": %s has no signature, and %s",
			    loading->path, is_fips ? "in FIPS mode it must have one" :
						     "this kernel refuses such modules");
	else
		problem_add(findings, id, remedy, NOT_LOADED ", and %s",
			    is_fips ? "in FIPS mode it loads only if signed by a known key" :
				      "this kernel refuses any signature by an unknown key");
}

/* Returns whether there is no file that fits the kernel. */
static bool find_not_built(struct findings *findings)
{
	const struct loading *loading = &findings->machine->loading;
	const char *release = findings->machine->kernel.release;
	const char *other = loading->path ? loading->built_for : loading->other_release;

	if (other && strcmp(other, release))
		problem_add(findings, MODULE_NOT_BUILT, REMEDY_BUILD,
			    NOT_LOADED ": %s is built for Linux %s, not for the running %s",
			    loading->path ?: "it", other, release);
	else if (!loading->path)
		problem_add(findings, MODULE_NOT_BUILT,
			    REMEDY_BUILD "; or 'sudo insmod huffcomp.ko'",
			    NOT_LOADED ", and none is built and installed for Linux %s", release);
	return findings->of[MODULE_NOT_BUILT].cause;
}

/* Whether nothing asks for huffcomp yet, and "huffctl use" would work. */
static bool is_fresh(const struct machine *machine)
{
	for_each_owner(owner, machine)
		for_each_asked(asked, owner)
			if (owner->runs && is_huffcomp(asked->device.primary.name))
				return false;
	return machine->nr_owners && !machine->state.wish.target && !plan_of_choice(machine).code;
}

/**
 * find_missing_module() - explain why the module is not loaded
 * @findings: gains at least one problem
 */
void find_missing_module(struct findings *findings)
{
	const struct loading *loading = &findings->machine->loading;

	if (find_in_kernel(findings))
		return;
	if (findings->machine->kernel.in_container) {
		problem_add(findings, MODULE_NOT_LOADED, "run 'huffctl' on the host to see why",
			    NOT_LOADED ", and the host's modules cannot be seen from a container");
		return;
	}
	if (loading->is_fips)
		find_signature(findings, true);
	if (find_not_built(findings) || loading->is_fips)
		return;
	if (loading->needs_signature)
		find_signature(findings, false);
	else
		problem_add(findings, MODULE_NOT_LOADED, is_fresh(findings->machine) ? JUST_USE :
			    "run 'sudo modprobe huffcomp'", NOT_LOADED);
}

/**
 * suggests_use() - find out whether all that a machine lacks is a "huffctl use"
 * @findings: those of the machine
 *
 * Return: the answer.
 */
bool suggests_use(const struct findings *findings)
{
	const struct machine *machine = findings->machine;

	return (machine->is_loaded || findings->of[MODULE_NOT_LOADED].cause) &&
	       !machine->kernel.in_container && is_fresh(machine);
}

static const char *stock_zram_remedy(const struct findings *findings)
{
	const struct driver *driver = &findings->machine->driver;

	if (suggests_use(findings) && plan_of_choice(findings->machine).wish.target == TARGET_ZRAM)
		return JUST_USE;
	if (driver->is_built_in)
		return "zram is built in, so build a kernel with 'make in-tree'";
	if (!driver->is_enabled)
		return "run 'sudo " ZRAM_TOOL " enable' and reboot";
	if (!driver->has_own_name)
		return "the new zram is not loaded: run 'sudo " ZRAM_TOOL " update' and reboot";
	return "the new zram is built: reboot, or if you have, run 'sudo " ZRAM_TOOL " update'";
}

/**
 * find_in_driver() - look for a zram that cannot use huffcomp, now or after a reboot
 * @findings: gains what is found
 */
void find_in_driver(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	u64 reserve = reserve_in(&machine->zram).sizes[ZRAM_DISKSIZE];

	if (machine->driver.pending)
		problem_add(findings, ZRAM_PENDING,
			    "connect to a network, and wait for huffcomp-zram-retry.service or run 'sudo huffcomp-zram update'",
			    "the new zram for Linux %s is pending, since its source could not be downloaded",
			    machine->driver.pending);
	/* zswap does not need the new zram for its reserve. */
	if (machine->zram.count && !driver_takes_huffcomp(machine) &&
	    !(reserve && reserve == layout_size(&machine->zram)))
		problem_add(findings, STOCK_ZRAM, stock_zram_remedy(findings),
			    "this kernel's stock zram has a fixed list of algorithms and cannot use huffcomp");
}
