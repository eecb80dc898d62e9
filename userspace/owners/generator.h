/* SPDX-License-Identifier: GPL-2.0 */
/* zram-generator, which is the one owner that a switch has to go through. */
#ifndef HUFFCTL_OWNERS_GENERATOR_H
#define HUFFCTL_OWNERS_GENERATOR_H

#include "owners.h"

#define ALGORITHM_KEY	"compression-algorithm"
#define SIZE_KEY	"zram-size"
#define FRACTION_KEY	"zram-fraction"
#define MAX_SIZE_KEY	"max-zram-size"
#define LIMIT_KEY	"zram-resident-limit"
#define PRIORITY_KEY	"swap-priority"
#define BACKING_KEY	"writeback-device"

/* Its units, as formats that take a device's name. */
#define SWAP_UNIT	"dev-%s.swap"
#define SETUP_UNIT	"systemd-zram-setup@%s.service"

/**
 * struct generator - what the two halves of its reader share
 * @owner: the result
 * @machine: the snapshot
 * @is_on: it is installed, and runs at boot
 * @version: its release, or NULL if that is not known
 */
struct generator {
	struct owner *owner;
	const struct machine *machine;
	bool is_on;
	const char *version;
};

const struct conf_line *generator_size_line(const struct conf *conf, const char *device);
double generator_value(const struct generator *generator, const char *formula);
const char *generator_lacks(const struct generator *generator, const char *key);
void generator_check_lines(const struct generator *generator);

#endif /* HUFFCTL_OWNERS_GENERATOR_H */
