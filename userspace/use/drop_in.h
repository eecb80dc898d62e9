/* SPDX-License-Identifier: GPL-2.0 */
/* The texts of our drop-ins for zram-generator. */
#ifndef HUFFCTL_USE_DROP_IN_H
#define HUFFCTL_USE_DROP_IN_H

#include "admin/owner.h"

/* How an owner is to size the first device. With neither, it goes by its own settings. */
struct sizing {
	unsigned int percent_of_ram;
	u64 mib;
};

char *drop_in_text(const struct owner *owner, const struct sizing *sizing);
char *drop_in_for_start(const struct zram_device *device);

#endif /* HUFFCTL_USE_DROP_IN_H */
