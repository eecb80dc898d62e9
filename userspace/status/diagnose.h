/* SPDX-License-Identifier: GPL-2.0 */
/* What status looks for, beyond the module and the drivers: settings without effect, and limits. */
#ifndef HUFFCTL_DIAGNOSE_H
#define HUFFCTL_DIAGNOSE_H

#include "admin/defaults.h"
#include "status.h"
#include "use/record.h"

#define USE_FOR_GOOD	"run 'sudo huffctl use zram --permanent'"
#define OR_FOR_GOOD	", with --permanent for later boots too"

/**
 * struct asked - all that the next boot will go by
 * @owner: zram's owner
 * @generator: zram-generator's settings, whoever the owner is, less those that we write
 *	for one boot
 * @defaults: /etc/default/huffcomp
 * @choice: what "use --permanent" asked for
 * @choice_lines: the file that says so
 * @live: the choice that is in force, which may be for this boot alone
 * @is_temporary: it is
 */
struct asked {
	struct owner owner;
	struct conf generator;
	struct defaults defaults;
	struct choice choice;
	struct conf choice_lines;
	struct choice live;
	bool is_temporary;
};

/* asked.c */
void diagnose_settings(struct status *status);

/* asked_lines.c */
void diagnose_lines(struct status *status, const struct asked *asked);

/* asked_zram.c */
void diagnose_devices(struct status *status, const struct asked *asked);

/* health.c */
void diagnose_health(struct status *status);

/* sizes.c */
char *remedy_for_full_swap(bool is_for_front, const char *otherwise);
void diagnose_sizes(struct status *status, const struct choice *choice);

/* recent.c */
u64 unchanged_for(const char *name, u64 value);

#endif /* HUFFCTL_DIAGNOSE_H */
