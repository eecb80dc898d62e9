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

#include "cli/signals.h"
#include "job.h"
#include "spill.h"

#define LOCK_FILE	STATE_FOLDER "/use.lock"

static pid_t worker;
static volatile sig_atomic_t signal_received;

/**
 * check_privilege() - check that we may change the machine's swap
 * @options: the command line. Later boots can be changed from a chroot too.
 *
 * Return: 0, or an exit code once the error is reported.
 */
int check_privilege(const struct use_options *options)
{
	if (is_dry_run() || (options->next_boot && !geteuid()) ||
	    !access("/proc/sys/vm/swappiness", W_OK))
		return 0;
	return fail(EXIT_DENIED, "cannot change swap: " DENIAL);
}

/**
 * job_is_running() - find out whether another process has a job under way
 *
 * Return: the answer.
 */
bool job_is_running(void)
{
	int fd = open(LOCK_FILE, O_RDONLY | O_CLOEXEC);
	bool locked = fd >= 0 && flock(fd, LOCK_SH | LOCK_NB);

	if (fd >= 0)
		close(fd);
	return locked;
}

/* It is held until both processes have ended. */
static int take_lock(void)
{
	int fd;

	make_folders(LOCK_FILE);
	fd = open(LOCK_FILE, O_RDONLY | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0)
		return fail_errno(errno, LOCK_FILE ": cannot create");
	if (!flock(fd, LOCK_EX | LOCK_NB))
		return 0;
	notice("waiting for another 'huffctl use'");
	return flock(fd, LOCK_EX) ? fail_errno(errno, LOCK_FILE ": cannot lock") : 0;
}

static void apply_options(struct choice *choice, const struct use_options *options)
{
	if (options->choice.target != TARGET_NONE) {
		choice->target = options->choice.target;
		choice->keep_zram = options->choice.keep_zram;
	}
	if (options->choice.level != LEVEL_NONE)
		choice->level = options->choice.level;
	if (options->size_given)
		choice->size = options->choice.size;
	if (options->recompress_given) {
		choice->secondary = options->choice.secondary;
		choice->timer = options->choice.timer;
	}
}

static bool needs_record(const struct job *job)
{
	return job->options.choice.target != TARGET_NONE && !repeats_zswap_unit(job);
}

static int do_job(int (*work)(struct job *job), const struct use_options *options)
{
	struct job job = { *options };
	int ret;

	choice_read(&job.choice, false);
	choice_read(&job.lasting, true);
	apply_options(&job.choice, options);
	/* "use zswap --permanent" enables huffcomp-zswap.service too, and has the last word. */
	if (options->at_boot && repeats_zswap_unit(&job) && job.lasting.target == TARGET_ZSWAP)
		job.choice.keep_zram = job.lasting.keep_zram;
	owner_read(&job.owner);
	job.owner.is_only_read = is_dry_run();
	job.has_record = baseline_read(&job.baseline);
	if (!job.has_record)
		baseline_take(&job.baseline);

	spill_clean_up(options->spill);
	ret = (needs_record(&job) ? baseline_update(&job.baseline) : 0) ?: work(&job);
	if (needs_record(&job) && !job.has_record && !anything_changed())
		records_forget_live();
	report_end();
	free(job.advice);
	free(job.baseline.layout.devices);
	owner_free(&job.owner);
	return ret;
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

static void pass_signal_on(int number)
{
	signal_received = number;
	kill(worker, SIGTERM);
}

static int await_worker(void)
{
	int status;

	signals_catch(pass_signal_on);
	signals_release();
	if (TEMP_FAILURE_RETRY(waitpid(worker, &status, 0)) < 0)
		return fail_errno(errno, "cannot wait for the switch");
	if (signal_received) {
		signal(signal_received, SIG_DFL);
		raise(signal_received);
	}
	if (WIFSIGNALED(status))
		return fail(EXIT_ERROR, "the switch was killed; run this command again");
	return WEXITSTATUS(status);
}

/**
 * job_run() - run a job, after any other that is under way
 * @work: what it is to do; returns as this does
 * @options: its command line
 *
 * Return: 0, or an exit code once the error is reported.
 */
int job_run(int (*work)(struct job *job), const struct use_options *options)
{
	pid_t parent = getpid();
	int ret;

	if (is_dry_run())
		return do_job(work, options);
	umask(022);
	ret = take_lock();
	if (ret)
		return ret;
	signal(SIGTERM, SIG_DFL);
	signal(SIGCHLD, SIG_DFL);
	signals_hold();
	worker = fork();
	if (worker < 0)
		return fail_errno(errno, "cannot start the switch");
	if (worker)
		return await_worker();
	become_worker(parent);
	return do_job(work, options);
}
