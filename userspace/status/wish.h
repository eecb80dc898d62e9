/* SPDX-License-Identifier: GPL-2.0 */
/* A zram device as the settings ask for it, and how it differs from the one that runs. */
#ifndef HUFFCTL_WISH_H
#define HUFFCTL_WISH_H

#include "diagnose.h"

#define GET_SWAP	"run 'sudo huffctl use zram' for swap now" OR_FOR_GOOD \
			"; 'journalctl -b -g zram' tells what failed"

enum aspect {
	ASPECT_ALGORITHM,
	ASPECT_LEVEL,
	ASPECT_SECONDARIES,
	ASPECT_SIZE,
	ASPECT_LIMIT,
	ASPECT_PRIORITY,
	ASPECT_BACKING,
	NR_ASPECTS
};

/**
 * struct wish - a device that is asked for
 * @device: as it is to be
 * @place: the file, and if there is one the line, that asks for it; to free()
 * @lines: those that ask for each aspect; NULL where none does, and any will do
 * @changed: when its owner's settings were
 * @unit: the one that sets it up
 */
struct wish {
	struct zram_device device;
	char *place;
	const struct conf_line *lines[NR_ASPECTS];
	u64 changed;
	char unit[64];
};

void wish_compare(struct status *status, const struct asked *asked, const struct wish *wish,
		  const struct zram_device *device);
void wish_unmet(struct status *status, const struct wish *wish);

#endif /* HUFFCTL_WISH_H */
