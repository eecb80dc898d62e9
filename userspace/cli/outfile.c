// SPDX-License-Identifier: GPL-2.0
/* Output files that appear whole and synced, or not at all. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "error.h"
#include "outfile.h"
#include "signals.h"

#define MAX_UNFINISHED	4

/* The temporary files that exist. Changed only while signals are blocked. */
static char *unfinished[MAX_UNFINISHED];

static void remove_unfinished(void)
{
	for (size_t i = 0; i < MAX_UNFINISHED; i++)
		if (unfinished[i])
			unlink(unfinished[i]);
}

static void on_fatal_signal(int number)
{
	remove_unfinished();
	signal(number, SIG_DFL);
	raise(number);
}

static void arrange_removal(void)
{
	static bool arranged;

	if (arranged)
		return;
	arranged = true;
	atexit(remove_unfinished);
	signals_catch(on_fatal_signal);
}

static void block_signals(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

static char **find_unfinished(const char *path)
{
	for (size_t i = 0; i < MAX_UNFINISHED; i++)
		if (unfinished[i] == path)
			return &unfinished[i];
	abort();
}

static void forget_temporary(struct outfile *out)
{
	sigset_t before;

	block_signals(&before);
	*find_unfinished(out->temporary) = NULL;
	sigprocmask(SIG_SETMASK, &before, NULL);
	free(out->temporary);
	out->temporary = NULL;
}

/* The path of @name in the directory that holds @path. */
static char *sibling(const char *path, const char *name)
{
	const char *slash = strrchr(path, '/');

	return xasprintf("%.*s%s", slash ? (int)(slash + 1 - path) : 0, path, name);
}

static int open_temporary(struct outfile *out, mode_t mode)
{
	mode_t mask = umask(0);
	sigset_t before;
	int fd, error;

	umask(mask);
	out->temporary = sibling(out->name, ".huffctl-XXXXXX");
	block_signals(&before);
	arrange_removal();
	*find_unfinished(NULL) = out->temporary;
	fd = mkostemp(out->temporary, O_CLOEXEC);
	error = errno;
	if (fd < 0)
		forget_temporary(out);
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (fd < 0)
		return fail_errno(error, "%s: cannot create", out->name);

	/* Where the file system has no modes, the file stays at most 0600. */
	fchmod(fd, mode & ~mask);
	out->stream = fdopen(fd, "w");
	if (!out->stream)
		die(EXIT_ERROR, "out of memory");
	return 0;
}

static int fail_exists(const struct outfile *out)
{
	return fail(EXIT_ERROR, "%s: already exists; use --force to replace it", out->name);
}

static bool is_open_as(const char *path, int fd)
{
	struct stat file, opened;

	return !stat(path, &file) && !fstat(fd, &opened) &&
	       file.st_dev == opened.st_dev && file.st_ino == opened.st_ino;
}

/**
 * outfile_open() - start an output file
 * @out: filled in
 * @path: its name, which must outlive @out; "-" is standard output
 * @mode: its permissions, less the umask
 * @flags: any of &enum outfile_flags
 *
 * A regular file is written under a temporary name, which exit() and fatal
 * signals remove. A device or pipe is written in place.
 *
 * Return: 0, and then outfile_commit() or outfile_discard() must follow; or an
 * exit code once the error is reported.
 */
int outfile_open(struct outfile *out, const char *path, mode_t mode, unsigned int flags)
{
	bool replace = flags & OUTFILE_REPLACE;
	struct stat file;

	*out = (struct outfile){ .name = path, .flags = flags };
	if (!(flags & OUTFILE_REGULAR) && (!strcmp(path, "-") || is_open_as(path, STDOUT_FILENO))) {
		out->stream = stdout;
		out->name = "standard output";
		return 0;
	}
	if (stat(path, &file) || S_ISREG(file.st_mode)) {
		if (!replace && !lstat(path, &file))
			return fail_exists(out);
		/* Renaming onto /dev/stderr would replace that link for everyone. */
		if (is_open_as(path, STDERR_FILENO) || is_open_as(path, STDIN_FILENO))
			return fail(EXIT_ERROR, "%s: is also standard input or error", path);
		return open_temporary(out, mode);
	}
	if (flags & OUTFILE_REGULAR)
		return fail(EXIT_ERROR, "%s: exists and is not a regular file", path);
	if (S_ISBLK(file.st_mode) && !replace)
		return fail_exists(out);
	out->stream = fopen(path, "we");
	return out->stream ? 0 : fail_errno(errno, "%s: cannot open", path);
}

/**
 * outfile_write() - append to an output file
 * @out: from outfile_open()
 * @data: the bytes
 * @size: how many
 *
 * Return: 0, or an exit code once the error is reported.
 */
int outfile_write(struct outfile *out, const void *data, size_t size)
{
	if (fwrite(data, 1, size, out->stream) != size)
		return fail_errno(errno, "%s: cannot write", out->name);
	return 0;
}

static int close_stream(struct outfile *out)
{
	FILE *stream = out->stream;

	out->stream = NULL;
	return stream && stream != stdout ? fclose(stream) : 0;
}

static int rename_unless_exists(const char *from, const char *to)
{
	if (!renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE))
		return 0;
	/* NFS, among others, lacks the flag. */
	if (errno != EINVAL && errno != ENOSYS)
		return -1;
	return link(from, to) ?: unlink(from);
}

/* A directory that we may not read, or that cannot be synced, is no error. */
static int sync_directory(const char *path)
{
	char *directory = sibling(path, ".");
	int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int ret = 0;

	free(directory);
	if (fd < 0)
		return 0;
	if (fsync(fd) && errno != EINVAL)
		ret = fail_errno(errno, "%s: cannot sync its directory", path);
	close(fd);
	return ret;
}

static int publish(struct outfile *out)
{
	if (out->flags & OUTFILE_REPLACE ? rename(out->temporary, out->name) :
					   rename_unless_exists(out->temporary, out->name))
		return errno == EEXIST ? fail_exists(out) :
					 fail_errno(errno, "%s: cannot create", out->name);
	forget_temporary(out);
	return sync_directory(out->name);
}

/**
 * outfile_commit() - sync an output file and give it its name
 * @out: from outfile_open(); released whatever the result
 *
 * Return: 0, or an exit code once the error is reported.
 */
int outfile_commit(struct outfile *out)
{
	int ret = 0;

	if (fflush(out->stream) || ferror(out->stream) ||
	    (out->temporary && fsync(fileno(out->stream))) || close_stream(out))
		ret = fail_errno(errno, "%s: cannot write", out->name);
	else if (out->temporary)
		ret = publish(out);
	outfile_discard(out);
	return ret;
}

/**
 * outfile_discard() - give up an output file, leaving what was there before
 * @out: as outfile_open() or outfile_commit() left it, even after a failure
 */
void outfile_discard(struct outfile *out)
{
	close_stream(out);
	if (out->temporary) {
		unlink(out->temporary);
		forget_temporary(out);
	}
}
