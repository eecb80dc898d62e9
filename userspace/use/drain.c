// SPDX-License-Identifier: GPL-2.0
/*
 * Taking the pages out of a swap area, without running out of memory.
 *
 * swapoff() reads every page back in, and has the OOM killer make room if nothing else
 * can. So an estimate comes first, and is kept up while a child makes the call. A
 * signal ends the call once the program whose turn it is has all its pages, and the
 * kernel then goes on swapping on the area.
 */
#include <signal.h>
#include <sys/swap.h>
#include <sys/wait.h>
#include <unistd.h>

#include "admin/zram.h"
#include "cli/clock.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/text.h"
#include "drain.h"
#include "move.h"

#define POLL_MS		20
#define LOG_INTERVAL_NS	(5 * NSEC_PER_SEC)

static void show_progress(const struct swap_area *area, u64 left, u64 *next_log_ns)
{
	u64 done = area->used - min(area->used, left);
	char what[sizeof(area->path) + 16];

	snprintf(what, sizeof(what), "Draining %s", area->path);
	progress_update(what, done, area->used);
	if (isatty(STDERR_FILENO) || now_ns() < *next_log_ns)
		return;
	*next_log_ns = now_ns() + LOG_INTERVAL_NS;
	notice("draining %s: %s to go", area->path, size_text(left));
}

/* Returns why it stopped the child, or NULL if that ended by itself. */
static const char *watch(const struct swap_area *area, const struct oom_daemon *daemon,
			 pid_t child, int *status)
{
	const struct swap_list leaving = { .areas[0] = *area, .count = 1 };
	const char *why = NULL;
	u64 next_log_ns = 0;

	while (!why && !waitpid(child, status, WNOHANG)) {
		struct move move = move_survey(&leaving);

		if (move.pages)
			show_progress(area, move.pages, &next_log_ns);
		if (move.pages && move_must_stop(&move, daemon))
			why = "memory is running short";
		else if (signal_take(POLL_MS))
			why = "interrupted";
	}
	if (why) {
		kill(child, SIGKILL);
		waitpid(child, status, 0);
	}
	progress_end();
	return why;
}

/* Any node of a device will do, and the one that swapon was given may be gone. */
static __noreturn void swap_off(const struct swap_area *area)
{
	bool is_gone = area->zram[0] && access(area->path, F_OK);

	if (is_gone)
		zram_restore_node(area->zram);
	_exit(swapoff(is_gone ? xasprintf("/dev/%s", area->zram) : area->path) ? errno : 0);
}

/**
 * drain() - switch a swap area off, unless memory runs short or a signal comes
 * @area: the area. Signals must be held.
 *
 * Return: 0; or, with the area still in use, an exit code once the error is reported.
 */
int drain(const struct swap_area *area)
{
	const struct oom_daemon daemon = oom_daemon_read();
	struct swap_list swaps;
	const char *why;
	int status = 0;
	pid_t child;

	if (signal_take(0))
		return fail(EXIT_ERROR, "%s stays in use: interrupted", area->path);
	child = fork();
	if (child < 0)
		return fail_errno(errno, "%s stays in use", area->path);
	if (!child)
		swap_off(area);
	why = watch(area, &daemon, child, &status);

	swap_list_read(&swaps);
	if (!find_area(&swaps, area->path))
		return 0;
	if (!why)
		why = WIFEXITED(status) ? strerror(WEXITSTATUS(status)) : "swapoff was killed";
	return fail(EXIT_ERROR, "%s stays in use: %s", area->path, why);
}
