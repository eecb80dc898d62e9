// SPDX-License-Identifier: GPL-2.0
/* Running other programs. */
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "error.h"
#include "spawn.h"

/* After PATH, since cron and su leave some of them out of it. */
#define SYSTEM_FOLDERS	"/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"
#define NOBODY		65534

/**
 * find_program() - look for a program in PATH and in the system's folders
 * @name: its name
 *
 * Return: its path, to free(); or NULL.
 */
char *find_program(const char *name)
{
	char *folders = xasprintf("%s:" SYSTEM_FOLDERS, getenv("PATH") ?: "");
	char *rest = folders, *folder, *path = NULL;

	while (!path && (folder = strsep(&rest, ":"))) {
		path = xasprintf("%s/%s", folder, name);
		if (folder[0] != '/' || access(path, X_OK)) {
			free(path);
			path = NULL;
		}
	}
	free(folders);
	return path;
}

/**
 * spawn() - start a program in a process group of its own, with no input
 * @argv: its name and arguments
 * @output: its standard output
 *
 * Return: its process ID, or -1.
 */
pid_t spawn(const char *const argv[], int output)
{
	char *path = argv[0][0] == '/' ? xasprintf("%s", argv[0]) : find_program(argv[0]);
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;
	pid_t child;

	posix_spawnattr_init(&attributes);
	sigemptyset(&signals);
	posix_spawnattr_setsigmask(&attributes, &signals);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
					      POSIX_SPAWN_SETPGROUP);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);

	if (!path || posix_spawn(&child, path, &files, &attributes, (char *const *)argv, environ))
		child = -1;
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	free(path);
	return child;
}

/**
 * await_success() - wait for a program to end
 * @child: from spawn()
 *
 * Return: whether it started, and succeeded.
 */
bool await_success(pid_t child)
{
	int status;

	return child > 0 && TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) > 0 && !status;
}

/**
 * run_program() - run a program, with all that it says going to standard error
 * @argv: its name and arguments
 *
 * Return: whether it succeeded.
 */
bool run_program(const char *const argv[])
{
	return await_success(spawn(argv, STDERR_FILENO));
}

static pid_t spawn_as_nobody(const char *const argv[], int output)
{
	pid_t child = fork();

	if (child)
		return child;
	_exit(setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY) ||
	      !await_success(spawn(argv, output)));
}

/**
 * program_output() - run a program for what it prints
 * @argv: its name and arguments
 * @unprivileged: if we are root, run it as nobody
 *
 * Return: the text, to free(); or NULL if the program failed.
 */
char *program_output(const char *const argv[], bool unprivileged)
{
	char *text = NULL;
	FILE *stream;
	int ends[2];
	size_t room;
	pid_t child;
	bool got;

	if (pipe2(ends, O_CLOEXEC))
		return NULL;
	child = unprivileged && !geteuid() ? spawn_as_nobody(argv, ends[1]) : spawn(argv, ends[1]);
	close(ends[1]);
	stream = fdopen(ends[0], "r");
	if (!stream)
		die(EXIT_ERROR, "out of memory");
	got = getdelim(&text, &room, '\0', stream) > 0;
	fclose(stream);
	if (await_success(child) && got)
		return text;
	free(text);
	return NULL;
}
