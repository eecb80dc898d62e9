/* SPDX-License-Identifier: GPL-2.0 */
/* Going from the swap on zram that there is to the one that is wanted, or else back. */
#ifndef HUFFCTL_USE_REPLACE_H
#define HUFFCTL_USE_REPLACE_H

#include "layout.h"

#define LIVE_DROP_IN	"/run" DROP_INS "/" OUR_DROP_IN

/**
 * struct replacement - a change of the swap on zram
 * @owner: zram's owner
 * @wanted: the devices that are to be swap; any other stops being that
 * @reserve: the one that is to be behind the disks, unless its size is 0
 * @drop_in: what zram-generator must be told for that, if it is the owner
 * @reload: the stock zram must make way for the new one
 * @spill: a folder where the pages may wait meanwhile, or NULL
 * @or_reboot: how a reboot would help if this cannot be done, to end an error; or NULL
 */
struct replacement {
	const struct owner *owner;
	struct zram_list wanted;
	struct zram_device reserve;
	const char *drop_in;
	bool reload;
	const char *spill;
	const char *or_reboot;
};

/* course.c */
char *reserve_obstacle(const struct replacement *plan);
int replace_check(const struct replacement *plan);

/* replace.c */
int replace_run(const struct replacement *plan);

#endif /* HUFFCTL_USE_REPLACE_H */
