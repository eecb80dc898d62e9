/* SPDX-License-Identifier: GPL-2.0 */
/* What is mounted, and what /etc/fstab says of swap. */
#ifndef HUFFCTL_MACHINE_MOUNTS_H
#define HUFFCTL_MACHINE_MOUNTS_H

#include "shim.h"

/* One that @has_failed was mounted to write, and has errors or takes no more writes. */
struct mount {
	const char *path;
	bool has_failed;
};

/* @place is that of the first line that asks for swap at boot, or NULL. */
struct fstab {
	const char *place;
	bool asks_for_discard;
};

struct mount find_mount(const char *device);
const char *device_under(const char *file);
struct fstab fstab_read(void);

#endif /* HUFFCTL_MACHINE_MOUNTS_H */
