// SPDX-License-Identifier: GPL-2.0
/* The steps that build the new zram, and load it in place of the stock one. */
#include <libkmod.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/signals.h"
#include "steps.h"

#define OOM_SCORE	"/proc/self/oom_score_adj"
#define POLL_MS		100
#define UNLOAD_TRIES	50

/**
 * do_settle() - take a %STEP_SETTLE
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_settle(const struct step *step, const struct plan *plan)
{
	run_program(ARGV("udevadm", "settle", "--timeout=5"));
	return 0;
}

/**
 * do_enable_driver() - take a %STEP_ENABLE_DRIVER
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_enable_driver(const struct step *step, const struct plan *plan)
{
	const char *score = line_of(OOM_SCORE);
	int status = -1;
	pid_t child;

	/* What it says of the next boot does not hold, as the switch is about to be made. */
	setenv("HUFFCOMP_ZRAM_SWITCHING", "1", true);
	/* If memory runs out, it is the compiler that must go. */
	write_line("1000", OOM_SCORE);
	child = spawn(ARGV(ZRAM_TOOL, "enable"), STDERR_FILENO);
	write_line(score, OOM_SCORE);
	while (child > 0 && !waitpid(child, &status, WNOHANG)) {
		if (signal_is_waiting())
			kill(-child, SIGTERM);
		usleep(POLL_MS * 1000);
	}
	return status && step->value ? fail(EXIT_ERROR, "'" ZRAM_TOOL " enable' failed, %s",
					    step->value) : 0;
}

/**
 * do_disable_driver() - take a %STEP_DISABLE_DRIVER
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_disable_driver(const struct step *step, const struct plan *plan)
{
	return run_program(ARGV(ZRAM_TOOL, "disable")) ? 0 :
	       fail(EXIT_ERROR, "'" ZRAM_TOOL " disable' failed");
}

/* Returns 0 or a positive errno. udev opens a device for a moment after each change. */
static int unload_zram(void)
{
	struct kmod_ctx *kmod = kmod_new(NULL, NULL);
	unsigned int tries = UNLOAD_TRIES;
	struct kmod_module *zram;
	int error;

	if (!kmod || kmod_module_new_from_name(kmod, "zram", &zram))
		die(EXIT_ERROR, "out of memory");
	kmod_set_log_priority(kmod, 0);
	while ((error = -kmod_module_remove_module(zram, 0)) == EWOULDBLOCK && tries--)
		usleep(POLL_MS * 1000);
	kmod_module_unref(zram);
	kmod_unref(kmod);
	return error == ENOENT ? 0 : error;
}

/* An owner or the admin may have set one up since the snapshot. */
static bool is_any_in_use(void)
{
	struct machine now;

	machine_read_swap(&now);
	for_each_device(device, &now.zram) {
		device_inspect(device);
		if (device->role || device->is_taken)
			return true;
	}
	return false;
}

/**
 * do_reload_driver() - take a %STEP_RELOAD_DRIVER
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_reload_driver(const struct step *step, const struct plan *plan)
{
	int error = !exists(ZRAM_CONTROL) ? 0 : is_any_in_use() ? EWOULDBLOCK : unload_zram();

	if (error)
		return fail(EXIT_ERROR, "cannot unload the stock zram: %s",
			    error == EWOULDBLOCK ? "a device is open" : strerror(error));
	if (!run_program(ARGV("modprobe", step->name)) ||
	    !exists("/sys/module/" ALGORITHM "/holders/zram"))
		return fail(EXIT_ERROR, "the new zram did not load; see dmesg");
	/* Somebody's rule may set the new devices up. */
	return do_settle(step, plan);
}

/**
 * do_unload_driver() - take a %STEP_UNLOAD_DRIVER
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_unload_driver(const struct step *step, const struct plan *plan)
{
	if (!is_any_in_use())
		unload_zram();
	return 0;
}
