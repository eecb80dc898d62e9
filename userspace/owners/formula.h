/* SPDX-License-Identifier: GPL-2.0 */
/* zram-generator's formulas for sizes, such as "min(ram / 2, 4096)". */
#ifndef HUFFCTL_FORMULA_H
#define HUFFCTL_FORMULA_H

double formula_value(const char *text, double ram);

#endif /* HUFFCTL_FORMULA_H */
