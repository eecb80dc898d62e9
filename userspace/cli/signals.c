// SPDX-License-Identifier: GPL-2.0
/* The signals that would end the program, for code that has something to undo first. */
#include <signal.h>

#include "signals.h"

static sigset_t held, earlier_mask;

/* Any signal ends a program, but for these and those that it ignores, as under nohup. */
static bool would_end_us(int number, struct sigaction *action)
{
	static const int harmless_or_uncatchable[] = {
		SIGCHLD, SIGCONT, SIGURG, SIGWINCH, SIGTSTP, SIGTTIN, SIGTTOU, SIGSTOP, SIGKILL,
	};

	for (size_t i = 0; i < ARRAY_SIZE(harmless_or_uncatchable); i++)
		if (number == harmless_or_uncatchable[i])
			return false;
	return !sigaction(number, NULL, action) && action->sa_handler != SIG_IGN;
}

/**
 * signals_catch() - handle each signal that would end the program, and has no handler yet
 * @handler: must see to it that the program ends
 */
void signals_catch(void (*handler)(int number))
{
	struct sigaction action;

	for (int number = 1; number < NSIG; number++)
		if (would_end_us(number, &action) && action.sa_handler == SIG_DFL)
			signal(number, handler);
}

/**
 * signals_hold() - keep those signals waiting until signals_release()
 */
void signals_hold(void)
{
	struct sigaction action;

	sigprocmask(SIG_BLOCK, NULL, &earlier_mask);
	sigemptyset(&held);
	for (int number = 1; number < NSIG; number++)
		if (would_end_us(number, &action) && !sigismember(&earlier_mask, number))
			sigaddset(&held, number);
	sigprocmask(SIG_BLOCK, &held, NULL);
}

/**
 * signal_is_waiting() - find out whether the work should stop
 *
 * Return: whether a signal is waiting for signals_release().
 */
bool signal_is_waiting(void)
{
	sigset_t pending;

	sigpending(&pending);
	for (int number = 1; number < NSIG; number++)
		if (sigismember(&held, number) == 1 && sigismember(&pending, number) == 1)
			return true;
	return false;
}

/**
 * signal_take() - like signal_is_waiting(), but the signal then counts as dealt with
 * @milliseconds: how long to wait for one
 *
 * Return: whether one came.
 */
bool signal_take(unsigned int milliseconds)
{
	const struct timespec patience = { milliseconds / 1000, milliseconds % 1000 * 1000000L };

	return sigtimedwait(&held, NULL, &patience) > 0;
}

/**
 * signals_release() - undo signals_hold(); if a signal is waiting, never return
 */
void signals_release(void)
{
	sigprocmask(SIG_SETMASK, &earlier_mask, NULL);
}
