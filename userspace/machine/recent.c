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
#include "cli/file.h"
#include "machine.h"

/* A failure is a problem for this long after it is first seen. */
#define RECENT_NS	(10 * 60 * NSEC_PER_SEC)
/* Once over its limit, zswap writes pages back until it is at 90% of that. */
#define POOL_NEAR	0.8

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

/*
 * Returns for how long a counter has been seen to have its value, which is 0 the first time.
 * A value of 0 gives %U64_MAX, and leaves no file.
 */
static u64 unchanged_for(const char *name, u64 value, u64 now)
{
	const char *roots = rooted(formatted(ROOTS_RECORD, name));
	const char *own = geteuid() ? rooted(formatted(USERS_RECORD, geteuid(), name)) : roots;
	u64 since = min(first_seen(roots, 0, value), first_seen(own, geteuid(), value));

	if (!value)
		unlink(own);
	else if (since == U64_MAX)
		note_value(own, value, now);
	return value ? now - min(since, now) : U64_MAX;
}

/* Hits from before the limit was changed say nothing of the new one. */
static bool hit_limit_lately(const struct zswap_state *zswap, u64 now)
{
	u64 hits = zswap->counters[ZSWAP_LIMIT_HITS], limit_age, hit_age;

	/* Without zswap's own count: pages went to the disk while the pool was near its limit. */
	if (hits == COUNT_UNKNOWN)
		return zswap->total >= zswap->limit * POOL_NEAR &&
		       unchanged_for("pages-to-disk",
				     count_after(text_of("/proc/vmstat"), "pswpout "), now) <
		       RECENT_NS;
	limit_age = unchanged_for("zswap-limit", hits ? zswap->max_percent : 0, now);
	hit_age = unchanged_for("zswap-limit-hits", hits, now);
	return hit_age < RECENT_NS && hit_age <= limit_age;
}

/**
 * recent_read() - find out which failures are recent
 * @machine: has its counters, and gains the answers
 */
void recent_read(struct machine *machine)
{
	struct zswap_state *zswap = &machine->zswap;
	u64 now = uptime_ns();

	for_each_device(device, &machine->zram)
		device->failed_lately = unchanged_for(device->name, device->failed_reads +
						      device->failed_writes, now) < RECENT_NS;
	machine->decode_failed_lately =
		unchanged_for("decode-errors", machine->module.decode_errors, now) < RECENT_NS;
	if (zswap->enabled && zswap->limit && !machine->kernel.memory_is_hidden)
		zswap->hit_limit_lately = hit_limit_lately(zswap, now);
}
