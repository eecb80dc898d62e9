/* SPDX-License-Identifier: GPL-2.0 */
/* The two ways that a page goes, by which statistics and timings are kept. */
#ifndef HUFFCTL_DIRECTION_H
#define HUFFCTL_DIRECTION_H

enum direction { COMPRESS, DECOMPRESS, NR_DIRECTIONS };

#endif /* HUFFCTL_DIRECTION_H */
