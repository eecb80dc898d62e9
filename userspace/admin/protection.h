/* SPDX-License-Identifier: GPL-2.0 */
/* What guards a machine by how much swap it has, or needs that swap to sleep. */
#ifndef HUFFCTL_PROTECTION_H
#define HUFFCTL_PROTECTION_H

#include "shim.h"

#define HIBERNATE_UNIT	"hibernate.target"

/**
 * struct oom_daemon - a program that kills others once memory and swap are both short
 * @name: its name, or NULL if there is none
 * @memory: it waits until only this share of RAM is available
 * @swap: and only this share of swap is free
 *
 * Both shares are 0 for one that is enabled, but does not run now.
 */
struct oom_daemon {
	const char *name;
	double memory;
	double swap;
};

struct oom_daemon oom_daemon_read(void);
bool overcommit_is_strict(void);
bool can_hibernate(void);

#endif /* HUFFCTL_PROTECTION_H */
