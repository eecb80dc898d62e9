// SPDX-License-Identifier: GPL-2.0
/* The files of /sys and /proc, and the kernel's command line. */
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cli/text.h"
#include "system.h"

#define CMDLINE_SIZE	8192
/* The inode of the first PID namespace, which the kernel keeps fixed. */
#define HOST_PID_NAMESPACE	0xeffffffcU

/**
 * read_line() - read the first line of a file, without its newline
 * @line: the result; empty if there is none
 * @size: the room at @line
 * @path_format: the file, as for printf()
 * @...: its arguments
 *
 * Return: whether the file could be opened.
 */
bool read_line(char *line, size_t size, const char *path_format, ...)
{
	char path[PATH_MAX];
	va_list args;
	FILE *file;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);

	line[0] = '\0';
	file = fopen(path, "re");
	if (!file)
		return false;
	if (fgets(line, size, file))
		line[strcspn(line, "\n")] = '\0';
	fclose(file);
	return true;
}

/**
 * find_line() - search the first words of a file's lines
 * @path: the file
 * @text: what the first word must contain; a final space anchors it to the end
 *
 * Return: the first such line, to free(); or NULL.
 */
char *find_line(const char *path, const char *text)
{
	FILE *file = fopen(path, "re");
	bool found = false;
	char *line = NULL;
	size_t room;

	if (!file)
		return NULL;
	while (!found && getline(&line, &room, file) > 0)
		found = memmem(line, strcspn(line, " ") + 1, text, strlen(text));
	fclose(file);
	if (found)
		return line;
	free(line);
	return NULL;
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

/**
 * meminfo_bytes() - read a line of /proc/meminfo
 * @label: its first word, with the colon
 *
 * Return: the amount, or 0 if the kernel has no such line.
 */
u64 meminfo_bytes(const char *label)
{
	char *line = find_line("/proc/meminfo", label);
	u64 kib = line ? strtoull(line + strlen(label), NULL, 10) : 0;

	free(line);
	return kib * 1024;
}

/**
 * vmstat_count() - read a line of /proc/vmstat
 * @label: its first word, with the space that follows
 *
 * Return: the count, or %COUNT_UNKNOWN if the kernel has no such line.
 */
u64 vmstat_count(const char *label)
{
	char *line = find_line("/proc/vmstat", label);
	u64 count = line ? strtoull(strchr(line, ' '), NULL, 10) : COUNT_UNKNOWN;

	free(line);
	return count;
}

/**
 * is_masked() - find out whether one of systemd's files is a link to /dev/null
 * @path_format: the file, as for printf()
 * @...: its arguments
 *
 * Return: the answer.
 */
bool is_masked(const char *path_format, ...)
{
	char path[PATH_MAX];
	struct stat file;
	va_list args;

	va_start(args, path_format);
	vsnprintf(path, sizeof(path), path_format, args);
	va_end(args);
	return !stat(path, &file) && S_ISCHR(file.st_mode);
}

/**
 * is_zram_name() - find out whether a name is one such as zram0
 * @name: the name
 *
 * Return: the answer.
 */
bool is_zram_name(const char *name)
{
	u64 number;

	return !strncmp(name, "zram", strlen("zram")) &&
	       parse_number(name + strlen("zram"), &number) && number <= INT_MAX;
}

/**
 * boot_option() - look an option up on the kernel's command line
 * @name: its name, with underscores; the kernel takes dashes for them too
 * @value: the last value given, without quotes; empty if there is none
 * @size: the room at @value
 *
 * Return: whether the option is there.
 */
bool boot_option(const char *name, char *value, size_t size)
{
	char line[CMDLINE_SIZE], *rest = line, *word;
	bool found = false;

	value[0] = '\0';
	read_line(line, sizeof(line), "/proc/cmdline");
	/* What follows "--" is for init. */
	while ((word = strsep(&rest, " ")) && strcmp(word, "--")) {
		char *key = strsep(&word, "=");

		for (char *dash = key; (dash = strchr(dash, '-'));)
			*dash = '_';
		if (strcmp(key + (key[0] == '"'), name))
			continue;
		found = true;
		word = word ? word + (word[0] == '"') : "";
		snprintf(value, size, "%.*s", (int)strcspn(word, "\""), word);
	}
	return found;
}

/**
 * sys_is_hidden() - find out whether /sys lacks what it always has
 *
 * Return: the answer.
 */
bool sys_is_hidden(void)
{
	return access("/sys/module/kernel", F_OK) && access("/sys/module/printk", F_OK);
}

/**
 * is_imitated() - find out whether a file of /proc is not the kernel's, as with lxcfs
 * @path: the file
 *
 * Return: the answer, which is also true without /proc.
 */
bool is_imitated(const char *path)
{
	struct statfs system;

	return (statfs(path, &system) && statfs("/proc", &system)) ||
	       system.f_type != PROC_SUPER_MAGIC;
}

/**
 * in_container() - find out whether the files that we see are not the machine's own
 *
 * Return: the answer.
 */
bool in_container(void)
{
	struct stat pids;

	return (!stat("/proc/self/ns/pid", &pids) && pids.st_ino != HOST_PID_NAMESPACE) ||
	       !access("/run/systemd/container", F_OK) || !access("/run/.containerenv", F_OK) ||
	       /* A machine's root that was built with Docker can have this file too. */
	       (!access("/.dockerenv", F_OK) && access("/run/systemd/system", F_OK)) ||
	       sys_is_hidden() || (!access("/proc/swaps", F_OK) && is_imitated("/proc/swaps"));
}

/**
 * kernel_is_before() - compare the running kernel's release with another
 * @major: that one's first number
 * @minor: its second
 *
 * Return: whether ours is older.
 */
bool kernel_is_before(unsigned int major, unsigned int minor)
{
	struct utsname kernel;
	char version[24];

	uname(&kernel);
	snprintf(version, sizeof(version), "%u.%u", major, minor);
	return strverscmp(kernel.release, version) < 0;
}

/**
 * kernel_lacks_networking() - find out whether it was built without CONFIG_NET
 *
 * Return: the answer; false if /proc is hidden.
 */
bool kernel_lacks_networking(void)
{
	return !access("/proc/self/status", F_OK) && access("/proc/self/net", F_OK) &&
	       errno == ENOENT;
}

/**
 * sysctl_is_on() - read a sysctl that is a switch
 * @name: its path under /proc/sys
 *
 * Return: false if it is off, or not there.
 */
bool sysctl_is_on(const char *name)
{
	char line[8];

	read_line(line, sizeof(line), "/proc/sys/%s", name);
	return line[0] == '1';
}
