/* SPDX-License-Identifier: GPL-2.0 */
/* systemd's units, from their files: to ask systemd, an ordinary user would need D-Bus. */
#ifndef HUFFCTL_MACHINE_UNITS_H
#define HUFFCTL_MACHINE_UNITS_H

#include "conf.h"

#define BOOT_UNIT	"huffcomp-swap.service"
#define ZSWAP_UNIT	"huffcomp-zswap.service"
#define TIMER_UNIT	"huffcomp-recompress.timer"
#define DEFAULTS_UNIT	"huffcomp.service"

/* Patterns for find_paths(), to be followed by a name. */
#define SYSTEMD_FOLDERS	"{/etc,/run,/usr/local/lib,/usr/lib,/lib}/systemd/"
#define UNIT_LINKS	SYSTEMD_FOLDERS "system/*.{wants,requires}/"

/* "use" enables and disables those before the last. */
enum unit_id { UNIT_BOOT, UNIT_ZSWAP, UNIT_TIMER, UNIT_DEFAULTS, NR_UNITS };

extern const char *const unit_names[NR_UNITS];

/**
 * struct unit - one unit; the times are in nanoseconds since 1970
 * @is_installed: and not masked
 * @enabled: when it was told to start at boot, or 0
 * @active: when it was started, and no earlier than the boot; or 0 if it is not active
 */
struct unit {
	bool is_installed;
	u64 enabled;
	u64 active;
};

bool unit_is_masked(const char *name);
struct unit unit_read(const char *name, u64 booted);
void unit_read_settings(struct conf *conf, const char *name);

#endif /* HUFFCTL_MACHINE_UNITS_H */
