/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BACKEND_HUFFCOMP_H
#define BACKEND_HUFFCOMP_H

#include "zcomp.h"

extern const struct zcomp_ops backend_huffcomp;

#endif /* BACKEND_HUFFCOMP_H */
