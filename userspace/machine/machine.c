// SPDX-License-Identifier: GPL-2.0
/* Taking the snapshot. */
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "cli/spawn.h"
#include "machine.h"
#include "module/netlink.h"

#define OUR_PARAMETERS	"/sys/module/" ALGORITHM "/parameters/"

/* A copy has no netlink, but has the module's parameters. */
static int read_module(struct machine *machine)
{
	if (!is_copy())
		return netlink_probe(&machine->is_loaded) ?:
		       machine->is_loaded ? module_get_settings(&machine->module, false) : 0;
	machine->is_loaded = exists(OUR_PARAMETERS "level");
	machine->module.level = atoi(line_of(OUR_PARAMETERS "level"));
	return 0;
}

/**
 * machine_read_swap() - bring the part of a snapshot up to date that changes by the moment
 * @machine: the snapshot
 */
void machine_read_swap(struct machine *machine)
{
	machine->memory = memory_read();
	swap_list_read(&machine->swaps);
	machine->zram = zram_list_read(&machine->swaps);
}

/* The folder may be one that anybody can write to. */
static void note_if_left(struct machine *machine, const char *path)
{
	struct paths *left = &machine->spill.left;
	struct stat file;

	if (path && !lstat(rooted(path), &file) && S_ISREG(file.st_mode) &&
	    file.st_uid == geteuid() && file.st_nlink == 1 && !find_area(&machine->swaps, path) &&
	    !(left->count && !strcmp(left->of[0], path)))
		*arena_push(left->of, left->count) = path;
}

static void read_spill(struct machine *machine, const char *folder)
{
	struct spill *spill = &machine->spill;
	struct statfs disk;

	if (folder && !statfs(folder, &disk)) {
		spill->folder = folder;
		spill->path = formatted("%s/" SPILL_FILE, folder);
		spill->is_in_memory = disk.f_type == TMPFS_MAGIC || (u32)disk.f_type == RAMFS_MAGIC;
		spill->room = (u64)disk.f_bavail * disk.f_bsize;
	}
	note_if_left(machine, machine->state.texts[FILE_SPILL]);
	note_if_left(machine, spill->path);
}

static const char *find_zswap_rule(const char *device)
{
	return find_mention(UDEV_RULES, "zswap/parameters/enabled",
			    formatted("KERNEL *== *\"%s", device));
}

/* Such as dphys-swapfile, or the one that systemd makes for a partition of the right type. */
static bool has_swap_unit(void)
{
	const struct paths links =
		find_paths(SYSTEMD_FOLDERS "{system,generator*}/*.{wants,requires}/*swap*");

	for_each_path(link, links)
		if (!strstr(basename(link), "zram") && !starts_with(basename(link), ALGORITHM) &&
		    strcmp(basename(link), SWAP_TARGET))
			return true;
	return false;
}

static void read_settings(struct machine *machine)
{
	const char *resume = line_of("/sys/power/resume");

	machine->driver = driver_read(&machine->kernel);
	machine->has_systemd = exists("/run/systemd/system");
	for (int id = 0; id < NR_UNITS; id++)
		machine->units[id] = unit_read(unit_names[id], machine->kernel.booted);
	machine->swap_is_masked = unit_is_masked(SWAP_TARGET);
	machine->fstab = fstab_read();
	machine->has_swap_unit = has_swap_unit();
	machine->can_hibernate = resume[0] && strcmp(resume, "0:0") &&
				 !unit_is_masked(HIBERNATE_UNIT);
	machine->has_sleep_hook = !access(rooted(SLEEP_HOOK), X_OK);
	machine->daemon = oom_daemon_read(&machine->memory);
	machine->cgroups = cgroups_read();
	sysctls_read(machine);
	machine->zswap_rule = find_zswap_rule("zram");
	machine->later_zswap_rule = machine->zswap_rule ? find_zswap_rule("zram[*?[1-9]") : NULL;
	for (size_t i = 0; i < machine->swaps.count; i++)
		machine->swaps.areas[i].is_on_card = is_on_card(machine->swaps.areas[i].path);
	machine->traffic = traffic_read(machine);
	defaults_read(&machine->defaults, defaults_path());
	state_read(&machine->state);
}

/**
 * machine_read() - take a snapshot, and load or change nothing
 * @machine: the result
 * @depth: how much to read
 * @spill_folder: the real path of a folder where pages may wait, or NULL
 *
 * Return: 0, or an exit code once the error is reported.
 */
int machine_read(struct machine *machine, enum depth depth, const char *spill_folder)
{
	int ret;

	memset(machine, 0, sizeof(*machine));
	machine->kernel = kernel_read();
	ret = read_module(machine);
	machine->loading = loading_read(&machine->kernel, machine->is_loaded);
	machine_read_swap(machine);
	zswap_read(&machine->zswap, &machine->memory);
	if (depth >= OBSERVE_SETTINGS)
		read_settings(machine);
	if (depth < OBSERVE_INSIDE)
		return ret;
	inside_read(machine);
	read_spill(machine, spill_folder);
	machine->timer_runs = machine->has_systemd && !is_copy() &&
			      run_program(ARGV("systemctl", "--quiet", "is-active", TIMER_UNIT));
	return ret;
}
