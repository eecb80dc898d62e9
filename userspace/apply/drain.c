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

#include "cli/clock.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "steps.h"
#include "zram.h"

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

static bool is_short_of_memory(const struct swap_area *area, const struct plan *plan,
			       u64 *next_log_ns)
{
	struct machine now = *plan->machine;
	size_t mark = arena_mark();
	const struct swap_area *left;
	bool is_short;

	machine_read_swap(&now);
	left = find_area(&now.swaps, area->path);
	if (left && left->used)
		show_progress(area, left->used, next_log_ns);
	is_short = drain_must_stop(plan, &now, area->path);
	arena_release(mark);
	return is_short;
}

/* Returns why it stopped the child, or NULL if that ended by itself. */
static const char *watch(const struct swap_area *area, const struct plan *plan, pid_t child,
			 int *status)
{
	const char *why = NULL;
	u64 next_log_ns = 0;

	while (!why && !waitpid(child, status, WNOHANG)) {
		if (is_short_of_memory(area, plan, &next_log_ns))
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
	bool is_gone = area->zram[0] && !area->has_path;

	if (is_gone)
		zram_restore_node(area->zram);
	_exit(swapoff(is_gone ? formatted("/dev/%s", area->zram) : area->path) ? errno : 0);
}

/* After an error the area is still in use. */
static int drain(const struct swap_area *area, const struct plan *plan)
{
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
	why = watch(area, plan, child, &status);

	swap_list_read(&swaps);
	if (!find_area(&swaps, area->path))
		return 0;
	if (!why)
		why = WIFEXITED(status) ? strerror(WEXITSTATUS(status)) : "swapoff was killed";
	return fail(EXIT_ERROR, "%s stays in use: %s", area->path, why);
}

/**
 * do_drain() - take a %STEP_DRAIN, unless memory runs short or a signal comes
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_drain(const struct step *step, const struct plan *plan)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	return find_area(&swaps, step->name) ? drain(find_area(&swaps, step->name), plan) : 0;
}

/**
 * do_end_bridge() - take a %STEP_END_BRIDGE
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_end_bridge(const struct step *step, const struct plan *plan)
{
	struct swap_list swaps;
	int ret = 0;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (!ret && area->role == ROLE_BRIDGE)
			ret = drain(area, plan) ?: area->zram[0] ?
			      do_remove(&(struct step){ .name = area->zram }, plan) :
			      do_erase(&(struct step){ .name = area->path }, plan);
	return ret;
}
