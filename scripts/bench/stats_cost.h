/* SPDX-License-Identifier: GPL-2.0 */
/* From kmod/stats.h, which needs the kernel's headers. */
#ifndef HUFFCOMP_STATS_COST_H
#define HUFFCOMP_STATS_COST_H

int hc_stats_init(void);
void hc_stats_compressed(int err, unsigned int slen, const void *block, unsigned int dlen);
void hc_stats_decompressed(int status, unsigned int slen, unsigned int dlen);

#endif /* HUFFCOMP_STATS_COST_H */
