// SPDX-License-Identifier: GPL-2.0
/* Small files of text, read and written whole. */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"
#include "outfile.h"

/**
 * read_text() - read a regular file, up to any NUL
 * @path: the file
 *
 * Return: the text, to free(); or NULL if there is none to be read.
 */
char *read_text(const char *path)
{
	char *text = NULL;
	struct stat status;
	size_t room;
	FILE *file;

	file = stat(path, &status) || !S_ISREG(status.st_mode) ? NULL : fopen(path, "re");
	if (!file)
		return NULL;
	if (getdelim(&text, &room, '\0', file) < 0) {
		free(text);
		text = feof(file) ? xcalloc(1, 1) : NULL;
	}
	fclose(file);
	return text;
}

/**
 * make_folders() - make the folders that lead to a file
 * @file: the file. An error shows when that is created.
 */
void make_folders(const char *file)
{
	char *path = xasprintf("%s", file);

	for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0755);
		*slash = '/';
	}
	free(path);
}

/**
 * save_text() - replace a file in one step, and make its folders if need be
 * @path: the file. It keeps its mode, and a link to it stays one.
 * @text: what it is to hold, or NULL to remove it
 *
 * Return: 0, or an exit code once the error is reported.
 */
int save_text(const char *path, const char *text)
{
	struct stat old = { .st_mode = 0644 };
	struct outfile out;
	char *target;
	int ret;

	if (!text)
		return unlink(path) && errno != ENOENT ?
		       fail_errno(errno, "%s: cannot remove", path) : 0;
	target = realpath(path, NULL) ?: xasprintf("%s", path);
	make_folders(target);
	stat(target, &old);
	ret = outfile_open(&out, target, old.st_mode & ACCESSPERMS,
			   OUTFILE_REPLACE | OUTFILE_REGULAR);
	if (!ret) {
		ret = outfile_write(&out, text, strlen(text)) ?: outfile_commit(&out);
		outfile_discard(&out);
	}
	free(target);
	return ret;
}

/**
 * write_line() - write to a file of /sys
 * @line: what to write
 * @path_format: the file, as for printf()
 * @...: its arguments
 *
 * Return: 0 or a positive errno.
 */
int write_line(const char *line, const char *path_format, ...)
{
	char path[PATH_MAX];
	va_list args;
	int fd, error;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);

	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return errno;
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	return error;
}
