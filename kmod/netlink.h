/* SPDX-License-Identifier: GPL-2.0 */
/* The generic-netlink family. uapi/huffcomp.h documents its messages. */
#ifndef HUFFCOMP_NETLINK_H
#define HUFFCOMP_NETLINK_H

#include "stats.h"

struct sk_buff;

#ifdef CONFIG_HUFFCOMP_NETLINK
int hc_netlink_register(void);
void hc_netlink_unregister(void);
#else
static inline int hc_netlink_register(void) { return 0; }
static inline void hc_netlink_unregister(void) { }
#endif

size_t hc_netlink_stats_size(void);
int hc_netlink_put_stats(struct sk_buff *msg, const u64 counts[HC_NR_COUNTERS]);

#endif /* HUFFCOMP_NETLINK_H */
