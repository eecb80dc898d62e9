// SPDX-License-Identifier: GPL-2.0
/* Debian's zram-tools. */
#include <math.h>

#include "script.h"

#define SCRIPT		"/usr/sbin/zramswap"

static void read_zram_tools(struct owner *owner, const struct machine *machine)
{
	/* Its default differs between releases, and so does the file that it ships. */
	double usual = strstr(text_of(SCRIPT) ?: "", "SIZE:=512") ? 512 : 256;
	double percent, mib, priority;
	struct asked *asked;
	bool is_share;

	script_read(owner, "/etc/default/zramswap");
	is_share = script_value(owner, "PERCENT")[0];
	percent = script_number(owner, "PERCENT", 0);
	mib = script_number(owner, "SIZE", usual);
	priority = script_number(owner, "PRIORITY", DEFAULT_PRIORITY);

	asked = script_asks(owner, machine, "lz4", is_share ? "PERCENT" : "SIZE",
			    is_share ? machine->memory.ram * percent / 100 : mib * SIZE_UNIT);
	asked->is_share[ASPECT_SIZE] = is_share;
	if (isfinite(priority) && fabs(priority) <= S16_MAX) {
		asked->device.priority = priority;
		asked->lines[ASPECT_PRIORITY] = script_line(owner, "PRIORITY");
	}
	script_check_size(owner, is_share ? percent == 50 && mib == 512 :
					    !asked->lines[ASPECT_SIZE], "PERCENT", "SIZE");
	script_check_lines(owner, SCRIPT, "zramswap.service is not enabled");
}

const struct owner_type zram_tools_type = { "zram-tools", "/zramswap start", read_zram_tools };
