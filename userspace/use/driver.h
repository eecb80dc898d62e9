/* SPDX-License-Identifier: GPL-2.0 */
/* The new zram: building it through huffcomp-zram, and loading it in place of the stock one. */
#ifndef HUFFCTL_USE_DRIVER_H
#define HUFFCTL_USE_DRIVER_H

#include "shim.h"

bool driver_takes_huffcomp(void);
bool driver_lacks_recompression(void);
int driver_check_replaceable(void);
int driver_check_unused(const char *or_reboot);
int driver_provide(bool now, bool for_later_kernels);
void await_udev(void);
bool driver_is_available(void);
void driver_unload_if_idle(void);
int driver_reload(void);
int driver_take_back(bool is_needed);

#endif /* HUFFCTL_USE_DRIVER_H */
