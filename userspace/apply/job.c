// SPDX-License-Identifier: GPL-2.0
/*
 * Running one job at a time, to its end.
 *
 * A job that stopped halfway could leave the machine without swap. So it runs in a
 * process of its own, which holds signals back and looks for them only where it can
 * stop. If the first process gets a signal, or is killed, the second gets SIGTERM.
 */
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "apply.h"
#include "cli/file.h"
#include "cli/progress.h"
#include "cli/signals.h"

static volatile pid_t worker;
static volatile sig_atomic_t signal_received;

/* Returns the descriptor, or a negative exit code. Each process of the job holds it. */
static int take_lock(void)
{
	int fd;

	make_folders(LOCK_FILE);
	fd = open(LOCK_FILE, O_RDONLY | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0)
		return -fail_errno(errno, LOCK_FILE ": cannot create");
	if (!flock(fd, LOCK_EX | LOCK_NB))
		return fd;
	notice("waiting for another 'huffctl use'");
	return flock(fd, LOCK_EX) ? -fail_errno(errno, LOCK_FILE ": cannot lock") : fd;
}

static void become_worker(pid_t parent)
{
	setsid();
	prctl(PR_SET_NAME, "huffcomp-switch");
	prctl(PR_SET_PDEATHSIG, SIGTERM);
	if (getppid() != parent)
		raise(SIGTERM);
	write_line("-1000", "/proc/self/oom_score_adj");
}

static void end_by(int number)
{
	signal(number, SIG_DFL);
	raise(number);
}

static void pass_signal_on(int number)
{
	signal_received = number;
	if (worker > 0)
		kill(worker, SIGTERM);
	else
		end_by(number);
}

static int await_worker(void)
{
	int status;

	signals_catch(pass_signal_on);
	signals_release();
	if (TEMP_FAILURE_RETRY(waitpid(worker, &status, 0)) < 0)
		return fail_errno(errno, "cannot wait for the switch");
	if (signal_received)
		end_by(signal_received);
	if (WIFSIGNALED(status))
		return fail(EXIT_ERROR, "the switch was killed; run this command again");
	return WEXITSTATUS(status);
}

/**
 * run_as_job() - run a job, after any other that is under way
 * @work: what it is to do, in a process that has signals held; returns as this does
 * @data: for @work
 *
 * Return: 0, or an exit code once the error is reported.
 */
int run_as_job(int (*work)(const void *data), const void *data)
{
	pid_t parent = getpid();
	int lock, ret;

	umask(022);
	lock = take_lock();
	if (lock < 0)
		return -lock;
	signal(SIGTERM, SIG_DFL);
	signal(SIGCHLD, SIG_DFL);
	signals_hold();
	fflush(stdout);
	worker = fork();
	if (!worker) {
		become_worker(parent);
		ret = work(data);
		progress_end();
		exit(ret ?: flush_stdout());
	}
	ret = worker < 0 ? fail_errno(errno, "cannot start the switch") : await_worker();
	worker = 0;
	close(lock);
	return ret;
}
