// SPDX-License-Identifier: GPL-2.0
/* Pop!_OS's script. */
#include <math.h>

#include "script.h"

#define SCRIPT		"/usr/bin/pop-zram-config"
/* Pop!_OS ships this file, but its script reads another. */
#define DECOY		"/etc/default/pop-zram"
#define USUAL_PERCENT	100
#define MAX_PERCENT	200
#define USUAL_MAX_MIB	16384
#define PRIORITY	1000

static const char *find_file(void)
{
	struct conf script = { .is_shell = true };
	const char *named;

	conf_read(&script, SCRIPT);
	named = conf_value(&script, "", "ENV_CONF");
	return named[0] == '/' ? named : "/etc/pop-zram";
}

static void read_pop(struct owner *owner, const struct machine *machine)
{
	double percent, most, mib;
	struct asked *asked;

	script_read(owner, find_file());
	percent = script_number(owner, "PORTION", USUAL_PERCENT);
	most = script_number(owner, "MAX_SIZE", USUAL_MAX_MIB);
	mib = round(machine->memory.ram / 100.0 * fmin(percent, MAX_PERCENT) / SIZE_UNIT);

	asked = script_asks(owner, machine, "zstd",
			    script_value(owner, "PORTION")[0] ? "PORTION" : "MAX_SIZE",
			    isnan(percent + most) ? NAN : fmin(mib, most) * SIZE_UNIT);
	asked->is_share[ASPECT_SIZE] = mib < most;
	asked->device.priority = PRIORITY;
	script_check_size(owner, percent == USUAL_PERCENT && most == USUAL_MAX_MIB, "PORTION",
			  "MAX_SIZE");
	script_check_lines(owner, SCRIPT, "pop-zram-config does not set zram up");
	if (strcmp(owner->file, DECOY))
		check_unread_file(&owner->flaws, DECOY,
				  formatted("pop-zram-config reads %s", owner->file));

	owner->sets_sysctls = true;
	owner->sysctl_places[SYSCTL_SWAPPINESS] = conf_place(script_line(owner, "SWAPPINESS"));
	owner->sysctl_places[SYSCTL_PAGE_CLUSTER] = conf_place(script_line(owner, "PAGE_CLUSTERS"));
}

const struct owner_type pop_type = { "pop-zram-config", "/pop-zram-config", read_pop };
