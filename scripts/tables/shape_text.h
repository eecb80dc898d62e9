/* SPDX-License-Identifier: GPL-2.0 */
/* The word tokens' shapes as text, on standard output. */
#ifndef TABLES_SHAPE_TEXT_H
#define TABLES_SHAPE_TEXT_H

#include "shape_search.h"

void print_shapes_source(const struct alphabet *alphabet);
void print_shapes_table(const struct alphabet *alphabet);

#endif /* TABLES_SHAPE_TEXT_H */
