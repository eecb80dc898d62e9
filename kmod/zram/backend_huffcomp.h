/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BACKEND_HUFFCOMP_H
#define BACKEND_HUFFCOMP_H

#include <linux/device.h>

#include "huffcomp.h"
#include "zcomp.h"

/* Whether the backend is backend_huffcomp_plain.c, which does without the module. */
#define HUFFCOMP_IS_PLAIN	IS_ENABLED(CONFIG_ZRAM_BACKEND_HUFFCOMP_PLAIN)

extern const struct zcomp_ops backend_huffcomp;
extern const struct zcomp_ops backend_huffcomp_max;
extern struct device_attribute dev_attr_huffcomp_levels;

/* A huffcomp that is built into the kernel stays in zram's list though it failed to start. */
static inline bool backend_is_usable(const struct zcomp_ops *ops)
{
#if IS_ENABLED(CONFIG_ZRAM_BACKEND_HUFFCOMP) && !HUFFCOMP_IS_PLAIN
	if (ops == &backend_huffcomp || ops == &backend_huffcomp_max)
		return huffcomp_is_ready();
#endif
	return true;
}

#endif /* BACKEND_HUFFCOMP_H */
