/* SPDX-License-Identifier: GPL-2.0 */
/* systemd's units, from their files. */
#ifndef HUFFCTL_UNIT_H
#define HUFFCTL_UNIT_H

#include "conf.h"

#define DEFAULTS_UNIT	"huffcomp.service"
#define ZSWAP_UNIT	"huffcomp-zswap.service"
/* A pattern for glob(), to be followed by a unit's name. */
#define UNIT_LINKS	"{/etc,/usr/lib,/lib}/systemd/system/*.{wants,requires}/"

bool systemd_is_running(void);
bool is_run_by_unit(void);
u64 unit_enabled_since(const char *unit);
u64 unit_active_since(const char *unit);
bool unit_read(struct conf *conf, const char *unit);

static inline bool unit_is_enabled(const char *unit)
{
	return unit_enabled_since(unit);
}

#endif /* HUFFCTL_UNIT_H */
