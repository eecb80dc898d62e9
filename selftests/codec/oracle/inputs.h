/* SPDX-License-Identifier: GPL-2.0 */
#ifndef HUFFCOMP_ORACLE_INPUTS_H
#define HUFFCOMP_ORACLE_INPUTS_H

#include "shim.h"

void generate_input(u8 *input, size_t size, u32 seed);

#endif /* HUFFCOMP_ORACLE_INPUTS_H */
