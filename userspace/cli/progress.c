// SPDX-License-Identifier: GPL-2.0
/* A line of progress on standard error, when that is a terminal. */
#include <time.h>
#include <unistd.h>

#include "progress.h"
#include "text.h"

#define REDRAW_MS	200
#define CLEAR_LINE	"\r\033[K"

/* 0 while no work is under way. */
static u64 next_draw_ms;
static bool drawn;

static u64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec * 1000ULL + now.tv_nsec / 1000000;
}

/**
 * progress_update() - show how far some work has come
 * @what: the work, such as "Sampling"
 * @done: how much is done; bytes if @total is 0
 * @total: how much there is, or 0 if that is not known
 *
 * Cheap enough to call for every page. Brief work shows nothing.
 */
void progress_update(const char *what, u64 done, u64 total)
{
	bool starting = !next_draw_ms;
	u64 now = now_ms();
	char label[60];

	if (now < next_draw_ms)
		return;
	next_draw_ms = now + REDRAW_MS;
	if (starting || !isatty(STDERR_FILENO))
		return;

	snprintf(label, sizeof(label), "%s", what);
	make_printable(label);
	if (total)
		fprintf(stderr, CLEAR_LINE "%s: %.0f%%", label, 100.0 * min(done, total) / total);
	else
		fprintf(stderr, CLEAR_LINE "%s: %s", label, size_text(done));
	drawn = true;
}

/**
 * progress_end() - erase the line, before results are printed
 */
void progress_end(void)
{
	if (drawn)
		fputs(CLEAR_LINE, stderr);
	drawn = false;
	next_draw_ms = 0;
}
