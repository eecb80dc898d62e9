/* SPDX-License-Identifier: GPL-2.0 */
/* The swap that stands in while zram devices are replaced. */
#ifndef HUFFCTL_USE_BRIDGE_H
#define HUFFCTL_USE_BRIDGE_H

#include "shim.h"

bool bridge_exists(void);
int bridge_remove(void);

#endif /* HUFFCTL_USE_BRIDGE_H */
