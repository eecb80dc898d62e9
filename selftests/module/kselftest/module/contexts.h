/* SPDX-License-Identifier: GPL-2.0 */
/* Running work in other contexts than a plain task's. */
#ifndef HUFFCOMP_TEST_CONTEXTS_H
#define HUFFCOMP_TEST_CONTEXTS_H

#include "huffcomp_test.h"

int run_in_context(enum hct_context context, void (*work)(void *data), void *data);
bool run_interrupted(void (*work)(void *data), bool (*softirq)(void *data), void *data);

#endif /* HUFFCOMP_TEST_CONTEXTS_H */
