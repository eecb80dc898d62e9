// SPDX-License-Identifier: GPL-2.0
/* Armbian's service. Its devices have memory limits, which keep their sizes anyway. */
#include "script.h"

static void read_armbian(struct owner *owner, const struct machine *machine)
{
	const char *swap;

	script_read(owner, "/etc/default/armbian-zram-config");
	swap = script_value(owner, "SWAP");
	owner->runs &= !strcmp(script_value(owner, "ENABLED"), "true") &&
		       (!swap[0] || !strcmp(swap, "true"));
}

const struct owner_type armbian_type = {
	"Armbian's zram service", "/armbian-zram-config", read_armbian,
};
