// SPDX-License-Identifier: GPL-2.0
/*
 * Having zram mark the pages that have lain unused for a given time.
 *
 * A zram that keeps access times does it in one step. Any other can only mark
 * every page, and takes the mark off a page that is used. So we note when a round
 * of marks was made, and wait until it is old enough.
 *
 * With one secondary algorithm, zram never tries a page twice. With more, it may try
 * each time that the page is marked, and such pages could take up every run. So there
 * a run that leaves marks says so in a file, and the next makes no new ones.
 */
#include <stdlib.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/file.h"
#include "cli/text.h"
#include "idle.h"
#include "machine/state.h"

#define ROUND_FILE	STATE_FOLDER "/%s.marked"
#define UNFINISHED_FILE	STATE_FOLDER "/%s.unfinished"

/* Like zram's access times, this goes on during suspend. */
static u64 seconds_since_boot(void)
{
	return uptime_ns() / NSEC_PER_SEC;
}

static int mark_all(const struct zram_device *device)
{
	int error = zram_write(device, "idle", "all");

	return error ? zram_fail(device, error, "mark its pages") : 0;
}

/* Frees both strings. */
static int save_state(char *path, char *text)
{
	int ret = save_text(path, text);

	free(text);
	free(path);
	return ret;
}

static int start_round(const struct zram_device *device)
{
	return mark_all(device) ?: save_state(xasprintf(ROUND_FILE, device->name),
					      xasprintf("%llu\n", seconds_since_boot()));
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
	return start_round(device);
}

static bool resume(const struct zram_device *device, struct idle_marks *marks)
{
	u64 seconds, left;
	char line[96];
	int by_rounds;

	read_line(line, sizeof(line), UNFINISHED_FILE, device->name);
	if (!has_more_secondaries(device) ||
	    sscanf(line, "%llu %llu %d", &seconds, &left, &by_rounds) != 3 ||
	    seconds != marks->seconds)
		return false;
	marks->left = min(marks->left, left);
	marks->by_rounds = by_rounds;
	marks->resumed = true;
	return true;
}

static void forget_unfinished(const struct zram_device *device)
{
	char *path = xasprintf(UNFINISHED_FILE, device->name);

	unlink(path);
	free(path);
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
	int error;

	*marks = (struct idle_marks){
		.seconds = seconds,
		.left = device->sizes[ZRAM_DATA] / getpagesize(),
	};
	if (resume(device, marks))
		return 0;
	forget_unfinished(device);
	error = zram_write(device, "idle", format_size(age, seconds, true));
	if (error == EINVAL)
		return follow_rounds(device, seconds, marks);
	if (error)
		return zram_fail(device, error, "mark its pages");
	/* Access times can be in whole seconds, and then 0 misses the newest pages. */
	return seconds ? 0 : mark_all(device);
}

/**
 * idle_end_run() - prepare for the next run, after one that has used the marks
 * @device: the device
 * @marks: from idle_mark(), with what is left brought up to date
 *
 * Return: 0, or an exit code once the error is reported.
 */
int idle_end_run(const struct zram_device *device, const struct idle_marks *marks)
{
	if (marks->left && has_more_secondaries(device))
		return save_state(xasprintf(UNFINISHED_FILE, device->name),
				  xasprintf("%llu %llu %d\n", marks->seconds, marks->left,
					    marks->by_rounds));
	forget_unfinished(device);
	return marks->by_rounds ? start_round(device) : 0;
}
