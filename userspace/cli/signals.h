/* SPDX-License-Identifier: GPL-2.0 */
/* The signals that would end the program, for code that has something to undo first. */
#ifndef HUFFCTL_SIGNALS_H
#define HUFFCTL_SIGNALS_H

#include "shim.h"

void signals_catch(void (*handler)(int number));
void signals_hold(void);
bool signal_is_waiting(void);
bool signal_take(unsigned int milliseconds);
void signals_release(void);

#endif /* HUFFCTL_SIGNALS_H */
