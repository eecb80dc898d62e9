// SPDX-License-Identifier: GPL-2.0
/*
 * Having zram mark the pages that have lain unused for a given time.
 *
 * A zram that keeps access times does it in one step. Any other can only mark
 * every page, and takes the mark off a page that is used. So we note when a round
 * of marks was made, and wait until it is old enough.
 */
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>

#include "cli/outfile.h"
#include "cli/text.h"
#include "idle.h"

/* Emptied at boot, as the devices are. */
#define STATE_FOLDER	"/run/huffcomp"
#define ROUND_FILE	STATE_FOLDER "/%s.marked"

/* Like zram's access times, this goes on during suspend. */
static u64 seconds_since_boot(void)
{
	struct sysinfo system;

	sysinfo(&system);
	return system.uptime;
}

static int mark_all(const struct zram_device *device)
{
	int error = zram_write(device, "idle", "all");

	return error ? zram_fail(device, error, "mark its pages") : 0;
}

/**
 * idle_start_round() - mark every page, and note the time
 * @device: the device
 *
 * Return: 0, or an exit code once the error is reported.
 */
int idle_start_round(const struct zram_device *device)
{
	struct outfile out;
	char *path, *now;
	int ret = mark_all(device);

	if (ret)
		return ret;
	if (mkdir(STATE_FOLDER, 0755) && errno != EEXIST)
		return fail_errno(errno, STATE_FOLDER ": cannot create");
	path = xasprintf(ROUND_FILE, device->name);
	now = xasprintf("%llu\n", seconds_since_boot());
	ret = outfile_open(&out, path, 0644, OUTFILE_REPLACE);
	if (!ret) {
		ret = outfile_write(&out, now, strlen(now)) ?: outfile_commit(&out);
		outfile_discard(&out);
	}
	free(now);
	free(path);
	return ret;
}

static int follow_rounds(const struct zram_device *device, u64 seconds, struct idle_marks *marks)
{
	u64 now = seconds_since_boot(), marked;
	char line[SIZE_TEXT_SIZE];

	marks->by_rounds = true;
	read_line(line, sizeof(line), ROUND_FILE, device->name);
	if (seconds && parse_number(line, &marked) && marked <= now) {
		marks->wait = seconds - min(seconds, now - marked);
		return 0;
	}
	marks->wait = seconds;
	return idle_start_round(device);
}

/**
 * idle_mark() - mark the pages that have not been used for some time
 * @device: a device that is set up
 * @seconds: the time; 0 stands for every page
 * @marks: the result; the marks are fit for use only if there is no wait
 *
 * Return: 0, or an exit code once the error is reported.
 */
int idle_mark(const struct zram_device *device, u64 seconds, struct idle_marks *marks)
{
	char age[SIZE_TEXT_SIZE];
	int error = zram_write(device, "idle", format_size(age, seconds, true));

	*marks = (struct idle_marks){};
	if (error == EINVAL)
		return follow_rounds(device, seconds, marks);
	if (error)
		return zram_fail(device, error, "mark its pages");
	/* Access times can be in whole seconds, and then 0 misses the newest pages. */
	return seconds ? 0 : mark_all(device);
}
