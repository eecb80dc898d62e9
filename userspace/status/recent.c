// SPDX-License-Identifier: GPL-2.0
/*
 * How long ago a counter last rose.
 *
 * The kernel keeps counts but not times, so a file for each counter notes its value, and
 * when that was first seen. Root's files serve everyone. Other users keep their own too,
 * for a machine where root never looks. Both places are emptied at boot.
 */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/clock.h"
#include "diagnose.h"

#define ROOTS_RECORD	STATE_FOLDER "/seen/%s"
#define USERS_RECORD	"/dev/shm/huffctl-%u-%s"
/* Every record has the same length, so that one write replaces it whole. */
#define RECORD_FORMAT	"%20llu %20llu\n"
#define RECORD_SIZE	42

/* Anyone can put a file of that name in /dev/shm. */
static int open_record(const char *path, uid_t owner, int flags)
{
	int fd = open(path, flags | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0644);
	struct stat file;

	if (fd < 0 ||
	    (!fstat(fd, &file) && S_ISREG(file.st_mode) && file.st_uid == owner &&
	     file.st_nlink == 1))
		return fd;
	close(fd);
	return -1;
}

/* Returns when @value was first seen, or %U64_MAX if the record is of another. */
static u64 first_seen(const char *path, uid_t owner, u64 value)
{
	int fd = open_record(path, owner, O_RDONLY);
	char text[RECORD_SIZE + 1] = "";
	u64 noted, since;
	bool found;

	if (fd < 0)
		return U64_MAX;
	found = read(fd, text, RECORD_SIZE) == RECORD_SIZE &&
		sscanf(text, "%llu %llu", &noted, &since) == 2 && noted == value;
	close(fd);
	return found ? since : U64_MAX;
}

/* If this fails, the value looks new each time, which errs on the side of alarm. */
static void note_value(const char *path, u64 value, u64 now)
{
	mode_t mask = umask(022);
	int fd;

	if (!geteuid())
		make_folders(path);
	fd = open_record(path, geteuid(), O_WRONLY | O_CREAT);
	umask(mask);
	if (fd < 0)
		return;
	dprintf(fd, RECORD_FORMAT, value, now);
	close(fd);
}

/**
 * unchanged_for() - find how long a counter has been seen to have its value
 * @name: the counter's, fit for a file
 * @value: what it is now
 *
 * Return: nanoseconds, which are 0 for a value that is seen for the first time; or
 * %U64_MAX for a value of 0, which leaves no file.
 */
u64 unchanged_for(const char *name, u64 value)
{
	char *roots = xasprintf(ROOTS_RECORD, name);
	char *own = geteuid() ? xasprintf(USERS_RECORD, geteuid(), name) : xasprintf("%s", roots);
	u64 since = min(first_seen(roots, 0, value), first_seen(own, geteuid(), value));
	/* One moment for the whole run, so that ages can be compared. */
	static u64 now;

	now = now ?: uptime_ns();
	if (!value)
		unlink(own);
	else if (since == U64_MAX)
		note_value(own, value, now);
	free(own);
	free(roots);
	return value ? now - min(since, now) : U64_MAX;
}
