/* SPDX-License-Identifier: GPL-2.0 */
/* Telling what a command changed, or in a dry run would change. */
#ifndef HUFFCTL_REPORT_OUTCOME_H
#define HUFFCTL_REPORT_OUTCOME_H

#include "apply/apply.h"

enum style { STYLE_CHANGES, STYLE_STEPS, STYLE_JSON };

void outcome_print(const struct outcome *outcome, enum style style, const char *if_unchanged);

#endif /* HUFFCTL_REPORT_OUTCOME_H */
